// Entry-by-entry work. With keep = 0 the old y is not read, so it may hold anything.
import { add, mul } from './elements';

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
