// Sine and Fourier transforms of every line of a grid.
import { gather, lineStart, nodesPerLine, scatter, selectBatch, selectLines } from './batches';
import { add, both, clear, ELEMENT, im, mul, put, re, sub, word } from './elements';
import { dft } from './fft';

/**
 * y_k = scale * weights * sum of x_j sin(pi j k/N) over 0 < j < N, through one DFT of length N (Swarztrauber,
 * Math. Comp. 47, 1986). `plan` is the words [DFT plan, cos and sin of pi j/N].
 */
export function sineLines(
  from: usize,
  to: usize,
  scratch: usize,
  lines: usize,
  plan: usize,
  x: usize,
  y: usize,
  scale: f64,
  weights: usize,
  accumulate: bool,
): void {
  const cells = nodesPerLine(lines) + 1,
    angles = word(plan, 1),
    positions = word(word(plan, 0), 1);
  const result = scratch,
    buffer = scratch + (cells + 1) * ELEMENT,
    half = f64x2.splat(0.5);
  for (let batch = from; batch < to; batch++) {
    selectBatch(lines, batch);
    clear(buffer, 0, 1);
    gather(lines, x, buffer + ELEMENT);
    for (let j: usize = 1; j * 2 <= cells; j++) {
      const p = buffer + j * ELEMENT,
        q = buffer + (cells - j) * ELEMENT,
        sine = both(angles + j * 16 + 8);
      const evenRe = mul(sine, add(re(p), re(q))),
        oddRe = mul(half, sub(re(p), re(q)));
      const evenIm = mul(sine, add(im(p), im(q))),
        oddIm = mul(half, sub(im(p), im(q)));
      put(p, add(evenRe, oddRe), add(evenIm, oddIm));
      put(q, sub(evenRe, oddRe), sub(evenIm, oddIm));
    }
    dft(word(plan, 0), buffer);
    // Twice the transform: even outputs are imaginary parts, odd ones a running sum of real parts.
    let first = re(buffer),
      second = im(buffer);
    put(result + ELEMENT, first, second);
    for (let k: usize = 1; k * 2 < cells; k++) {
      const p = buffer + word(positions, k),
        q = buffer + word(positions, cells - k),
        out = result + k * 2 * ELEMENT;
      first = add(first, add(re(p), re(q)));
      second = add(second, add(im(p), im(q)));
      put(out, sub(im(q), im(p)), sub(re(p), re(q)));
      put(out + ELEMENT, first, second);
    }
    scatter(lines, result + ELEMENT, false, y, 0.5 * scale, weights, accumulate);
  }
}

/** scale times the DFT, in place, of complex lines held in two vectors. A work item is two lines. */
export function fourierLines(
  from: usize,
  to: usize,
  scratch: usize,
  lines: usize,
  plan: usize,
  real: usize,
  imaginary: usize,
  scale: f64,
): void {
  const count = nodesPerLine(lines),
    positions = word(plan, 1),
    buffer = scratch + count * ELEMENT;
  for (let pair = from; pair < to; pair++) {
    const first = lineStart(lines, pair * 2),
      second = lineStart(lines, pair * 2 + 1);
    selectLines(real + first, real + second, imaginary + first, imaginary + second);
    gather(lines, 0, buffer);
    dft(plan, buffer);
    for (let k: usize = 0; k < count; k++) {
      const p = buffer + word(positions, k);
      put(scratch + k * ELEMENT, re(p), im(p));
    }
    scatter(lines, scratch, false, 0, scale, 0, false);
  }
}
