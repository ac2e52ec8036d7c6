import gamma from '@stdlib/math-base-special-gamma';
import logGamma from '@stdlib/math-base-special-gammaln';

export { default as digamma } from '@stdlib/math-base-special-digamma';
export { default as erf } from '@stdlib/math-base-special-erf';
export { default as erfc } from '@stdlib/math-base-special-erfc';
export { default as erfcx } from '@stdlib/math-base-special-erfcx';
export { gamma, logGamma };

const LONGEST_PRODUCT = 2000;

/** 1/gamma(x), which is zero at the poles of gamma. */
export function reciprocalGamma(x: number): number {
  return x <= 0 && Number.isInteger(x) ? 0 : 1 / gamma(x);
}

/** The binomial coefficient for any real n and k. */
export function binomial(n: number, k: number): number {
  if (!Number.isInteger(k) || k > LONGEST_PRODUCT) {
    if (Math.min(k, n - k) > -1) return Math.exp(logGamma(n + 1) - logGamma(k + 1) - logGamma(n - k + 1));
    return gamma(n + 1) * reciprocalGamma(k + 1) * reciprocalGamma(n - k + 1);
  }
  let value = k < 0 ? 0 : 1;
  for (let j = 1; j <= k; j++) value = (value * (n - j + 1)) / j;
  return value;
}
