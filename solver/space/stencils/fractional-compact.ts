// Weights from a generating function, made one order better by an average over three nodes.
import { binomial } from '../../numerics/special-functions';
import type { Choices, Option } from '../../method/part';
import { indices, sumOf, tabulate } from '../../numerics/arrays';
import { itemsOf, readNumber } from '../../problem/values';
import { InputError } from '../../text/findings';
import { stencilScheme } from './stencil';

/**
 * mu_l such that h^-a sum of mu_l u(x - (l + shift) h) is the left derivative to order `accuracy`: the coefficients of
 * P(z)^a, where P is the Taylor polynomial of -log(z) z^(-shift/a) about 1.
 */
export function generatedWeights(a: number, accuracy: number, shift: number, count: number): Float64Array {
  const taylor = (k: number) => sumOf(indices(k).map((j) => binomial(shift / a + j - 1, j) / (k - j)));
  const polynomial = indices(accuracy + 1).map((power) =>
    sumOf(indices(accuracy + 1).map((k) => taylor(k) * (-1) ** power * binomial(k, power))),
  );
  // J. C. P. Miller's recurrence for a power of a polynomial.
  const weights = new Float64Array(count).fill(polynomial[0] ** a, 0, 1);
  for (let l = 1; l < count; l++) {
    for (let k = 1; k <= Math.min(l, accuracy); k++)
      weights[l] += (polynomial[k] * (k * a - l + k) * weights[l - k]) / (l * polynomial[0]);
  }
  return weights;
}

/** The second-order formula's errors in h^2 and in h^3. */
const secondError = (a: number, s: number) => -(2 * a * a + 6 * a * s + 3 * s * s) / (6 * a);
const thirdError = (a: number, s: number) => ((a + s) * (a + 2 * s) * (3 * a + 2 * s)) / (12 * a * a);

const SHIFTS: Option<readonly number[]> = {
  key: 'shifts',
  summary: 'One shift for third order, or two for a fourth-order blend: [-1], [-1, 1] or [-1, 0].',
  read(value, { resolver }) {
    const shifts = itemsOf(value)
      .map((item) => readNumber(item, resolver))
      .sort((a, b) => a - b);
    if (['-1', '1', '-1,1', '-1,0', '0,1'].includes(shifts.join())) return shifts;
    throw new InputError('fractional-compact takes the shifts [-1], [1], [-1, 1], [-1, 0] or [0, 1].', value.span);
  },
  fallback: () => [-1],
};

/** The blend that cancels the error in h^3. */
function blendOf(a: number, choices: Choices): { shift: number; share: number }[] {
  const shifts = choices.option(SHIFTS);
  if (shifts.length === 1) return [{ shift: shifts[0], share: 1 }];
  const [first, second] = shifts.map((shift) => thirdError(a, shift));
  return shifts.map((shift, k) => ({ shift, share: (k === 0 ? second : -first) / (second - first) }));
}

export const fractionalCompact = stencilScheme({
  name: 'fractional-compact',
  summary: 'Compact formulas from a generating function: third order, or fourth as a blend of two shifts.',
  reference: 'Ding and Li (preprint)',
  options: [SHIFTS],
  order: (choices) => 2 + choices.option(SHIFTS).length,
  warn: (choices) =>
    choices.problem.time && !choices.option(SHIFTS).includes(-1)
      ? 'Without the shift -1 a fractional-compact formula is unstable in time. Use shifts: [-1] or [-1, 1].'
      : undefined,
  left(a, count, choices) {
    const parts = blendOf(a, choices).map((part) => ({ ...part, weights: generatedWeights(a, 2, part.shift, count) }));
    return {
      weights: tabulate(count, (k) =>
        sumOf(parts.map(({ shift, share, weights }) => share * (weights[k - 1 - shift] ?? 0))),
      ),
      shift: 1,
    };
  },
  averaging: (a, choices) => sumOf(blendOf(a, choices).map(({ shift, share }) => share * secondError(a, shift))),
});
