// A matrix times every line of a grid: y = scale * weights * (matrix x), plus y if `accumulate`.
import { emit, gather, lineStart, nodesPerLine, scatter, selectBatch } from './batches';
import { add, both, clear, ELEMENT, im, mul, productIm, productRe, put, re, sub, word } from './elements';
import { convolve } from './fft';

/** `matrix` is the words [FFT plan, symbol] of a circulant that contains the Toeplitz matrix. */
export function toeplitzLines(
  from: usize,
  to: usize,
  scratch: usize,
  lines: usize,
  matrix: usize,
  x: usize,
  y: usize,
  scale: f64,
  weights: usize,
  accumulate: bool,
): void {
  for (let batch = from; batch < to; batch++) {
    selectBatch(lines, batch);
    gather(lines, x, scratch);
    convolve(word(matrix, 0), scratch, nodesPerLine(lines), word(matrix, 1));
    scatter(lines, scratch, true, y, scale, weights, accumulate);
  }
}

/**
 * A lone line cannot fill a batch, so it is folded instead. In a skew-circulant of length 4L the product is one of
 * polynomials modulo z^4L + 1, which for real data is fixed by the residues modulo z^L -+ sqrt(i): one per lane.
 * Weighting node j by the j-th power of an L-th root of +-sqrt(i) makes each a cyclic convolution of length L.
 * `matrix` is the words [FFT plan, symbol, weights].
 */
export function toeplitzLongLine(
  from: usize,
  to: usize,
  scratch: usize,
  lines: usize,
  matrix: usize,
  x: usize,
  y: usize,
  scale: f64,
  weights: usize,
  accumulate: bool,
): void {
  const count = nodesPerLine(lines),
    step = word(lines, 2);
  const plan = word(matrix, 0),
    roots = word(matrix, 2),
    length = word(plan, 0),
    filled = min(count, length);
  const root = f64x2(Math.SQRT1_2, -Math.SQRT1_2);
  for (let line = from; line < to; line++) {
    const start = lineStart(lines, line);
    for (let j: usize = 0; j < filled; j++) {
      const at = x + start + j * step,
        w = roots + j * ELEMENT;
      const folded = j + length < count ? mul(root, both(at + length * step)) : f64x2.splat(0);
      const real = add(both(at), folded);
      put(scratch + j * ELEMENT, productRe(real, folded, re(w), im(w)), productIm(real, folded, re(w), im(w)));
    }
    convolve(plan, scratch, filled, word(matrix, 1));
    for (let j: usize = 0; j < filled; j++) {
      const p = scratch + j * ELEMENT,
        w = roots + j * ELEMENT,
        at = start + j * step;
      const real = add(mul(im(p), re(w)), mul(re(p), im(w)));
      emit(at, 0.5 * scale * laneSum(real), y, weights, accumulate);
      if (j + length >= count) continue;
      const imaginary = sub(mul(re(p), re(w)), mul(im(p), im(w)));
      emit(at + length * step, 0.5 * scale * laneSum(mul(root, add(real, imaginary))), y, weights, accumulate);
    }
  }
}

function laneSum(values: v128): f64 {
  return f64x2.extract_lane(values, 0) + f64x2.extract_lane(values, 1);
}

/** `matrix` is the words [half width r, the diagonals from r below the main one to r above]. */
export function bandedLines(
  from: usize,
  to: usize,
  scratch: usize,
  lines: usize,
  matrix: usize,
  x: usize,
  y: usize,
  scale: f64,
  weights: usize,
  accumulate: bool,
): void {
  const count = nodesPerLine(lines),
    reach = word(matrix, 0),
    diagonals = word(matrix, 1);
  for (let batch = from; batch < to; batch++) {
    selectBatch(lines, batch);
    clear(scratch, 0, reach);
    gather(lines, x, scratch + reach * ELEMENT);
    clear(scratch, reach + count, reach * 2 + count);
    for (let p = scratch; p < scratch + count * ELEMENT; p += ELEMENT) {
      let first = f64x2.splat(0),
        second = first;
      for (let k: usize = 0; k <= reach * 2; k++) {
        const entry = both(diagonals + k * 8);
        first = add(first, mul(entry, re(p + k * ELEMENT)));
        second = add(second, mul(entry, im(p + k * ELEMENT)));
      }
      put(p, first, second);
    }
    scatter(lines, scratch, false, y, scale, weights, accumulate);
  }
}

/** `matrix` holds bands of four rows, each column by column, so that eight sums stay in registers. */
export function denseLines(
  from: usize,
  to: usize,
  scratch: usize,
  lines: usize,
  matrix: usize,
  x: usize,
  y: usize,
  scale: f64,
  weights: usize,
  accumulate: bool,
): void {
  const count = nodesPerLine(lines),
    result = scratch + count * ELEMENT;
  for (let batch = from; batch < to; batch++) {
    selectBatch(lines, batch);
    gather(lines, x, scratch);
    let entries = matrix;
    for (let out = result; out < result + count * ELEMENT; out += 4 * ELEMENT) {
      let a0 = f64x2.splat(0),
        a1 = a0,
        b0 = a0,
        b1 = a0,
        c0 = a0,
        c1 = a0,
        d0 = a0,
        d1 = a0;
      for (let p = scratch; p < result; p += ELEMENT, entries += 32) {
        const first = re(p),
          second = im(p);
        const a = v128.load64_splat(entries),
          b = v128.load64_splat(entries, 8);
        a0 = add(a0, mul(a, first));
        a1 = add(a1, mul(a, second));
        b0 = add(b0, mul(b, first));
        b1 = add(b1, mul(b, second));
        const c = v128.load64_splat(entries, 16),
          d = v128.load64_splat(entries, 24);
        c0 = add(c0, mul(c, first));
        c1 = add(c1, mul(c, second));
        d0 = add(d0, mul(d, first));
        d1 = add(d1, mul(d, second));
      }
      put(out, a0, a1);
      put(out + ELEMENT, b0, b1);
      put(out + 2 * ELEMENT, c0, c1);
      put(out + 3 * ELEMENT, d0, d1);
    }
    scatter(lines, result, false, y, scale, weights, accumulate);
  }
}
