// The equation averaged over a cell around each node, for a solution that is linear between nodes.
import { tabulate } from '../../numerics/arrays';
import { binomial, gamma } from '../../numerics/special-functions';
import { mirrorOf, termsOf } from '../../problem/properties';
import { stencilScheme } from './stencil';

/** From here on a third difference taken directly has lost half its digits. */
const SERIES_FROM = 16;

/** The third difference of max(s, 0)^d about s = k - 1. */
function thirdDifference(d: number, k: number): number {
  const power = (s: number) => (s > 0 ? s ** d : 0);
  if (k < SERIES_FROM) return power(k + 0.5) - 3 * power(k - 0.5) + 3 * power(k - 1.5) - power(k - 2.5);
  let sum = 0;
  for (let j = 15; j >= 3; j -= 2) sum = sum / (k - 1) ** 2 + 2 * binomial(d, j) * (1.5 ** j - 3 * 0.5 ** j);
  return sum * (k - 1) ** (d - 3);
}

export const finiteVolume = stencilScheme({
  name: 'finite-volume',
  summary:
    'Finite volumes, which conserve mass: second order with equal sides, and otherwise of order 3 minus that of the derivative.',
  reference: 'Fu, Liu and Wang, J. Comput. Phys. 388 (2019)',
  order: ({ problem }) =>
    Math.min(
      2,
      ...problem.components.flatMap((component) =>
        termsOf(component).flatMap((term, _, terms) =>
          (term.operator.kind === 'left' || term.operator.kind === 'right') && !mirrorOf(term, terms)
            ? [3 - term.operator.order]
            : [],
        ),
      ),
    ),
  left(order, count) {
    const scale = 1 / gamma(3 - order);
    return { weights: tabulate(count, (k) => scale * thirdDifference(2 - order, k)), shift: 1 };
  },
  averaging: () => 1 / 8,
  averagesOverCells: true,
});
