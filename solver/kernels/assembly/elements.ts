// A buffer is an array of elements. An element is two complex numbers, one per SIMD lane: 16 bytes of real parts,
// then 16 of imaginary parts. It carries one node of four real lines.
export const ELEMENT: usize = 32;

export function re(element: usize): v128 {
  return v128.load(element);
}

export function im(element: usize): v128 {
  return v128.load(element, 16);
}

export function put(element: usize, real: v128, imaginary: v128): void {
  v128.store(element, real);
  v128.store(element, imaginary, 16);
}

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** sum + a b, in one instruction where the processor has it. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.relaxed_madd(a, b, sum);
}

export function both(address: usize): v128 {
  return v128.load64_splat(address);
}

/** The real part of (ar + i ai)(br + i bi). */
export function productRe(ar: v128, ai: v128, br: v128, bi: v128): v128 {
  return f64x2.relaxed_nmadd(ai, bi, f64x2.mul(ar, br));
}

export function productIm(ar: v128, ai: v128, br: v128, bi: v128): v128 {
  return f64x2.relaxed_madd(ai, br, f64x2.mul(ar, bi));
}

/** Word `index` of a table of 32-bit integers or addresses. */
export function word(table: usize, index: usize): usize {
  return <usize>load<u32>(table + 4 * index);
}

export function clear(buffer: usize, from: usize, to: usize): void {
  memory.fill(buffer + from * ELEMENT, 0, (to - from) * ELEMENT);
}
