// What the values outside a rectangle add to the cross terms within it. The axes go on in elements that grow, so the
// same heat flows serve, and what they cannot reach is extrapolated.
import { Sampler } from '../../../formula/sampler';
import { addScaled, norm } from '../../../kernels/vectors';
import type { Vector } from '../../../kernels/workspace';
import { largestEntry } from '../../../numerics/dense';
import { InputError } from '../../../text/findings';
import type { ElementAxis } from '../../elements/element-axis';
import { ElementPoints } from '../../elements/element-points';
import { heatLoss } from '../../elements/heat-flow';
import { matrixOperator } from '../axis';
import type { TensorSpace } from '../system/tensor-space';
import type { DomainMap } from '../weak-form/weak-form';
import { heatTimesOn, longestSide, LOSS_COST } from './cross-terms';

type Beyond = Extract<DomainMap, { kind: 'cross-terms-beyond' }>;

/** In sides of the box: the first element outside, and the distance at which the data are a power of it. */
const [NEAREST, FARTHEST] = [0.25, 1e6];
const GROWTH = 3;
/** At this many times sqrt(t) from its source, the heat kernel is below rounding. */
const ROOTS = 12;
/** A term below this share of the largest value outside is rounding. */
const ROUNDING = 1e-11;
/**
 * If the differences of the last terms shrink more slowly than this, they are the error of the elements, and are not
 * extrapolated.
 */
const SLOWEST = 0.99;
/** Of sampling the data, in nanoseconds for each point. */
const SAMPLING_COST = 15;

/** The cross terms at time t, at the points. They hold until the next call. */
export function crossTermsBeyond({ order, values: { expression, span }, edges }: Beyond, space: TensorSpace) {
  const { workspace, work } = space;
  const side = longestSide(space);
  const axes = space.axes.map((axis, index) => continued(axis as ElementAxis, edges[index], side));
  const terms = heatTimesOn(order, space.axes as readonly ElementAxis[], FARTHEST ** 2 * side)
    .terms.filter(({ time }) => ROOTS * Math.sqrt(time) < FARTHEST * side)
    .map(({ time, weight }) => ({ weight, losses: axes.map((axis) => axis.loss(time)) }));
  work.spend(LOSS_COST * terms.length * (axes[0].points.length ** 2 + axes[1].points.length ** 2));
  const sampler = new Sampler([expression], space.latticeOf(axes.map(({ points }) => points)));
  const values = workspace.vector(axes[0].points.length * axes[1].points.length);
  const [sum, ...lastTerms] = [0, 1, 2, 3].map(() => workspace.vector(space.count));
  let sampledAt: number | undefined;

  const refusal = () =>
    new InputError(
      `The value outside must be defined all the way to infinity, and grow more slowly than the power ${order} of the distance. Otherwise the derivative does not exist.`,
      span,
    );

  function continued({ layout, mesh: { rules } }: ElementAxis, known: readonly number[], length: number) {
    const { min, max } = rules.axis;
    const offsets: number[] = [];
    for (let offset = NEAREST; offset < GROWTH * FARTHEST; offset *= GROWTH) offsets.push(offset * length);
    const [below, above] = [
      [min, ...offsets.map((offset) => min - offset), ...known.filter((at) => at < min)],
      [max, ...offsets.map((offset) => max + offset), ...known.filter((at) => at > max)],
    ].map((all) => {
      const nodes = [...new Set(all)].sort((a, b) => a - b);
      return nodes.slice(1).map((to, k) => ({ from: nodes[k], to, degree: rules.degree }));
    });
    const long = new ElementPoints([...below, ...layout.elements, ...above], rules);
    const shift = long.elements[below.length].first - layout.elements[0].first;
    const within = layout.withTraces(layout.matrixOf(layout.count, (point) => [point + shift, [1]], long.count));
    const loss = (time: number) =>
      matrixOperator(workspace, layout.count, long.count, () => within.times(heatLoss(long, time)));
    // The points on the far ends have no weight, and no data either.
    const points = long.points.with(0, long.points[1]).with(-1, long.points[long.count - 2]);
    return { points, loss, first: shift + 1, end: shift + layout.count - 1 };
  }

  return (t: number): Vector => {
    if (sampledAt !== undefined && (sampledAt === t || !expression.variables.has('t'))) return sum;
    sampler.run(t, [], [values]);
    work.spend(SAMPLING_COST * values.length);
    const [along, across] = axes;
    for (let row = across.first; row < across.end; row++)
      values.fill(0, row * along.points.length + along.first, row * along.points.length + along.end);
    const largest = largestEntry([values]);
    if (!Number.isFinite(largest)) throw refusal();

    sum.fill(0);
    const sizes = terms.map(({ weight, losses }, k) => {
      const term = lastTerms[Math.max(0, k + lastTerms.length - terms.length)];
      space.apply(losses, term, values);
      addScaled(sum, weight, term);
      const size = largestEntry([term]);
      return size > ROUNDING * largest ? weight * size : 0;
    });
    if (sizes.at(-1)! > Math.max(...sizes.slice(0, -1))) throw refusal();
    addLaterTerms(sum, lastTerms, terms.at(-2)!.weight, terms.at(-1)!.weight);
    sampledAt = t;
    return sum;
  };
}

/**
 * Far away the data are a constant in each direction plus a power of the distance, so the weights and the steps between
 * the terms are both geometric series. The earlier two of the last three terms are overwritten.
 */
function addLaterTerms(
  sum: Vector,
  [first, second, last]: readonly Vector[],
  weightBefore: number,
  weight: number,
): void {
  addScaled(first, -1, second);
  addScaled(second, -1, last);
  const fading = weight / weightBefore;
  const ratio = (fading * norm(second)) / norm(first);
  addScaled(sum, (weight * fading) / (1 - fading), last);
  if (ratio < SLOWEST) addScaled(sum, (-weight * ratio) / ((1 - fading) * (1 - ratio)), second);
}
