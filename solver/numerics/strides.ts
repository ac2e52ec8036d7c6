/** One for each axis. Their multiples, modulo 1, fill a box evenly and never repeat. */
export const STRIDES = [(Math.sqrt(5) - 1) / 2, Math.SQRT2 - 1, Math.sqrt(3) - 1, Math.sqrt(7) - 2];
