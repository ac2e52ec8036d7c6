// Weighted and shifted Grünwald differences: w_k = sum over the shifts p of share_p * g_(k - 1 + p).
import type { Option } from '../../method/part';
import { axisOperators } from '../../problem/properties';
import { itemsOf, readNumber } from '../../problem/values';
import { InputError } from '../../text/findings';
import { grunwaldWeights } from './grunwald';
import { stencilScheme } from './stencil';

/** The shares of the shifts 1, 0 and -1. */
const SHARES = new Map<string, (a: number) => number[]>([
  ['1,0', (a) => [a / 2, (2 - a) / 2, 0]],
  ['1,-1', (a) => [(2 + a) / 4, 0, (2 - a) / 4]],
  ['1,0,-1', (a) => [(5 * a) / 24 + (a * a) / 8, 1 + a / 12 - (a * a) / 4, (-7 * a) / 24 + (a * a) / 8]],
]);

/** Below this order the third-order matrix has eigenvalues in the right half plane. */
const THIRD_ORDER_STABLE = (1 + Math.sqrt(73)) / 6;

const SHIFTS: Option<readonly number[]> = {
  key: 'shifts',
  summary: 'The Grünwald shifts to blend: [1, 0] or [1, -1] for second order, [1, 0, -1] for third.',
  read(value, { resolver }) {
    const shifts = itemsOf(value)
      .map((item) => readNumber(item, resolver))
      .sort((a, b) => b - a);
    if (SHARES.has(shifts.join())) return shifts;
    throw new InputError(
      'wsgd takes the shifts [1, 0], [1, -1] or [1, 0, -1]; any other set is unstable or reaches past the boundary.',
      value.span,
    );
  },
  fallback: () => [1, 0],
};

export const wsgd = stencilScheme({
  name: 'wsgd',
  summary: 'Weighted and shifted Grünwald differences: second order, or third with three shifts.',
  reference: 'Tian, Zhou and Deng, Math. Comp. 84 (2015)',
  options: [SHIFTS],
  order: (choices) => choices.option(SHIFTS).length,
  prefer: () => ({ rank: 10, reason: 'it is of second order for one-sided derivatives' }),
  warn(choices) {
    const isLow = axisOperators(choices.problem).some(
      ({ kind, order }) => kind !== 'advection' && order <= THIRD_ORDER_STABLE,
    );
    const isAtRisk = choices.problem.time && choices.option(SHIFTS).length === 3 && isLow;
    return isAtRisk
      ? 'Third-order WSGD is unstable for diffusion of order below 1.5907. Use shifts: [1, 0].'
      : undefined;
  },
  left(order, count, choices) {
    const [first, second, third] = SHARES.get(choices.option(SHIFTS).join())!(order);
    const weights = grunwaldWeights(order, count).map(
      (g, k, all) => first * g + second * (all[k - 1] ?? 0) + third * (all[k - 2] ?? 0),
    );
    return { weights, shift: 1 };
  },
});
