// Back substitution for shift + the sum over axes of a quasi-triangular matrix along each (Bartels and Stewart, Commun.
// ACM 15, 1972). The two slabs of a 2 x 2 block [a b; -b a] are solved as one complex slab with a - i b.
import { runKernel } from '../../kernels/runtime';
import type { Vector } from '../../kernels/workspace';
import type { Rows } from '../../numerics/dense';

export interface TriangularAxis {
  readonly values: Float64Array;
  /** Absent where the matrix is diagonal. */
  readonly triangle?: Rows;
  readonly scale: number;
  /** The index step along the axis, and the entries that the unknowns at one index of it span. */
  readonly stride: number;
  readonly span: number;
}

/** In place of the index of an imaginary part. */
const REAL = -1;
const KERNEL_LENGTH = 200;

/** In place on the unknowns, of which the first is at `origin`. What lies between them must be finite. */
export function solveSylvester(x: Vector, origin: number, axes: readonly TriangularAxis[], shift: number): void {
  solveSlab(x, axes, axes.length - 1, origin, REAL, shift, 0);
}

function solveSlab(
  x: Vector,
  axes: readonly TriangularAxis[],
  axis: number,
  re: number,
  im: number,
  shiftRe: number,
  shiftIm: number,
): void {
  if (axis === 0) return solveLine(x, axes[0], re, im, shiftRe, shiftIm);
  const own = axes[axis];
  const { values, triangle, scale, stride, span } = own;
  for (let last = values.length - 1; last >= 0; last--) {
    const first = triangle && last > 0 && triangle[last][last - 1] !== 0 ? last - 1 : last;
    for (let k = first; triangle && k <= last; k++) {
      subtractSolved(x, own, triangle[k], re, k, last + 1);
      if (im !== REAL) subtractSolved(x, own, triangle[k], im, k, last + 1);
    }
    const diagonal = shiftRe + scale * values[first];
    const p = re + first * stride;
    const q = im === REAL ? REAL : im + first * stride;
    const turn = first === last ? 0 : scale * triangle![first][last];
    if (first === last) solveSlab(x, axes, axis - 1, p, q, diagonal, shiftIm);
    else if (im === REAL) solveSlab(x, axes, axis - 1, p, p + stride, diagonal, -turn);
    else {
      // With u and v the two complex slabs, u + i v and u - i v are uncoupled.
      butterfly(x, p, q + stride, span, 1);
      butterfly(x, q, p + stride, span, 1);
      solveSlab(x, axes, axis - 1, q + stride, q, diagonal, shiftIm - turn);
      solveSlab(x, axes, axis - 1, p, p + stride, diagonal, shiftIm + turn);
      butterfly(x, p, q + stride, span, 0.5);
      butterfly(x, q, p + stride, span, 0.5);
    }
    last = first;
  }
}

/** (first, second) = scale * (first + second, first - second) */
function butterfly(x: Vector, first: number, second: number, span: number, scale: number): void {
  for (let i = 0; i < span; i++) {
    const a = x[first + i];
    const b = x[second + i];
    x[first + i] = scale * (a + b);
    x[second + i] = scale * (a - b);
  }
}

/** Slab k loses its row's multiples of the slabs from `from` on. */
function subtractSolved(
  x: Vector,
  { scale, stride, span }: TriangularAxis,
  row: Float64Array,
  origin: number,
  k: number,
  from: number,
): void {
  const target = origin + k * stride;
  let j = from;
  if (span >= KERNEL_LENGTH) {
    for (; j < row.length; j++)
      runKernel(
        'combine',
        span,
        0,
        -scale * row[j],
        x.byteOffset + 8 * (origin + j * stride),
        1,
        x.byteOffset + 8 * target,
      );
  }
  for (; j + 3 < row.length; j += 4) {
    const a = scale * row[j];
    const b = scale * row[j + 1];
    const c = scale * row[j + 2];
    const d = scale * row[j + 3];
    for (let at = target, source = origin + j * stride; at < target + span; at++, source++) {
      x[at] -= a * x[source] + b * x[source + stride] + (c * x[source + 2 * stride] + d * x[source + 3 * stride]);
    }
  }
  for (; j < row.length; j++) {
    const a = scale * row[j];
    for (let at = target, source = origin + j * stride; at < target + span; at++, source++) x[at] -= a * x[source];
  }
}

function solveLine(
  x: Vector,
  { values, triangle, scale }: TriangularAxis,
  re: number,
  im: number,
  shiftRe: number,
  shiftIm: number,
): void {
  // A real line stands in as its own imaginary part, which with a real shift gives the same values twice.
  const other = im === REAL ? re : im;
  const size = values.length;
  for (let k = size - 1; k >= 0; k--) {
    const isPair = triangle !== undefined && k > 0 && triangle[k][k - 1] !== 0;
    const first = isPair ? k - 1 : k;
    let uRe = 0;
    let uIm = 0;
    let vRe = 0;
    let vIm = 0;
    if (triangle && !isPair) {
      const row = triangle[k];
      for (let j = k + 1; j < size; j++) {
        const entry = row[j];
        uRe += entry * x[re + j];
        uIm += entry * x[other + j];
      }
    } else if (triangle) {
      const upper = triangle[first];
      const lower = triangle[k];
      for (let j = k + 1; j < size; j++) {
        const real = x[re + j];
        const imaginary = x[other + j];
        uRe += upper[j] * real;
        uIm += upper[j] * imaginary;
        vRe += lower[j] * real;
        vIm += lower[j] * imaginary;
      }
    }
    uRe = x[re + first] - scale * uRe;
    uIm = x[other + first] - scale * uIm;
    const diagonal = shiftRe + scale * values[k];
    if (!isPair) {
      divide(x, re + k, other + k, uRe, uIm, diagonal, shiftIm);
      continue;
    }
    vRe = x[re + k] - scale * vRe;
    vIm = x[other + k] - scale * vIm;
    // Cramer's rule for [z b; -b z], with z = diagonal + i shiftIm.
    const b = scale * triangle[first][k];
    const determinantRe = diagonal * diagonal + (b - shiftIm) * (b + shiftIm);
    const determinantIm = 2 * diagonal * shiftIm;
    divide(
      x,
      re + first,
      other + first,
      diagonal * uRe - shiftIm * uIm - b * vRe,
      diagonal * uIm + shiftIm * uRe - b * vIm,
      determinantRe,
      determinantIm,
    );
    divide(
      x,
      re + k,
      other + k,
      diagonal * vRe - shiftIm * vIm + b * uRe,
      diagonal * vIm + shiftIm * vRe + b * uIm,
      determinantRe,
      determinantIm,
    );
    k--;
  }
}

function divide(
  x: Vector,
  re: number,
  im: number,
  topRe: number,
  topIm: number,
  bottomRe: number,
  bottomIm: number,
): void {
  const inverse = 1 / (bottomRe * bottomRe + bottomIm * bottomIm);
  x[re] = (topRe * bottomRe + topIm * bottomIm) * inverse;
  x[im] = (topIm * bottomRe - topRe * bottomIm) * inverse;
}
