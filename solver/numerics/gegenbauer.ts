// Gauss rules for the weight (1 - z^2)^exponent on (-1, 1), in O(n^2) at any size.
import { tabulate } from './arrays';
import { logGamma } from './special-functions';

/** Nodes in rising order, by Newton's method with the roots already found divided out. */
export function gegenbauerRule(count: number, exponent: number): { nodes: Float64Array; weights: Float64Array } {
  // z p_(k-1) = b_k p_k + b_(k-1) p_(k-2) for the orthonormal polynomials.
  const b = tabulate(
    count + 1,
    (k) => Math.sqrt(k === 1 ? 1 / (3 + 2 * exponent) : (k * (k + 2 * exponent)) / (4 * (k + exponent) ** 2 - 1)) || 0,
  );
  const mass = Math.sqrt(Math.PI) * Math.exp(logGamma(exponent + 1) - logGamma(exponent + 1.5));
  const at = (z: number) => {
    let [value, before, slope, slopeBefore, squares] = [1, 0, 0, 0, 0];
    for (let k = 1; k <= count; k++) {
      squares += value * value;
      const nextSlope = (value + z * slope - b[k - 1] * slopeBefore) / b[k];
      const next = (z * value - b[k - 1] * before) / b[k];
      before = value;
      value = next;
      slopeBefore = slope;
      slope = nextSlope;
    }
    return { value, slope, squares };
  };
  const nodes = new Float64Array(count);
  for (let k = 0; 2 * k + 1 < count; k++) {
    let z = -Math.cos(((k + 0.75 + exponent / 2) * Math.PI) / (count + exponent + 0.5));
    for (let iteration = 0, change = 1; iteration < 100 && Math.abs(change) > 1e-15; iteration++) {
      const { value, slope } = at(z);
      z -= change = value / (slope - value * nodes.subarray(0, k).reduce((sum, root) => sum + 1 / (z - root), 0));
    }
    [nodes[k], nodes[count - 1 - k]] = [z, -z];
  }
  return { nodes, weights: nodes.map((z) => mass / at(z).squares) };
}
