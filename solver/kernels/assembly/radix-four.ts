// The radix-4 butterflies, where nearly all of an FFT's time goes. Each has a loop of its own and reads its twiddles
// at fixed offsets from `w`: the compilers otherwise merge the loops of all radices, and spill registers.
import { add, ELEMENT, im, productIm, productRe, put, re, sub } from './elements';

const TWIDDLES: usize = 48;

function turned(element: usize, real: v128, imaginary: v128, cos: v128, sin: v128): void {
  put(element, productRe(real, imaginary, cos, sin), productIm(real, imaginary, cos, sin));
}

/** From the sums e, g and the differences f, h of opposite legs. */
function finishDown(
  p: usize,
  gap: usize,
  w: usize,
  er: v128,
  ei: v128,
  fr: v128,
  fi: v128,
  gr: v128,
  gi: v128,
  hr: v128,
  hi: v128,
): void {
  put(p, add(er, gr), add(ei, gi));
  turned(p + 2 * gap, sub(er, gr), sub(ei, gi), v128.load64_splat(w, 16), v128.load64_splat(w, 24));
  turned(p + gap, add(fr, hi), sub(fi, hr), v128.load64_splat(w), v128.load64_splat(w, 8));
  turned(p + 3 * gap, sub(fr, hi), add(fi, hr), v128.load64_splat(w, 32), v128.load64_splat(w, 40));
}

function finish(
  p: usize,
  gap: usize,
  ar: v128,
  ai: v128,
  br: v128,
  bi: v128,
  cr: v128,
  ci: v128,
  dr: v128,
  di: v128,
  isPadded: bool,
): void {
  put(p, add(add(ar, cr), add(br, dr)), add(add(ai, ci), add(bi, di)));
  if (!isPadded) put(p + 2 * gap, sub(add(ar, cr), add(br, dr)), sub(add(ai, ci), add(bi, di)));
  put(p + gap, add(sub(ar, cr), sub(bi, di)), sub(sub(ai, ci), sub(br, dr)));
  if (!isPadded) put(p + 3 * gap, sub(sub(ar, cr), sub(bi, di)), add(sub(ai, ci), sub(br, dr)));
}

function plain(p: usize, gap: usize): void {
  const b = p + gap,
    c = b + gap,
    d = c + gap;
  inline.always(finish(p, gap, re(p), im(p), re(b), im(b), re(c), im(c), re(d), im(d), false));
}

function down(p: usize, gap: usize, w: usize): void {
  const b = p + gap,
    c = p + 2 * gap,
    d = p + 3 * gap;
  const ar = re(p),
    ai = im(p),
    br = re(b),
    bi = im(b),
    cr = re(c),
    ci = im(c),
    dr = re(d),
    di = im(d);
  inline.always(
    finishDown(
      p,
      gap,
      w,
      add(ar, cr),
      add(ai, ci),
      sub(ar, cr),
      sub(ai, ci),
      add(br, dr),
      add(bi, di),
      sub(br, dr),
      sub(bi, di),
    ),
  );
}

function up(p: usize, gap: usize, w: usize, isPadded: bool): void {
  const b = p + gap,
    c = p + 2 * gap,
    d = p + 3 * gap;
  const br = re(b),
    bi = im(b),
    cos1 = v128.load64_splat(w),
    sin1 = v128.load64_splat(w, 8);
  const cr = re(c),
    ci = im(c),
    cos2 = v128.load64_splat(w, 16),
    sin2 = v128.load64_splat(w, 24);
  const dr = re(d),
    di = im(d),
    cos3 = v128.load64_splat(w, 32),
    sin3 = v128.load64_splat(w, 40);
  inline.always(
    finish(
      p,
      gap,
      re(p),
      im(p),
      productRe(br, bi, cos1, sin1),
      productIm(br, bi, cos1, sin1),
      productRe(cr, ci, cos2, sin2),
      productIm(cr, ci, cos2, sin2),
      productRe(dr, di, cos3, sin3),
      productIm(dr, di, cos3, sin3),
      isPadded,
    ),
  );
}

