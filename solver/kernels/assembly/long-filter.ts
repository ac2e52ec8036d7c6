// Weighting the sine modes of a lone line of N cells, N even, without ever putting them in order. `extendLine` and
// `innerStages` leave Z, the DFT of the odd extension as N complex numbers, with even and odd frequencies in the two
// lanes. With a and b the half sum and half difference of the weights k and N - k, and s = pi k/N, the weighted line has
//   Z'(k) = (a - b sin s) Z(k) + i b cos s conj Z(N - k).
// `table` has an entry for each place of the buffer: the 32-bit k of its first lane and the byte offset of that lane's
// Z(N - k), 8 spare bytes, and cos s and sin s for both lanes.
import { add, addProduct, ELEMENT, im, mul, put, re, sub, word } from './elements';
import { ascend, passUp } from './fft';

const ENTRY: usize = 48;

/** An item is one leg of the first stage. `weights` is the address of the weight of mode 0. The parts of `target` are swapped. */
export function weightModes(
  from: usize,
  to: usize,
  _scratch: usize,
  plan: usize,
  table: usize,
  source: usize,
  target: usize,
  weights: usize,
): void {
  const length = word(plan, 0),
    block = length / word(plan, 1),
    half = f64x2.splat(0.5);
  for (let leg = from; leg < to; leg++) {
    for (let place = leg * block; place < (leg + 1) * block; place++) {
      const entry = table + place * ENTRY,
        k = word(entry, 0);
      const own = v128.load(weights + k * 8),
        reversed = v128.load(weights + (2 * length - k - 1) * 8);
      const opposite = f64x2.shuffle(reversed, reversed, 1, 0);
      const b = mul(half, sub(own, opposite));
      const direct = sub(mul(half, add(own, opposite)), mul(b, v128.load(entry, 32))),
        crossed = mul(b, v128.load(entry, 16));
      const p = source + place * ELEMENT,
        even = source + word(entry, 1),
        odd = source + (length - 1 - place) * ELEMENT;
      const mirrorRe = f64x2.shuffle(re(even), re(odd), 0, 3),
        mirrorIm = f64x2.shuffle(im(even), im(odd), 0, 3);
      put(
        target + place * ELEMENT,
        addProduct(mul(direct, im(p)), crossed, mirrorRe),
        addProduct(mul(direct, re(p)), crossed, mirrorIm),
      );
    }
    ascend(plan + 12, target + leg * block * ELEMENT, block, block);
  }
}

/** The last stage up, and the step that joins the lanes. An item is one butterfly; `y` is the address of node 0, which gets 0. */
export function emitLine(
  from: usize,
  to: usize,
  _scratch: usize,
  plan: usize,
  angles: usize,
  buffer: usize,
  y: usize,
): void {
  const length = word(plan, 0),
    gap = length / word(plan, 1),
    scale = 0.5 / <f64>length;
  passUp(plan + 4, buffer, length, length, from, to);
  for (let leg: usize = 0; leg < length; leg += gap) {
    for (let j = leg + from; j < leg + to; j++) {
      const p = buffer + j * ELEMENT,
        cos = load<f64>(angles + j * 32),
        sin = load<f64>(angles + j * 32, 8);
      const real = load<f64>(p, 24),
        imaginary = load<f64>(p, 8);
      store<f64>(y + j * 16, j === 0 ? 0 : scale * (load<f64>(p, 16) + real * cos - imaginary * sin));
      store<f64>(y + j * 16, scale * (load<f64>(p) + real * sin + imaginary * cos), 8);
    }
  }
}
