// From a stencil's weights to the matrix of a derivative on one axis.
//
// A boundary column is the sum of all weights on and beyond that node: the stencil applied to the boundary value
// continued as a constant, which is smooth. That is what `outside` means. For an ordinary boundary value the
// derivative starts at the boundary, so the exact contribution of that constant exterior is taken off again.
// Either way the matrix is exact on constants.
import { ToeplitzMatrix } from '../../linear/axis-matrix';
import { gamma, reciprocalGamma } from '../../numerics/special-functions';
import type { Side } from '../../problem/problem';
import type { OneSidedWeights } from '../stencils/stencil';

export interface UniformAxis {
  readonly cells: number;
  readonly width: number;
  readonly sides: readonly [Side, Side];
}

export function partialSums(values: Float64Array): Float64Array {
  let sum = 0;
  return values.map((value) => (sum += value));
}

/** The matrix of `left`, or its mirror image. `lead` is how many cells past its node a row is evaluated. */
export function oneSidedMatrix(
  { weights, shift }: OneSidedWeights,
  order: number,
  kind: 'left' | 'right',
  axis: UniformAxis,
  lead = 0,
): ToeplitzMatrix {
  const { cells, width, sides } = axis;
  const scale = width ** -order;
  const sums = partialSums(weights);
  const origin = kind === 'left' ? 0 : 1;
  const exterior = sides[origin].kind === 'value' ? reciprocalGamma(1 - order) : 0;
  const tailFrom = (k: number) => (Number.isInteger(order) && k > order + 2 ? 0 : -(sums[k - 1] ?? 0));
  return new ToeplitzMatrix(
    cells + 1,
    (offset) => scale * (weights[(origin ? -offset : offset) + shift] ?? 0),
    (row, end) => {
      const distance = origin ? cells - row : row;
      if (end !== origin) return scale * (sums[distance - cells + shift] ?? 0);
      return scale * (tailFrom(distance + shift) + exterior * (distance + lead) ** -order);
    },
  );
}

export function symmetricMatrix(
  weights: Float64Array,
  order: number,
  { cells, width, sides }: UniformAxis,
): ToeplitzMatrix {
  const scale = width ** -order;
  const sums = partialSums(weights);
  const exterior = order === 2 ? 0 : (gamma(order) * Math.sin((Math.PI * order) / 2)) / Math.PI;
  const tailFrom = (k: number) => (order === 2 && weights[k] === 0 ? 0 : weights[0] / 2 - sums[k - 1]);
  return new ToeplitzMatrix(
    cells + 1,
    (offset) => scale * weights[Math.abs(offset)],
    (row, end) => {
      const distance = end ? cells - row : row;
      return scale * (tailFrom(distance) - (sides[end].kind === 'value' ? exterior * distance ** -order : 0));
    },
  );
}

/** -(left + right)/(2 cos(pi a/2)) as symmetric weights. */
export function symmetrized({ weights, shift }: OneSidedWeights, order: number): Float64Array {
  const factor = -1 / (2 * Math.cos((Math.PI * order) / 2));
  return weights.map((_, k) => factor * ((weights[shift + k] ?? 0) + (weights[shift - k] ?? 0)));
}

export function centralDifference({ cells, width }: UniformAxis): ToeplitzMatrix {
  return new ToeplitzMatrix(cells + 1, (offset) => (Math.abs(offset) === 1 ? -offset / (2 * width) : 0));
}
