// The real functions of the formula language, each with its derivative.
import { mittagLeffler } from '../numerics/mittag-leffler';
import { binomial, digamma, erf, erfc, erfcx, gamma } from '../numerics/special-functions';
import { add, call, divide, multiply, negate, power, scaled, square, subtract } from './arithmetic';
import { constant, type Expression, type NumericFunction, ONE, ZERO } from './expression';
import { AT_LEAST, AT_MOST, GREATER, LESS } from './logic';

function unary(name: string, evaluate: (x: number) => number, slope?: (x: Expression) => Expression): NumericFunction {
  return { name, evaluate, partial: (_, [x]) => slope?.(x) };
}

/** A function that JavaScript's Math has under the same name and that costs no more than a product. */
function cheap(fn: NumericFunction): NumericFunction {
  return { ...fn, inline: (...args) => `Math.${fn.name}(${args.join(', ')})` };
}

const inverse = (x: Expression) => divide(ONE, x);
const inverseRoot = (x: Expression) => inverse(call(SQRT, x));
const errorSlope = (x: Expression) => scaled(2 / Math.sqrt(Math.PI), call(EXP, negate(square(x))));

export const EXP: NumericFunction = unary('exp', Math.exp, (x) => call(EXP, x));
export const SQRT: NumericFunction = cheap(unary('sqrt', Math.sqrt, (x) => scaled(0.5, inverseRoot(x))));
export const CBRT = unary('cbrt', Math.cbrt, (x) => scaled(1 / 3, power(square(x), constant(-1 / 3))));
export const LOG10 = unary('log10', Math.log10, (x) => scaled(Math.LOG10E, inverse(x)));
export const LOG2 = unary('log2', Math.log2, (x) => scaled(Math.LOG2E, inverse(x)));

export const SIN: NumericFunction = unary('sin', Math.sin, (x) => call(COS, x));
export const COS: NumericFunction = unary('cos', Math.cos, (x) => negate(call(SIN, x)));
export const TAN = unary('tan', Math.tan, (x) => inverse(square(call(COS, x))));
export const ASIN = unary('asin', Math.asin, (x) => inverseRoot(subtract(ONE, square(x))));
export const ACOS = unary('acos', Math.acos, (x) => negate(inverseRoot(subtract(ONE, square(x)))));
export const ATAN = unary('atan', Math.atan, (x) => inverse(add(ONE, square(x))));
export const ATAN2: NumericFunction = {
  name: 'atan2',
  evaluate: Math.atan2,
  partial: (index, [y, x]) => divide(index === 0 ? x : negate(y), add(square(x), square(y))),
};

export const SINH: NumericFunction = unary('sinh', Math.sinh, (x) => call(COSH, x));
export const COSH: NumericFunction = unary('cosh', Math.cosh, (x) => call(SINH, x));
export const TANH: NumericFunction = unary('tanh', Math.tanh, (x) => square(call(SECH, x)));
export const SECH: NumericFunction = unary(
  'sech',
  (x) => 1 / Math.cosh(x),
  (x) => negate(multiply(call(SECH, x), call(TANH, x))),
);
export const ASINH = unary('asinh', Math.asinh, (x) => inverseRoot(add(square(x), ONE)));
export const ACOSH = unary('acosh', Math.acosh, (x) => inverseRoot(subtract(square(x), ONE)));
export const ATANH = unary('atanh', Math.atanh, (x) => inverse(subtract(ONE, square(x))));

export const SIGN = cheap(unary('sign', Math.sign, () => ZERO));
export const FLOOR = cheap(unary('floor', Math.floor, () => ZERO));
export const CEIL = cheap(unary('ceil', Math.ceil, () => ZERO));
export const ABS = cheap(unary('abs', Math.abs, (x) => call(SIGN, x)));
export const MIN = cheap({
  name: 'min',
  evaluate: Math.min,
  partial: (index, args) => call(index === 0 ? AT_MOST : GREATER, ...args),
});
export const MAX = cheap({
  name: 'max',
  evaluate: Math.max,
  partial: (index, args) => call(index === 0 ? AT_LEAST : LESS, ...args),
});
export const MOD: NumericFunction = {
  name: 'mod',
  evaluate: (a, b) => a - b * Math.floor(a / b),
  partial: (index, [a, b]) => (index === 0 ? ONE : negate(call(FLOOR, divide(a, b)))),
};

const DIGAMMA = unary('digamma', digamma);
export const GAMMA: NumericFunction = unary('gamma', gamma, (x) => multiply(call(GAMMA, x), call(DIGAMMA, x)));
export const BINOM: NumericFunction = { name: 'binom', evaluate: binomial };
export const ERF = unary('erf', erf, errorSlope);
export const ERFC = unary('erfc', erfc, (x) => negate(errorSlope(x)));
export const ERFCX: NumericFunction = unary('erfcx', erfcx, (x) =>
  scaled(2, subtract(multiply(x, call(ERFCX, x)), constant(1 / Math.sqrt(Math.PI)))),
);
export const MITTAG_LEFFLER: NumericFunction = {
  name: 'mittag_leffler',
  evaluate: mittagLeffler,
  partial(index, [a, b, z]) {
    if (index !== 2) return undefined;
    // This form of the derivative has no division by z.
    const shifted = (shift: Expression) => call(MITTAG_LEFFLER, a, add(a, shift), z);
    return divide(add(shifted(subtract(b, ONE)), multiply(subtract(ONE, b), shifted(b))), a);
  },
};

// These describe real arguments; splitComplex rewrites them for complex ones.
export const REAL_PART = unary(
  're',
  (x) => x,
  () => ONE,
);
export const IMAGINARY_PART = unary(
  'im',
  () => 0,
  () => ZERO,
);
export const CONJUGATE = unary(
  'conj',
  (x) => x,
  () => ONE,
);

/** A point mass has no values; a discretization replaces it before it compiles a formula. */
export const DELTA = unary('delta', (x) => (x === 0 ? Infinity : 0));
