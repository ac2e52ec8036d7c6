// Mixed-radix FFT without reordering. Going down (decimation in frequency) takes natural order to digit-reversed
// order; going up is its transpose. A convolution multiplies in between and never needs the permutation.
// A plan is the words [length, then for each stage: radix, twiddle table].
import { butterfly, paddedDown, paddedUp, putTwiddled, turnAround } from './butterflies';
import { clear, ELEMENT, im, productIm, productRe, put, re, word } from './elements';

/** Blocks up to this many elements stay in the first-level cache, so they are swept stage by stage. */
const CACHED_BLOCK: usize = 1024;

/** Butterflies `from` to `to` of every block. The first of a block has no twiddles. */
function sweep(
  radix: usize,
  buffer: usize,
  length: usize,
  block: usize,
  twiddles: usize,
  from: usize,
  to: usize,
  up: bool,
): void {
  const gap = (block / radix) * ELEMENT,
    first = max<usize>(from, 1);
  const end = buffer + length * ELEMENT;
  for (let start = buffer; start < end; start += block * ELEMENT) {
    if (from === 0) inline.always(butterfly(radix, start, gap, 0, false, false));
    let w = twiddles + first * 16 * (radix - 1);
    for (let p = start + first * ELEMENT; p < start + to * ELEMENT; p += ELEMENT, w += 16 * (radix - 1)) {
      inline.always(butterfly(radix, p, gap, w, up, !up));
    }
  }
}

/** Inlining with a literal radix and direction gives each case a loop without branches. */
function pass(stage: usize, buffer: usize, length: usize, block: usize, from: usize, to: usize, up: bool): void {
  const radix = word(stage, 0),
    twiddles = word(stage, 1);
  if (radix === 4) inline.always(sweep(4, buffer, length, block, twiddles, from, to, up));
  else if (radix === 2) inline.always(sweep(2, buffer, length, block, twiddles, from, to, up));
  else if (radix === 3) inline.always(sweep(3, buffer, length, block, twiddles, from, to, up));
  else inline.always(sweep(5, buffer, length, block, twiddles, from, to, up));
}

export function passDown(stage: usize, buffer: usize, length: usize, block: usize, from: usize, to: usize): void {
  inline.always(pass(stage, buffer, length, block, from, to, false));
}

export function passUp(stage: usize, buffer: usize, length: usize, block: usize, from: usize, to: usize): void {
  inline.always(pass(stage, buffer, length, block, from, to, true));
}

/** Down through the stages; with a symbol, multiplies by it and comes back up. */
function descend(stage: usize, buffer: usize, length: usize, block: usize, symbol: usize): void {
  if (block === 1) {
    if (symbol) multiplyAndSwap(buffer, length, symbol);
    return;
  }
  if (block === 4 && symbol) {
    for (let at: usize = 0; at < length * ELEMENT; at += 4 * ELEMENT)
      inline.always(turnAround(buffer + at, symbol + at));
    return;
  }
  const next = block / word(stage, 0);
  passDown(stage, buffer, length, block, 0, next);
  descendPieces(stage + 8, buffer, length, next, symbol);
  if (symbol) passUp(stage, buffer, length, block, 0, next);
}

function descendPieces(stage: usize, buffer: usize, length: usize, block: usize, symbol: usize): void {
  const piece = length > CACHED_BLOCK ? block : length;
  for (let offset: usize = 0; offset < length * ELEMENT; offset += piece * ELEMENT) {
    descend(stage, buffer + offset, piece, block, symbol ? symbol + offset : 0);
  }
}

/** Swapping real and imaginary parts turns the forward transform that follows into the inverse. */
function multiplyAndSwap(buffer: usize, length: usize, symbol: usize): void {
  for (let offset: usize = 0; offset < length * ELEMENT; offset += ELEMENT) {
    const p = buffer + offset,
      s = symbol + offset;
    const ar = re(p),
      ai = im(p),
      br = re(s),
      bi = im(s);
    put(p, productIm(ar, ai, br, bi), productRe(ar, ai, br, bi));
  }
}

/** The forward transform, left in digit-reversed order. */
export function transformBuffer(plan: usize, buffer: usize): void {
  descend(plan + 4, buffer, word(plan, 0), word(plan, 0), 0);
}

/** A kernel: all but the first stage of one long transform or convolution. An item is one of the first stage's legs. */
export function innerStages(from: usize, to: usize, _scratch: usize, plan: usize, buffer: usize, symbol: usize): void {
  const block = word(plan, 0) / word(plan, 1),
    offset = from * block * ELEMENT;
  descendPieces(plan + 12, buffer + offset, (to - from) * block, block, symbol ? symbol + offset : 0);
}

/** The first `count` entries of the cyclic convolution of as many elements, padded with zeros. They have their two parts swapped. */
export function convolve(plan: usize, buffer: usize, count: usize, symbol: usize): void {
  const length = word(plan, 0);
  if (length < 4 || word(plan, 1) !== 4 || count > length / 2) {
    clear(buffer, count, length);
    descend(plan + 4, buffer, length, length, symbol);
    return;
  }
  const gap = (length / 4) * ELEMENT,
    twiddles = word(plan, 2);
  clear(buffer, count, length / 2);
  for (let p = buffer, w = twiddles; p < buffer + gap; p += ELEMENT, w += 48) inline.always(paddedDown(p, gap, w));
  descendPieces(plan + 12, buffer, length, length / 4, symbol);
  for (let p = buffer, w = twiddles; p < buffer + gap; p += ELEMENT, w += 48) inline.always(paddedUp(p, gap, w));
}

/**
 * The DFT of any length; frequency k ends at the byte offset positions[k]. A plan is the words
 * [length, positions, FFT plan, chirp, symbol]. The last two serve Bluestein's method and are otherwise 0.
 */
export function dft(plan: usize, buffer: usize): void {
  const length = word(plan, 0),
    chirp = word(plan, 3);
  if (!chirp) {
    transformBuffer(word(plan, 2), buffer);
    return;
  }
  for (let j: usize = 0; j < length; j++) {
    const p = buffer + j * ELEMENT;
    putTwiddled(p, re(p), im(p), chirp + j * 16);
  }
  convolve(word(plan, 2), buffer, length, word(plan, 4));
  for (let j: usize = 0; j < length; j++) {
    const p = buffer + j * ELEMENT;
    putTwiddled(p, im(p), re(p), chirp + j * 16);
  }
}
