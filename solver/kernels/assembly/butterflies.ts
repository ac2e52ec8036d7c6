// The butterflies of the FFT. `gap` is the byte distance between legs and `w` their twiddles, which multiply the
// legs `before` or `after` the butterfly.
import { add, both, ELEMENT, im, mul, productIm, productRe, put, re, sub } from './elements';

export function putTwiddled(element: usize, real: v128, imaginary: v128, twiddle: usize): void {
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

export function butterfly(radix: usize, p: usize, gap: usize, w: usize, before: bool, after: bool): void {
  if (radix === 4) inline.always(butterfly4(p, gap, w, before, after));
  else if (radix === 2) inline.always(butterfly2(p, gap, w, before, after));
  else if (radix === 3) inline.always(butterfly3(p, gap, w, before, after));
  else inline.always(butterfly5(p, gap, w, before, after));
}

/** Radix 4 going down, when the last two legs are padding that was never written. */
export function paddedDown(p: usize, gap: usize, w: usize): void {
  const ar = re(p),
    ai = im(p),
    br = re(p + gap),
    bi = im(p + gap);
  put(p, add(ar, br), add(ai, bi));
  inline.always(putTwiddled(p + gap, add(ar, bi), sub(ai, br), w));
  inline.always(putTwiddled(p + 2 * gap, sub(ar, br), sub(ai, bi), w + 16));
  inline.always(putTwiddled(p + 3 * gap, sub(ar, bi), add(ai, br), w + 32));
}

/** Radix 4 going up, when only the first two legs are wanted. */
export function paddedUp(p: usize, gap: usize, w: usize): void {
  const ar = re(p),
    ai = im(p);
  const cr = inputRe(p + 2 * gap, w + 16, true),
    ci = inputIm(p + 2 * gap, w + 16, true);
  const br = inputRe(p + gap, w, true),
    bi = inputIm(p + gap, w, true);
  const dr = inputRe(p + 3 * gap, w + 32, true),
    di = inputIm(p + 3 * gap, w + 32, true);
  put(p, add(add(ar, cr), add(br, dr)), add(add(ai, ci), add(bi, di)));
  put(p + gap, add(sub(ar, cr), sub(bi, di)), sub(sub(ai, ci), sub(br, dr)));
}

/** The last radix-4 stage down, the product with the symbol, and the first stage up, without leaving the registers. */
export function turnAround(p: usize, symbol: usize): void {
  const p1 = p + ELEMENT,
    p2 = p + 2 * ELEMENT,
    p3 = p + 3 * ELEMENT;
  const s1 = symbol + ELEMENT,
    s2 = symbol + 2 * ELEMENT,
    s3 = symbol + 3 * ELEMENT;
  const er = add(re(p), re(p2)),
    ei = add(im(p), im(p2)),
    fr = sub(re(p), re(p2)),
    fi = sub(im(p), im(p2));
  const gr = add(re(p1), re(p3)),
    gi = add(im(p1), im(p3)),
    hr = sub(re(p1), re(p3)),
    hi = sub(im(p1), im(p3));
  const ar = productRe(add(er, gr), add(ei, gi), re(symbol), im(symbol)),
    ai = productIm(add(er, gr), add(ei, gi), re(symbol), im(symbol));
  const cr = productRe(sub(er, gr), sub(ei, gi), re(s2), im(s2)),
    ci = productIm(sub(er, gr), sub(ei, gi), re(s2), im(s2));
  const br = productRe(add(fr, hi), sub(fi, hr), re(s1), im(s1)),
    bi = productIm(add(fr, hi), sub(fi, hr), re(s1), im(s1));
  const dr = productRe(sub(fr, hi), add(fi, hr), re(s3), im(s3)),
    di = productIm(sub(fr, hi), add(fi, hr), re(s3), im(s3));
  put(p, add(add(ai, ci), add(bi, di)), add(add(ar, cr), add(br, dr)));
  put(p2, sub(add(ai, ci), add(bi, di)), sub(add(ar, cr), add(br, dr)));
  put(p1, add(sub(ai, ci), sub(br, dr)), sub(sub(ar, cr), sub(bi, di)));
  put(p3, sub(sub(ai, ci), sub(br, dr)), add(sub(ar, cr), sub(bi, di)));
}
