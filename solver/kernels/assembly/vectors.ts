// Entry-by-entry work. With keep = 0 the old y is not read, so it may hold anything.
import { add, addProduct, mul, word } from './elements';

/** y = scale * x + keep * y */
export function combine(from: usize, to: usize, _scratch: usize, scale: f64, x: usize, keep: f64, y: usize): void {
  const a = f64x2.splat(scale),
    b = f64x2.splat(keep),
    keeps = keep !== 0;
  let at: usize = from * 8;
  for (; at + 8 < to * 8; at += 16) {
    const scaled = mul(a, v128.load(x + at));
    v128.store(y + at, keeps ? add(scaled, mul(b, v128.load(y + at))) : scaled);
  }
  if (at < to * 8) store<f64>(y + at, scale * load<f64>(x + at) + (keeps ? keep * load<f64>(y + at) : 0));
}

/** y = scale * weights * x + keep * y */
export function multiplyAdd(
  from: usize,
  to: usize,
  _scratch: usize,
  scale: f64,
  weights: usize,
  x: usize,
  keep: f64,
  y: usize,
): void {
  const a = f64x2.splat(scale),
    b = f64x2.splat(keep),
    keeps = keep !== 0;
  let at: usize = from * 8;
  for (; at + 8 < to * 8; at += 16) {
    const scaled = mul(mul(a, v128.load(weights + at)), v128.load(x + at));
    v128.store(y + at, keeps ? add(scaled, mul(b, v128.load(y + at))) : scaled);
  }
  if (at < to * 8) {
    store<f64>(y + at, scale * load<f64>(weights + at) * load<f64>(x + at) + (keeps ? keep * load<f64>(y + at) : 0));
  }
}

export function dot(from: usize, to: usize, _scratch: usize, x: usize, y: usize): f64 {
  let first = f64x2.splat(0),
    second = first,
    third = first,
    fourth = first;
  let at: usize = from * 8;
  for (; at + 56 < to * 8; at += 64) {
    first = add(first, mul(v128.load(x + at), v128.load(y + at)));
    second = add(second, mul(v128.load(x + at, 16), v128.load(y + at, 16)));
    third = add(third, mul(v128.load(x + at, 32), v128.load(y + at, 32)));
    fourth = add(fourth, mul(v128.load(x + at, 48), v128.load(y + at, 48)));
  }
  const lanes = add(add(first, second), add(third, fourth));
  let sum = f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
  for (; at < to * 8; at += 8) sum += load<f64>(x + at) * load<f64>(y + at);
  return sum;
}

/** y += scale * x, and then the dot product of y with z, which may be y. */
export function addThenDot(from: usize, to: usize, _scratch: usize, scale: f64, x: usize, y: usize, z: usize): f64 {
  const a = f64x2.splat(scale);
  let first = f64x2.splat(0),
    second = first;
  let at: usize = from * 8;
  for (; at + 24 < to * 8; at += 32) {
    const lower = addProduct(v128.load(y + at), a, v128.load(x + at)),
      upper = addProduct(v128.load(y + at, 16), a, v128.load(x + at, 16));
    v128.store(y + at, lower);
    v128.store(y + at, upper, 16);
    first = addProduct(first, lower, v128.load(z + at));
    second = addProduct(second, upper, v128.load(z + at, 16));
  }
  let sum = f64x2.extract_lane(add(first, second), 0) + f64x2.extract_lane(add(first, second), 1);
  for (; at < to * 8; at += 8) {
    store<f64>(y + at, load<f64>(y + at) + scale * load<f64>(x + at));
    sum += load<f64>(y + at) * load<f64>(z + at);
  }
  return sum;
}

/** `gaps` is the words [first entry, end] of one stretch after another; an item is a stretch. */
export function clearGaps(from: usize, to: usize, _scratch: usize, gaps: usize, y: usize): void {
  for (let gap = from; gap < to; gap++) {
    const end = y + word(gaps, 2 * gap + 1) * 8;
    for (let at = y + word(gaps, 2 * gap) * 8; at < end; at += 8) store<f64>(at, 0);
  }
}
