// The sum of the Riesz terms minus the fractional Laplacian, for values that are zero outside the box. With
// D_i = 1 - exp(-t k_i^2), the heat that an axis loses in time t, it is the sum over the times of heat-times.ts of
//
//     weight * D_x D_y     or     weight * (D_x D_y + D_z (D_x + D_y - D_x D_y))
import { addScaled, combine, copy } from '../../../kernels/vectors';
import type { Vector } from '../../../kernels/workspace';
import type { ElementAxis } from '../../elements/element-axis';
import { heatLoss } from '../../elements/heat-flow';
import type { AxisOperator } from '../axis';
import type { TensorSpace } from '../system/tensor-space';
import { type HeatTimes, heatTimes } from './heat-times';

/** With these the rule's error is about a tenth of the mesh's. Like that, it falls from level to level, so the gap shows it. */
const SPARE_DIGITS = 0.5;
/** In lengths of the shortest element that counts in full. */
const SHORTEST_WAVE = 3;
/** On a geometric mesh each degree gains about two thirds of a digit. */
const DEGREES_PER_DIGIT = 1.5;
/** Of building a loss, in nanoseconds for each pair of points. */
export const LOSS_COST = 30;

interface Term {
  readonly weight: number;
  readonly losses: readonly AxisOperator[];
}

export function crossTerms(order: number, space: TensorSpace) {
  const axes = space.axes as readonly ElementAxis[];
  const { terms: times, lateWeight } = heatTimesOn(order, axes, longestSide(space));
  const terms = times.map(({ time, weight }): Term => {
    const losses: AxisOperator[] = [];
    for (const axis of axes) {
      const twin = axes.findIndex((other) => hasSameElements(axis, other));
      const { layout } = axis;
      if (!losses[twin]) space.work.spend(LOSS_COST * layout.count ** 2);
      losses.push(losses[twin] ?? axis.operator(layout.count, layout.count, () => heatLoss(layout, time)));
    }
    return { weight, losses };
  });
  const [first, second] = [0, 1].map(() => space.workspace.vector(space.count));
  const lose = (losses: Term['losses'], axis: number, y: Vector, x: Vector, accumulate = false) =>
    space.apply(space.along(axis, losses[axis]), y, x, accumulate);

  const apply = (y: Vector, x: Vector) => {
    copy(y, x, (axes.length - 1) * lateWeight);
    for (const { weight, losses } of terms) {
      lose(losses, 0, first, x);
      lose(losses, 1, second, first);
      if (axes.length === 3) {
        combine(first, -1, second, 1);
        lose(losses, 1, first, x, true);
        lose(losses, 2, second, first, true);
      }
      addScaled(y, weight, second);
    }
  };
  // The Riesz terms alone precondition: the whole operator lies between them and 3^(order/2 - 1) times them.
  return { apply, products: [], isExact: false };
}

/** For values that lie within `reach` of one another. */
export function heatTimesOn(order: number, axes: readonly ElementAxis[], reach: number): HeatTimes {
  const all = axes.map(({ mesh }) => mesh.rules);
  const digits = SPARE_DIGITS + Math.max(...all.map(({ degree }) => degree)) / DEGREES_PER_DIGIT;
  return heatTimes(order, digits, SHORTEST_WAVE * Math.min(...all.map(({ cell }) => cell)), reach / 2);
}

export function longestSide({ meshes }: TensorSpace): number {
  return Math.max(...meshes.map(({ axis }) => axis.max - axis.min));
}

function hasSameElements({ layout: first }: ElementAxis, { layout: second }: ElementAxis): boolean {
  return (
    first.count === second.count &&
    first.elements.every(
      ({ length, count }, k) => length === second.elements[k].length && count === second.elements[k].count,
    )
  );
}
