import { call, divide, scaled, subtract } from '../../formula/arithmetic';
import { ABS, DELTA, MAX } from '../../formula/elementary';
import { constant, type Expression, isZero, ONE, ZERO } from '../../formula/expression';
import { differentiate, rewrite } from '../../formula/transform';
import type { Axis, Formula } from '../../problem/problem';
import { InputError } from '../../text/findings';

/** Replaces each delta by a hat of one cell's half-width, whose nodal values have unit mass and the right centre. */
export function spreadPointMasses(
  { expression, span }: Formula,
  axes: readonly Axis[],
  widths: readonly number[],
): Expression {
  return rewrite(expression, (node) => {
    if (node.kind !== 'application' || node.fn !== DELTA) return undefined;
    const [argument] = node.args;
    const slopes = axes.map(({ name }) => differentiate(argument, name));
    const axis = slopes.findIndex((slope) => !isZero(slope));
    const slope = slopes[axis];
    if (axis < 0 || slope.kind !== 'constant' || slopes.some((other, k) => k !== axis && !isZero(other))) {
      throw new InputError(
        'The argument of delta must be linear in one of x, y and z. For a point in 2D write delta(x - 0.3)*delta(y - 0.5).',
        span,
      );
    }
    const halfWidth = Math.abs(slope.value) * widths[axis];
    return scaled(1 / halfWidth, call(MAX, ZERO, subtract(ONE, divide(call(ABS, argument), constant(halfWidth)))));
  });
}
