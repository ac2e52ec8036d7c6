// The functions that a formula may call. Name resolution, completion and hover all read this table.
import { call, choose, divide, LOG } from './arithmetic';
import * as real from './elementary';
import { type Expression, type NumericFunction, ONE } from './expression';

export interface FunctionEntry {
  readonly name: string;
  /** The accepted argument lists. A last name '...' repeats the one before it. */
  readonly signatures: readonly (readonly string[])[];
  readonly summary: string;
  /** Absent for `sum` and `random`, which name resolution writes out itself. */
  readonly build?: (args: readonly Expression[]) => Expression;
}

function entry(fn: NumericFunction, summary: string, parameters = ['x']): FunctionEntry {
  return { name: fn.name, signatures: [parameters], summary, build: (args) => call(fn, ...args) };
}

function reciprocal(name: string, fn: NumericFunction): FunctionEntry {
  return { name, signatures: [['x']], summary: `1/${fn.name}(x).`, build: ([x]) => divide(ONE, call(fn, x)) };
}

function extreme(fn: NumericFunction, summary: string): FunctionEntry {
  return { ...entry(fn, summary, ['a', 'b', '...']), build: (args) => args.reduce((a, b) => call(fn, a, b)) };
}

export const FUNCTIONS: readonly FunctionEntry[] = [
  {
    name: 'if',
    signatures: [['condition', 'a', 'b']],
    summary: 'a where the condition holds, b elsewhere.',
    build: ([condition, a, b]) => choose(condition, a, b),
  },
  {
    name: 'sum',
    signatures: [['k', 'from', 'to', 'formula']],
    summary: 'The sum of the formula over whole k, both ends included.',
  },
  {
    name: 'random',
    signatures: [[]],
    summary: 'Uniform on [0, 1), independent at each point; repeatable through output.seed.',
  },
  entry(real.DELTA, 'A unit point mass where its argument is zero, as in delta(x - 0.3).'),
  entry(real.EXP, 'The exponential.'),
  entry(LOG, 'The natural logarithm.'),
  entry(real.LOG10, 'The logarithm to base 10.'),
  entry(real.LOG2, 'The logarithm to base 2.'),
  entry(real.SQRT, 'The square root.'),
  entry(real.CBRT, 'The real cube root.'),
  entry(real.SIN, 'The sine, of an angle in radians.'),
  entry(real.COS, 'The cosine, of an angle in radians.'),
  entry(real.TAN, 'The tangent, of an angle in radians.'),
  reciprocal('sec', real.COS),
  reciprocal('csc', real.SIN),
  reciprocal('cot', real.TAN),
  entry(real.ASIN, 'The inverse sine.'),
  entry(real.ACOS, 'The inverse cosine.'),
  entry(real.ATAN, 'The inverse tangent.'),
  entry(real.ATAN2, 'The angle of the point (x, y), in (-pi, pi].', ['y', 'x']),
  entry(real.SINH, 'The hyperbolic sine.'),
  entry(real.COSH, 'The hyperbolic cosine.'),
  entry(real.TANH, 'The hyperbolic tangent.'),
  entry(real.SECH, '1/cosh(x).'),
  reciprocal('csch', real.SINH),
  reciprocal('coth', real.TANH),
  entry(real.ASINH, 'The inverse hyperbolic sine.'),
  entry(real.ACOSH, 'The inverse hyperbolic cosine.'),
  entry(real.ATANH, 'The inverse hyperbolic tangent.'),
  entry(real.ABS, 'The absolute value, or the modulus of a complex number.'),
  entry(real.REAL_PART, 'The real part.', ['z']),
  entry(real.IMAGINARY_PART, 'The imaginary part.', ['z']),
  entry(real.CONJUGATE, 'The complex conjugate.', ['z']),
  extreme(real.MIN, 'The smallest of the arguments.'),
  extreme(real.MAX, 'The largest of the arguments.'),
  entry(real.SIGN, '-1, 0 or 1.'),
  entry(real.FLOOR, 'The largest whole number not above x.'),
  entry(real.CEIL, 'The smallest whole number not below x.'),
  entry(real.MOD, 'a - b*floor(a/b).', ['a', 'b']),
  entry(real.GAMMA, 'The gamma function.'),
  entry(real.BINOM, 'The binomial coefficient, for real n and k too.', ['n', 'k']),
  entry(real.ERF, 'The error function.'),
  entry(real.ERFC, '1 - erf(x).'),
  entry(real.ERFCX, 'exp(x^2)*erfc(x), without overflow.'),
  {
    name: real.MITTAG_LEFFLER.name,
    signatures: [
      ['a', 'z'],
      ['a', 'b', 'z'],
    ],
    summary: 'The sum over k >= 0 of z^k/gamma(a*k + b), for a > 0 and real z. Without b, b = 1.',
    build: (args) => call(real.MITTAG_LEFFLER, ...(args.length === 2 ? [args[0], ONE, args[1]] : args)),
  },
];

/** What MATLAB and NumPy call the same functions. */
const ALIASES = new Map(
  Object.entries({
    ln: 'log',
    arcsin: 'asin',
    arccos: 'acos',
    arctan: 'atan',
    arctan2: 'atan2',
    arcsinh: 'asinh',
    arccosh: 'acosh',
    arctanh: 'atanh',
    real: 're',
    imag: 'im',
    minimum: 'min',
    maximum: 'max',
    where: 'if',
    nchoosek: 'binom',
    binomial: 'binom',
    Γ: 'gamma',
  }),
);

export function findFunction(name: string): FunctionEntry | undefined {
  const plain = ALIASES.get(name) ?? name;
  return FUNCTIONS.find((candidate) => candidate.name === plain);
}
