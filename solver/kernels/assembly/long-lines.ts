// A lone line cannot fill a batch, so it is folded into the two lanes instead. Its work is split in three kernels
// that threads can share: filling the buffer together with the first FFT stage, `innerStages`, and emptying it.
// An item of the first and the last is one butterfly of that stage. `first` is the address of the line's first node.
import { add, both, ELEMENT, im, mul, productIm, productRe, put, re, sub, word } from './elements';
import { dft, passDown, passUp } from './fft';

/** y = weights * value, plus y if `accumulate`, at the byte offset `at`. `weights` may be 0 for none. */
function emit(at: usize, value: f64, y: usize, weights: usize, accumulate: bool): void {
  const weighted = weights ? value * load<f64>(weights + at) : value;
  store<f64>(y + at, accumulate ? load<f64>(y + at) + weighted : weighted);
}

function laneSum(values: v128): f64 {
  return f64x2.extract_lane(values, 0) + f64x2.extract_lane(values, 1);
}

/**
 * In a skew-circulant of length 4L the Toeplitz product is one of polynomials modulo z^4L + 1, which for real data is
 * fixed by the residues modulo z^L -+ sqrt(i): one per lane. Weighting node j by `roots`, the j-th power of an L-th
 * root of +-sqrt(i), makes each a cyclic convolution of length L.
 */
export function foldLine(
  from: usize,
  to: usize,
  _scratch: usize,
  plan: usize,
  roots: usize,
  buffer: usize,
  count: usize,
  step: usize,
  first: usize,
): void {
  const length = word(plan, 0),
    gap = length / word(plan, 1);
  const root = f64x2(Math.SQRT1_2, -Math.SQRT1_2),
    zero = f64x2.splat(0);
  for (let leg: usize = 0; leg < length; leg += gap) {
    for (let j = leg + from; j < leg + to; j++) {
      const at = first + j * step,
        w = roots + j * ELEMENT;
      const folded = j + length < count ? mul(root, both(at + length * step)) : zero;
      const real = j < count ? add(both(at), folded) : zero;
      put(buffer + j * ELEMENT, productRe(real, folded, re(w), im(w)), productIm(real, folded, re(w), im(w)));
    }
  }
  passDown(plan + 4, buffer, length, length, from, to);
}

export function unfoldLine(
  from: usize,
  to: usize,
  _scratch: usize,
  plan: usize,
  roots: usize,
  buffer: usize,
  count: usize,
  step: usize,
  y: usize,
  scale: f64,
  weights: usize,
  accumulate: bool,
): void {
  const length = word(plan, 0),
    gap = length / word(plan, 1);
  const root = f64x2(Math.SQRT1_2, -Math.SQRT1_2),
    half = 0.5 * scale;
  passUp(plan + 4, buffer, length, length, from, to);
  for (let leg: usize = 0; leg < length; leg += gap) {
    for (let j = leg + from; j < min(leg + to, count); j++) {
      const p = buffer + j * ELEMENT,
        w = roots + j * ELEMENT;
      const real = add(mul(im(p), re(w)), mul(re(p), im(w)));
      inline.always(emit(j * step, half * laneSum(real), y, weights, accumulate));
      if (j + length >= count) continue;
      const imaginary = sub(mul(re(p), re(w)), mul(im(p), im(w)));
      inline.always(emit((j + length) * step, half * laneSum(mul(root, add(real, imaginary))), y, weights, accumulate));
    }
  }
}

/** Node j of the line's odd extension, of period 2N. */
function oddExtension(first: usize, step: usize, cells: usize, j: usize): f64 {
  if (j === 0 || j === cells) return 0;
  return j < cells ? load<f64>(first + (j - 1) * step) : -load<f64>(first + (cells * 2 - j - 1) * step);
}

/**
 * The sine transform comes from the DFT of the odd extension taken as N complex numbers, which has no running sum to
 * lose digits in. For even N a first radix-2 step puts even and odd frequencies in the two lanes. `plan` is a DFT
 * plan; under Bluestein's method an item is one element, and `wholeDft` stands in for `innerStages`.
 */
export function extendLine(
  from: usize,
  to: usize,
  _scratch: usize,
  plan: usize,
  angles: usize,
  buffer: usize,
  count: usize,
  step: usize,
  first: usize,
): void {
  const cells = count + 1,
    length = word(plan, 0),
    isChirped = word(plan, 3) !== 0;
  const gap = isChirped ? length : length / word(word(plan, 2), 1);
  for (let leg: usize = 0; leg < length; leg += gap) {
    for (let j = leg + from; j < leg + to; j++) {
      const ar = inline.always(oddExtension(first, step, cells, j * 2));
      const ai = inline.always(oddExtension(first, step, cells, j * 2 + 1));
      if (length === cells) {
        put(buffer + j * ELEMENT, f64x2.splat(ar), f64x2.splat(ai));
        continue;
      }
      const br = j === 0 ? 0 : -load<f64>(first + (count - j * 2) * step),
        bi = -load<f64>(first + (count - j * 2 - 1) * step);
      const cos = load<f64>(angles + j * 32),
        sin = load<f64>(angles + j * 32, 8),
        dr = ar - br,
        di = ai - bi;
      put(buffer + j * ELEMENT, f64x2(ar + br, dr * cos + di * sin), f64x2(ai + bi, di * cos - dr * sin));
    }
  }
  if (!isChirped) passDown(word(plan, 2) + 4, buffer, length, length, from, to);
}

export function wholeDft(_from: usize, _to: usize, _scratch: usize, plan: usize, buffer: usize): void {
  dft(plan, buffer);
}

/** Item k - 1 gives the coefficients k and N - k. */
export function emitSines(
  from: usize,
  to: usize,
  _scratch: usize,
  plan: usize,
  angles: usize,
  buffer: usize,
  count: usize,
  step: usize,
  y: usize,
  scale: f64,
  weights: usize,
  accumulate: bool,
): void {
  const cells = count + 1,
    positions = word(plan, 1),
    quarter = 0.25 * scale;
  const split: usize = word(plan, 0) < cells ? 1 : 0;
  for (let k = from + 1; k <= to; k++) {
    const lane = buffer + 8 * (k & split);
    const p = lane + word(positions, k >> split),
      q = lane + word(positions, (cells - k) >> split);
    const pi = load<f64>(p, 16),
      qi = load<f64>(q, 16);
    const mixed =
      load<f64>(angles + k * 16) * (load<f64>(p) - load<f64>(q)) + load<f64>(angles + k * 16, 8) * (pi + qi);
    inline.always(emit((k - 1) * step, quarter * (mixed - pi + qi), y, weights, accumulate));
    if (k * 2 < cells) inline.always(emit((count - k) * step, quarter * (mixed + pi - qi), y, weights, accumulate));
  }
}
