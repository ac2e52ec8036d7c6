import { gamma } from '../../numerics/special-functions';
import { stencilScheme } from './stencil';

/** The Fourier coefficients of |2 sin(z/2)|^order. */
export function centeredWeights(order: number, count: number): Float64Array {
  const weights = new Float64Array(count).fill(gamma(order + 1) / gamma(order / 2 + 1) ** 2, 0, 1);
  for (let k = 1; k < count; k++) weights[k] = (weights[k - 1] * (k - 1 - order / 2)) / (k + order / 2);
  return weights;
}

export const centered = stencilScheme({
  name: 'centered',
  summary: 'Fractional centred differences for the Riesz derivative of any order: second order, and monotone.',
  reference: 'Ortigueira, Int. J. Math. Math. Sci. (2006); Çelik and Duman, J. Comput. Phys. 231 (2012)',
  order: () => 2,
  prefer: () => ({ rank: 20, reason: 'it is of second order and keeps the symmetry of the derivatives' }),
  riesz: (order, count) => centeredWeights(order, count).map((weight) => -weight),
});