/** The first butterfly of every block, which has no twiddles and is the same in both directions. */
export function firstOfEach(buffer: usize, end: usize, gap: usize): void {
  for (let p = buffer; p < end; p += 4 * gap) inline.always(plain(p, gap));
}

/** Butterflies `from` to `to` of every block. */
export function sweepDown(buffer: usize, end: usize, gap: usize, twiddles: usize, from: usize, to: usize): void {
  for (let start = buffer; start < end; start += 4 * gap) {
    const stop = start + to * ELEMENT;
    for (let p = start + from * ELEMENT, w = twiddles + from * TWIDDLES; p < stop; p += ELEMENT, w += TWIDDLES)
      inline.always(down(p, gap, w));
  }
}

export function sweepUp(buffer: usize, end: usize, gap: usize, twiddles: usize, from: usize, to: usize): void {
  for (let start = buffer; start < end; start += 4 * gap) {
    const stop = start + to * ELEMENT;
    for (let p = start + from * ELEMENT, w = twiddles + from * TWIDDLES; p < stop; p += ELEMENT, w += TWIDDLES)
      inline.always(up(p, gap, w, false));
  }
}

/** The first stage, when the last two legs are padding that was never written. */
export function paddedDown(buffer: usize, gap: usize, twiddles: usize): void {
  for (let p = buffer, w = twiddles; p < buffer + gap; p += ELEMENT, w += TWIDDLES) {
    const ar = re(p),
      ai = im(p),
      br = re(p + gap),
      bi = im(p + gap);
    inline.always(finishDown(p, gap, w, ar, ai, ar, ai, br, bi, br, bi));
  }
}

/** The last stage, when only the first two legs are wanted. */
export function paddedUp(buffer: usize, gap: usize, twiddles: usize): void {
  for (let p = buffer, w = twiddles; p < buffer + gap; p += ELEMENT, w += TWIDDLES) inline.always(up(p, gap, w, true));
}

/** The last stage down, the product with the symbol, and the first stage up, without leaving the registers. */
export function turnAround(buffer: usize, end: usize, symbol: usize): void {
  for (let p = buffer, s = symbol; p < end; p += 4 * ELEMENT, s += 4 * ELEMENT) {
    const r0 = v128.load(p),
      i0 = v128.load(p, 16),
      r2 = v128.load(p, 64),
      i2 = v128.load(p, 80);
    const r1 = v128.load(p, 32),
      i1 = v128.load(p, 48),
      r3 = v128.load(p, 96),
      i3 = v128.load(p, 112);
    const er = add(r0, r2),
      ei = add(i0, i2),
      gr = add(r1, r3),
      gi = add(i1, i3);
    const fr = sub(r0, r2),
      fi = sub(i0, i2),
      hr = sub(r1, r3),
      hi = sub(i1, i3);
    // Storing the odd pair at once frees the registers that the even pair needs.
    turned(p + ELEMENT, add(fr, hi), sub(fi, hr), v128.load(s, 32), v128.load(s, 48));
    turned(p + 3 * ELEMENT, sub(fr, hi), add(fi, hr), v128.load(s, 96), v128.load(s, 112));
    const cos0 = v128.load(s),
      sin0 = v128.load(s, 16),
      cos2 = v128.load(s, 64),
      sin2 = v128.load(s, 80);
    const ar = add(er, gr),
      ai = add(ei, gi),
      cr = sub(er, gr),
      ci = sub(ei, gi);
    inline.always(
      finish(
        p,
        ELEMENT,
        productIm(ar, ai, cos0, sin0),
        productRe(ar, ai, cos0, sin0),
        im(p + ELEMENT),
        re(p + ELEMENT),
        productIm(cr, ci, cos2, sin2),
        productRe(cr, ci, cos2, sin2),
        im(p + 3 * ELEMENT),
        re(p + 3 * ELEMENT),
        false,
      ),
    );
  }
}
