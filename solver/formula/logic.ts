// Comparisons and connectives give 1 or 0. A NaN passes through, so that a condition never hides a bad value.
import { type NumericFunction, ZERO } from './expression';

function test(
  name: string,
  holds: (a: number, b: number) => boolean,
  code: (a: string, b: string) => string,
): NumericFunction {
  return {
    name,
    evaluate: (a, b) => (Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(holds(a, b))),
    inline: (a, b) => `${a} !== ${a} || ${b} !== ${b} ? NaN : ${code(a, b)} ? 1 : 0`,
    partial: () => ZERO,
  };
}

export const LESS = test(
  '<',
  (a, b) => a < b,
  (a, b) => `${a} < ${b}`,
);
export const AT_MOST = test(
  '<=',
  (a, b) => a <= b,
  (a, b) => `${a} <= ${b}`,
);
export const GREATER = test(
  '>',
  (a, b) => a > b,
  (a, b) => `${a} > ${b}`,
);
export const AT_LEAST = test(
  '>=',
  (a, b) => a >= b,
  (a, b) => `${a} >= ${b}`,
);
export const EQUAL = test(
  '==',
  (a, b) => a === b,
  (a, b) => `${a} === ${b}`,
);
export const UNEQUAL = test(
  '!=',
  (a, b) => a !== b,
  (a, b) => `${a} !== ${b}`,
);

// The left side decides first, so `x > 0 and log(x) < 1` is 0 at x = -1.
export const AND: NumericFunction = {
  name: 'and',
  evaluate: (a, b) => (a === 0 ? 0 : Math.abs(Math.sign(a) * Math.sign(b))),
  inline: (a, b) => `${a} === 0 ? 0 : Math.abs(Math.sign(${a}) * Math.sign(${b}))`,
  partial: () => ZERO,
};
export const OR: NumericFunction = {
  name: 'or',
  evaluate: (a, b) => Math.abs(Math.sign(a === 0 ? b : a)),
  inline: (a, b) => `Math.abs(Math.sign(${a} === 0 ? ${b} : ${a}))`,
  partial: () => ZERO,
};
export const NOT: NumericFunction = {
  name: 'not',
  evaluate: (a) => 1 - Math.abs(Math.sign(a)),
  inline: (a) => `1 - Math.abs(Math.sign(${a}))`,
  partial: () => ZERO,
};
