// The blocks that hold a kernel's singularity: an element with itself, and two touching elements of one length.
// Both are sums of the integrals of k(r) against the convolutions of two Legendre polynomials over a triangle.
import type { KernelShape } from './lag-kernel';
import { gaussRule } from './legendre';

/** Below this share of an element every polynomial is constant up to rounding. */
const TINY = 2e-15;
/** Moments are taken in whole multiples of this, so that neighbours of like degree share them. */
export const MOMENT_STEP = 8;

/**
 * With I_n the integral of L_n from 0, the integrals over s in [0, 1] of k(gap + length s) I_n(s) for n below `count`,
 * and last that of k (1 - s). Only that one feels the singularity, since I_n(0) = 0.
 */
export function lagMoments(shape: KernelShape, gap: number, length: number, wanted: number): Float64Array {
  const { kernel } = shape;
  const count = MOMENT_STEP * Math.ceil(wanted / MOMENT_STEP);
  const moments = new Float64Array(count + 1);
  const from = gap > 0 || kernel.isBounded ? 0 : TINY * Math.min(length, kernel.smoothLength ?? Infinity);
  if (from > 0) moments[count] = kernel.integralTo(from) / length;
  for (const panel of shape.panels(gap, from, length)) {
    // The zeros of a polynomial crowd toward 0 as the squares do.
    const degree = count * Math.sqrt((panel.start + panel.length) / length);
    const { nodes, weights } = gaussRule(Math.ceil((panel.degree + degree) / 2) + 1);
    for (let q = 0; q < nodes.length; q++) {
      const r = panel.start + panel.length * nodes[q];
      addMoments(moments, r / length, (weights[q] * panel.length * kernel.value(gap + r)) / length);
    }
  }
  return moments;
}

/** (n + 2) I_(n+1) = (2n + 1)(2s - 1) I_n - (n - 1) I_(n-1) */
function addMoments(moments: Float64Array, s: number, weight: number): void {
  const count = moments.length - 1;
  const x = 2 * s - 1;
  moments[0] += weight * s;
  moments[count] += weight * (1 - s);
  for (let n = 1, before = 0, value = weight * s * (s - 1); n < count; n++) {
    moments[n] += value;
    const next = ((2 * n + 1) * x * value - (n - 1) * before) * (1 / (n + 2));
    before = value;
    value = next;
  }
}

/** The moments of the kernel read backward, since I_n(1 - s) = -(-1)^n I_n(s) for n > 0. */
export function reversedMoments(moments: Float64Array): Float64Array {
  const count = moments.length - 1;
  const reversed = new Float64Array(count + 1);
  for (let n = 1; n < count; n++) reversed[n] = n % 2 ? moments[n] : -moments[n];
  reversed[0] = moments[count];
  reversed[count] = moments[0];
  return reversed;
}

/**
 * Adds B_ij, the integral of L_i(s) L_j(t) k(s + t) over s + t < 1, to a row-major block; times (-1)^(i+j) if `isMirrored`.
 * Integrating either factor of a convolution gives the same, so (B_(i+1)j - B_(i-1)j)/(2i + 1) is symmetric in its
 * two roles. The recurrence is stable for i >= j (Hale and Townsend, SIAM J. Sci. Comput. 36, 2014).
 */
export function addTriangle(
  block: Float64Array,
  rows: number,
  columns: number,
  moments: Float64Array,
  isMirrored: boolean,
): void {
  const count = rows + columns - 1;
  let current = moments.slice(0, count);
  // L_(-1) = -L_0 makes the first step like the others.
  let other = new Float64Array(count);
  for (let i = 0; i < count; i++) other[i] = -current[i];
  for (let j = 0; j < Math.min(rows, columns); j++) {
    for (let i = j; i < Math.max(rows, columns); i++) {
      const value = isMirrored && (i + j) % 2 ? -current[i] : current[i];
      if (i < rows) block[i * columns + j] += value;
      if (i < columns && i > j) block[j * columns + i] += value;
    }
    for (let i = j + 1; i < count - j - 1; i++)
      other[i] += ((2 * j + 1) / (2 * i + 1)) * (current[i + 1] - current[i - 1]);
    const next = other;
    other = current;
    current = next;
  }
}
