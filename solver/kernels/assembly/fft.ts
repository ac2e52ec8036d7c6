// Mixed-radix FFT without reordering. Going down (decimation in frequency) takes natural order to digit-reversed
// order; going up is its transpose. A convolution multiplies in between and never needs the permutation.
// A plan is the words [length, then for each stage: radix, twiddle table].
import { add, both, clear, ELEMENT, im, mul, productIm, productRe, put, re, sub, word } from './elements';

/** Blocks up to this many elements stay in the first-level cache, so they are swept stage by stage. */
const CACHED_BLOCK: usize = 1024;

function putTwiddled(element: usize, real: v128, imaginary: v128, twiddle: usize): void {
  const c = both(twiddle);
  const s = both(twiddle + 8);
  put(element, productRe(real, imaginary, c, s), productIm(real, imaginary, c, s));
}

function twiddledRe(element: usize, twiddle: usize): v128 {
  return productRe(re(element), im(element), both(twiddle), both(twiddle + 8));
}

function twiddledIm(element: usize, twiddle: usize): v128 {
  return productIm(re(element), im(element), both(twiddle), both(twiddle + 8));
}

function inputRe(element: usize, twiddle: usize, before: bool): v128 {
  return before ? inline.always(twiddledRe(element, twiddle)) : re(element);
}

function inputIm(element: usize, twiddle: usize, before: bool): v128 {
  return before ? inline.always(twiddledIm(element, twiddle)) : im(element);
}

function output(element: usize, real: v128, imaginary: v128, twiddle: usize, after: bool): void {
  if (after) inline.always(putTwiddled(element, real, imaginary, twiddle));
  else put(element, real, imaginary);
}

function butterfly2(p: usize, gap: usize, w: usize, before: bool, after: bool): void {
  const ar = re(p),
    ai = im(p);
  const br = inputRe(p + gap, w, before),
    bi = inputIm(p + gap, w, before);
  put(p, add(ar, br), add(ai, bi));
  output(p + gap, sub(ar, br), sub(ai, bi), w, after);
}

function butterfly3(p: usize, gap: usize, w: usize, before: bool, after: bool): void {
  const ar = re(p),
    ai = im(p);
  const br = inputRe(p + gap, w, before),
    bi = inputIm(p + gap, w, before);
  const cr = inputRe(p + 2 * gap, w + 16, before),
    ci = inputIm(p + 2 * gap, w + 16, before);
  const half = f64x2.splat(0.5),
    sine = f64x2.splat(0.8660254037844386);
  const sr = add(br, cr),
    si = add(bi, ci);
  const dr = mul(sine, sub(br, cr)),
    di = mul(sine, sub(bi, ci));
  const mr = sub(ar, mul(half, sr)),
    mi = sub(ai, mul(half, si));
  put(p, add(ar, sr), add(ai, si));
  output(p + gap, add(mr, di), sub(mi, dr), w, after);
  output(p + 2 * gap, sub(mr, di), add(mi, dr), w + 16, after);
}

function butterfly4(p: usize, gap: usize, w: usize, before: bool, after: bool): void {
  const p1 = p + gap,
    p2 = p1 + gap,
    p3 = p2 + gap;
  const ar = re(p),
    ai = im(p);
  const cr = inputRe(p2, w + 16, before),
    ci = inputIm(p2, w + 16, before);
  const er = add(ar, cr),
    ei = add(ai, ci),
    fr = sub(ar, cr),
    fi = sub(ai, ci);
  const br = inputRe(p1, w, before),
    bi = inputIm(p1, w, before);
  const dr = inputRe(p3, w + 32, before),
    di = inputIm(p3, w + 32, before);
  const gr = add(br, dr),
    gi = add(bi, di),
    hr = sub(br, dr),
    hi = sub(bi, di);
  put(p, add(er, gr), add(ei, gi));
  output(p2, sub(er, gr), sub(ei, gi), w + 16, after);
  output(p1, add(fr, hi), sub(fi, hr), w, after);
  output(p3, sub(fr, hi), add(fi, hr), w + 32, after);
}

