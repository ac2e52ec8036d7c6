// The kernels of fractional derivatives as sums of exponentials, whose rates serve every order at once.
import { tabulate } from '../../numerics/arrays';
import { reciprocalGamma } from '../../numerics/special-functions';

/** exp(-30) is negligible. */
export const FORGOTTEN = 30;
/** The trapezoidal rule's relative error is about exp(-pi^2/SPACING). */
const SPACING = 0.35;
/** The first rate is exp(-403)/longest; what lies below it is added to its weight. */
const START = -6;

/** Ascending rates s, and weights for an integral over log(s) whose integrand holds exp(-s t), for t in a range. */
export class ExponentialSum {
  readonly rates: Float64Array;
  private readonly widths: Float64Array;

  /** The substitution s = exp(x - exp(-x))/longest crowds the slow rates, which hardly differ, into few nodes. */
  constructor(shortest: number, longest: number) {
    const count = Math.ceil((Math.log((FORGOTTEN * longest) / shortest) - START) / SPACING) + 1;
    const node = (k: number) => START + k * SPACING;
    this.rates = tabulate(count, (k) => Math.exp(node(k) - Math.exp(-node(k))) / longest);
    this.widths = tabulate(count, (k) => SPACING * (1 + Math.exp(-node(k))));
  }

  /** t^-g/gamma(1 - g) = sin(pi g)/pi * integral of s^(g - 1) exp(-s t) ds. It vanishes at order 1. */
  caputoWeights(order: number): Float64Array {
    const factor = reciprocalGamma(order) * reciprocalGamma(1 - order);
    const weights = this.rates.map((rate, k) => factor * this.widths[k] * rate ** order);
    for (let x = START - SPACING, term = Infinity; term > 1e-18 * weights[0]; x -= SPACING) {
      const logRatio = x - Math.exp(-x) - (START - Math.exp(-START));
      term = factor * SPACING * (1 + Math.exp(-x)) * this.rates[0] ** order * Math.exp(order * logRatio);
      weights[0] += term;
    }
    return weights;
  }

  /** For l >= 2 the coefficient of z^l in (1 - z)^g is the sum of weight * exp(-s (l - 2)), with t in steps. */
  grunwaldWeights(order: number): Float64Array {
    const factor = -reciprocalGamma(order) * reciprocalGamma(1 - order);
    return this.rates.map(
      (rate, k) => factor * this.widths[k] * rate * Math.exp(-(2 - order) * rate) * (-Math.expm1(-rate)) ** order,
    );
  }
}

/** The mean of exp(-z v) over v in [0, 1]. */
export function meanDecay(z: number): number {
  return z === 0 ? 1 : -Math.expm1(-z) / z;
}

/** The mean of (1 - 2v) exp(-z v) over v in [0, 1]. */
export function tiltedDecay(z: number): number {
  if (z > 0.1) return (1 + Math.exp(-z) - 2 * meanDecay(z)) / z;
  const square = z * z;
  return Math.exp(-z / 2) * (z / 6) * (1 + (square / 40) * (1 + (square / 112) * (1 + square / 216)));
}
