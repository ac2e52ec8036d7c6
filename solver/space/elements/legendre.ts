// Legendre polynomials and Gauss rules on the unit interval.

export interface GaussRule {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
}

/** Newton's method doubles the digits, so after a step this small the next would be rounding. */
const LAST_STEP = 1e-9;

const rules: GaussRule[] = [];

/** Rising nodes on [0, 1], exact up to degree 2 count - 1. The arrays are shared: do not change them. */
export function gaussRule(count: number): GaussRule {
  return (rules[count] ??= newGaussRule(count));
}

function newGaussRule(count: number): GaussRule {
  const nodes = new Float64Array(count);
  const weights = new Float64Array(count);
  for (let k = 0; 2 * k < count; k++) {
    // Tricomi's estimate of the root on [-1, 1].
    let x = (1 - (count - 1) / (8 * count ** 3)) * Math.cos((Math.PI * (k + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let step = 1, isLast = false; !isLast; x -= step) {
      isLast = Math.abs(step) < LAST_STEP;
      let before = 1;
      let value = x;
      for (let n = 1; n < count; n++) {
        const next = ((2 * n + 1) * x * value - n * before) / (n + 1);
        before = value;
        value = next;
      }
      slope = (count * (before - x * value)) / ((1 - x) * (1 + x));
      step = value / slope;
    }
    nodes[k] = (1 - x) / 2;
    nodes[count - 1 - k] = (1 + x) / 2;
    weights[k] = weights[count - 1 - k] = 1 / ((1 - x) * (1 + x) * slope * slope);
  }
  return { nodes, weights };
}

/** L_0 to L_(count - 1) at s in [0, 1], with L_k(1) = 1. */
export function legendreValues(count: number, s: number, values = new Float64Array(count)): Float64Array {
  const x = 2 * s - 1;
  for (let n = 0, before = 0, value = 1; n < count; n++) {
    values[n] = value;
    value = ((2 * n + 1) * x * value - n * before) / (n + 1);
    before = values[n];
  }
  return values;
}