function butterfly5(p: usize, gap: usize, w: usize, before: bool, after: bool): void {
  const p1 = p + gap,
    p2 = p1 + gap,
    p3 = p2 + gap,
    p4 = p3 + gap;
  const cos1 = f64x2.splat(0.30901699437494745),
    cos2 = f64x2.splat(-0.8090169943749475);
  const sin1 = f64x2.splat(0.9510565162951535),
    sin2 = f64x2.splat(0.5877852522924731);
  const ar = re(p),
    ai = im(p);
  const br = inputRe(p1, w, before),
    bi = inputIm(p1, w, before);
  const er = inputRe(p4, w + 48, before),
    ei = inputIm(p4, w + 48, before);
  const s1r = add(br, er),
    s1i = add(bi, ei),
    d1r = sub(br, er),
    d1i = sub(bi, ei);
  const cr = inputRe(p2, w + 16, before),
    ci = inputIm(p2, w + 16, before);
  const dr = inputRe(p3, w + 32, before),
    di = inputIm(p3, w + 32, before);
  const s2r = add(cr, dr),
    s2i = add(ci, di),
    d2r = sub(cr, dr),
    d2i = sub(ci, di);
  put(p, add(ar, add(s1r, s2r)), add(ai, add(s1i, s2i)));
  const m1r = add(ar, add(mul(cos1, s1r), mul(cos2, s2r))),
    m1i = add(ai, add(mul(cos1, s1i), mul(cos2, s2i)));
  const n1r = add(mul(sin1, d1r), mul(sin2, d2r)),
    n1i = add(mul(sin1, d1i), mul(sin2, d2i));
  output(p1, add(m1r, n1i), sub(m1i, n1r), w, after);
  output(p4, sub(m1r, n1i), add(m1i, n1r), w + 48, after);
  const m2r = add(ar, add(mul(cos2, s1r), mul(cos1, s2r))),
    m2i = add(ai, add(mul(cos2, s1i), mul(cos1, s2i)));
  const n2r = sub(mul(sin2, d1r), mul(sin1, d2r)),
    n2i = sub(mul(sin2, d1i), mul(sin1, d2i));
  output(p2, add(m2r, n2i), sub(m2i, n2r), w + 16, after);
  output(p3, sub(m2r, n2i), add(m2i, n2r), w + 32, after);
}

function butterfly(radix: usize, p: usize, gap: usize, w: usize, before: bool, after: bool): void {
  if (radix === 4) inline.always(butterfly4(p, gap, w, before, after));
  else if (radix === 2) inline.always(butterfly2(p, gap, w, before, after));
  else if (radix === 3) inline.always(butterfly3(p, gap, w, before, after));
  else inline.always(butterfly5(p, gap, w, before, after));
}

/** The first butterfly of a block has no twiddles. */
function sweep(radix: usize, buffer: usize, length: usize, block: usize, twiddles: usize, up: bool): void {
  const gap = (block / radix) * ELEMENT;
  const end = buffer + length * ELEMENT;
  for (let start = buffer; start < end; start += block * ELEMENT) {
    inline.always(butterfly(radix, start, gap, 0, false, false));
    let w = twiddles;
    for (let p = start + ELEMENT; p < start + gap; p += ELEMENT) {
      w += 16 * (radix - 1);
      inline.always(butterfly(radix, p, gap, w, up, !up));
    }
  }
}

/** Inlining with a literal radix and direction gives each case a loop without branches. */
function pass(stage: usize, buffer: usize, length: usize, block: usize, up: bool): void {
  const radix = word(stage, 0);
  const twiddles = word(stage, 1);
  if (radix === 4) inline.always(sweep(4, buffer, length, block, twiddles, up));
  else if (radix === 2) inline.always(sweep(2, buffer, length, block, twiddles, up));
  else if (radix === 3) inline.always(sweep(3, buffer, length, block, twiddles, up));
  else inline.always(sweep(5, buffer, length, block, twiddles, up));
}

function passDown(stage: usize, buffer: usize, length: usize, block: usize): void {
  inline.always(pass(stage, buffer, length, block, false));
}

function passUp(stage: usize, buffer: usize, length: usize, block: usize): void {
  inline.always(pass(stage, buffer, length, block, true));
}

/** Down through the stages; with a symbol, multiplies by it and comes back up. */
function descend(stage: usize, buffer: usize, length: usize, block: usize, symbol: usize): void {
  if (block === 1) {
    if (symbol) multiplyAndSwap(buffer, length, symbol);
    return;
  }
  const next = block / word(stage, 0);
  const piece = length > CACHED_BLOCK ? next : length;
  passDown(stage, buffer, length, block);
  for (let offset: usize = 0; offset < length * ELEMENT; offset += piece * ELEMENT) {
    descend(stage + 8, buffer + offset, piece, next, symbol ? symbol + offset : 0);
  }
  if (symbol) passUp(stage, buffer, length, block);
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

/** Cyclic convolution of the first `count` elements, padded with zeros. The result has its two parts swapped. */
export function convolve(plan: usize, buffer: usize, count: usize, symbol: usize): void {
  const length = word(plan, 0);
  clear(buffer, count, length);
  descend(plan + 4, buffer, length, length, symbol);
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
