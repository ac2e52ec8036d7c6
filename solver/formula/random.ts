import { type NumericFunction, ZERO } from './expression';

const number = new Float64Array(1);
const words = new Uint32Array(number.buffer);

/** The finalizer of MurmurHash3 (Appleby), in which every input bit affects every output bit. */
function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/**
 * random(seed, stream, x, y, z): a hash onto [0, 1). Being a function of the point, it gives the same field
 * for any thread count and order of evaluation, and at the nodes that two grids share.
 */
export const RANDOM: NumericFunction = {
  name: 'random',
  evaluate(...args) {
    let state = 0x9e3779b9;
    for (const arg of args) {
      number[0] = arg + 0;
      state = scramble(scramble(state ^ words[0]) + words[1] + 0x9e3779b9);
    }
    return (state >>> 0) / 2 ** 32;
  },
  partial: (index) => (index < 2 ? ZERO : undefined),
};
