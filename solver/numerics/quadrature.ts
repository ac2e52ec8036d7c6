// Gauss-Jacobi rules, and an adaptive integral that copes with singular ends.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

export interface Rule {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

export interface Estimate {
  readonly value: number;
  readonly error: number;
  /** The integral of the modulus. */
  readonly size: number;
}

type Integrand = (position: number) => number;

const RELATIVE_TOLERANCE = 1e-12;
const MOST_PANELS = 2000;
/** Beyond this the nodes of the double-exponential rule round to the ends. */
const LAST_ABSCISSA = 3.1;
const FINEST_STEP = 1 / 32;

/** For the weight r^exponent on (0, 1), from the eigenvectors of the Jacobi matrix (Golub and Welsch). */
export function gaussJacobi(count: number, exponent: number): Rule {
  const matrix = Matrix.zeros(count, count).set(0, 0, exponent / (exponent + 2));
  for (let k = 1; k < count; k++) {
    const s = 2 * k + exponent;
    const beside = (2 * k * (k + exponent)) / (s * Math.sqrt((s - 1) * (s + 1)));
    matrix.set(k, k, exponent ** 2 / (s * (s + 2)));
    matrix.set(k, k - 1, beside).set(k - 1, k, beside);
  }
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return {
    nodes: realEigenvalues.map((node) => (node + 1) / 2),
    weights: eigenvectorMatrix.getRow(0).map((entry) => entry ** 2 / (exponent + 1)),
  };
}

/** Estimates the integral of (r - from)^exponent f(r) by two Gauss rules, whose difference is the error. */
export function gaussPair(exponent: number): (f: Integrand, from: number, to: number) => Estimate {
  const [coarse, fine] = [gaussJacobi(12, exponent), gaussJacobi(17, exponent)];
  return (f, from, to) => {
    const length = to - from;
    let rough = 0;
    let value = 0;
    let size = 0;
    for (let k = 0; k < coarse.nodes.length; k++) rough += coarse.weights[k] * f(from + length * coarse.nodes[k]);
    for (let k = 0; k < fine.nodes.length; k++) {
      const term = fine.weights[k] * f(from + length * fine.nodes[k]);
      value += term;
      size += Math.abs(term);
    }
    const scale = length ** (1 + exponent);
    return { value: scale * value, error: scale * Math.abs(value - rough), size: scale * size };
  };
}

export function isAccurate({ error, size }: Estimate, tolerance: number): boolean {
  return error <= tolerance + RELATIVE_TOLERANCE * size;
}

let legendrePair: ReturnType<typeof gaussPair> | undefined;

/** The integral, or NaN if it cannot be found to the absolute `tolerance` or to twelve digits. */
export function integrate(f: Integrand, from: number, to: number, tolerance: number): number {
  const estimateOn = (legendrePair ??= gaussPair(0));
  const whole = estimateOn(f, from, to);
  if (isAccurate(whole, tolerance)) return whole.value;
  const withSingularEnds = doubleExponential(f, from, to, tolerance);
  if (!Number.isNaN(withSingularEnds)) return withSingularEnds;

  let panels = 0;
  const halved = (low: number, high: number): number => {
    const estimate = estimateOn(f, low, high);
    if (isAccurate(estimate, tolerance)) return estimate.value;
    if (++panels > MOST_PANELS || !Number.isFinite(estimate.error)) return NaN;
    const middle = (low + high) / 2;
    return halved(low, middle) + halved(middle, high);
  };
  return halved(from, to);
}

/** The tanh-sinh rule of Takahasi and Mori; NaN if it does not settle. */
function doubleExponential(f: Integrand, from: number, to: number, tolerance: number): number {
  const length = to - from;
  let sum = (Math.PI / 4) * f(from + length / 2);
  let size = Math.abs(sum);
  let previous = NaN;
  for (let step = 0.5; step >= FINEST_STEP; step /= 2) {
    for (let s = step; s < LAST_ABSCISSA; s += step === 0.5 ? step : 2 * step) {
      const share = 1 / (1 + Math.exp(Math.PI * Math.sinh(s)));
      const weight = Math.PI * Math.cosh(s) * share * (1 - share);
      for (const value of [f(from + length * share), f(to - length * share)]) {
        // So near an end, rounding may have carried the node onto it or past it.
        if (share < 1e-11 && !Number.isFinite(value)) continue;
        sum += weight * value;
        size += weight * Math.abs(value);
      }
    }
    const value = length * step * sum;
    if (isAccurate({ value, error: Math.abs(value - previous), size: length * step * size }, tolerance)) return value;
    previous = value;
  }
  return NaN;
}
