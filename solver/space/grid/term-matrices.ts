// One term of an equation as Toeplitz matrices, each with the coefficient that multiplies it.
import { add, multiply, scaled } from '../../formula/arithmetic';
import { constant, type Expression, variable } from '../../formula/expression';
import { substitute } from '../../formula/transform';
import type { ToeplitzMatrix } from '../../linear/axis-matrix';
import type { Choices } from '../../method/part';
import type { AxisOperator } from '../../problem/problem';
import type { OneSidedWeights, Stencil } from '../stencils/stencil';
import {
  centralDifference,
  oneSidedMatrix,
  partialSums,
  symmetricMatrix,
  symmetrized,
  type UniformAxis,
} from './axis-matrices';

export interface WeightedMatrix {
  readonly coefficient: Expression;
  readonly matrix: ToeplitzMatrix;
}

/** Weights beyond the axis that a shifted stencil may reach. */
const SPARE_WEIGHTS = 4;

export function termMatrices(
  operator: AxisOperator,
  coefficient: Expression,
  axis: UniformAxis,
  stencil: Stencil,
  choices: Choices,
): WeightedMatrix[] {
  const { kind, order, flux } = operator;
  const count = axis.cells + SPARE_WEIGHTS;
  if (kind === 'advection') return [{ coefficient, matrix: centralDifference(axis) }];

  const left = stencil.left?.(order, count, choices);
  if (flux) {
    const weights = kind !== 'riesz' && left ? left : { weights: Float64Array.of(1, -2, 1, 0), shift: 1 };
    const name = choices.problem.axes[operator.axis].name;
    const fluxAt = (cells: number) =>
      substitute(flux, new Map([[name, add(variable(name), constant(cells * axis.width))]]));
    return fluxMatrices(weights, order, kind === 'right' ? 'right' : 'left', axis).map(({ at, sign, matrix }) => ({
      coefficient: scaled(sign / axis.width, multiply(coefficient, fluxAt(at))),
      matrix,
    }));
  }
  if (kind !== 'riesz' && left) return [{ coefficient, matrix: oneSidedMatrix(left, order, kind, axis) }];

  const matrix = symmetricMatrix(stencil.riesz?.(order, count, choices) ?? symmetrized(left!, order), order, axis);
  // A symmetric stencil meets left and right only in equal pairs, each of which is -cos(pi a/2) times riesz.
  return [
    { coefficient: kind === 'riesz' ? coefficient : scaled(-Math.cos((Math.PI * order) / 2), coefficient), matrix },
  ];
}

/** The partial sums of a derivative's weights give its flux half a cell away; the derivative is the difference of two. */
function fluxMatrices({ weights, shift }: OneSidedWeights, order: number, kind: 'left' | 'right', axis: UniformAxis) {
  const direction = kind === 'left' ? 1 : -1;
  return [0.5, -0.5].map((lead) => ({
    at: direction * lead,
    sign: Math.sign(lead),
    matrix: oneSidedMatrix({ weights: partialSums(weights), shift: shift + lead - 0.5 }, order - 1, kind, axis, lead),
  }));
}
