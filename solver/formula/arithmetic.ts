// Constructors that simplify as they build, so that a vanishing derivative or imaginary part is seen to be zero.
import {
  application,
  constant,
  type Expression,
  isConstant,
  isZero,
  type NumericFunction,
  ONE,
  ZERO,
} from './expression';

export const ADD: NumericFunction = {
  name: '+',
  evaluate: (a, b) => a + b,
  inline: (a, b) => `${a} + ${b}`,
  partial: () => ONE,
};
export const SUBTRACT: NumericFunction = {
  name: '-',
  evaluate: (a, b) => a - b,
  inline: (a, b) => `${a} - ${b}`,
  partial: (index) => constant(index === 0 ? 1 : -1),
};
export const NEGATE: NumericFunction = {
  name: 'negate',
  evaluate: (a) => -a,
  inline: (a) => `-${a}`,
  partial: () => constant(-1),
};
export const MULTIPLY: NumericFunction = {
  name: '*',
  evaluate: (a, b) => a * b,
  inline: (a, b) => `${a} * ${b}`,
  partial: (index, args) => args[1 - index],
};
export const DIVIDE: NumericFunction = {
  name: '/',
  evaluate: (a, b) => a / b,
  inline: (a, b) => `${a} / ${b}`,
  partial: (index, [a, b]) => (index === 0 ? divide(ONE, b) : negate(divide(a, multiply(b, b)))),
};
export const POWER: NumericFunction = {
  name: '^',
  evaluate: Math.pow,
  partial: (index, [base, exponent]) =>
    index === 0
      ? multiply(exponent, power(base, subtract(exponent, ONE)))
      : multiply(power(base, exponent), call(LOG, base)),
};
export const LOG: NumericFunction = { name: 'log', evaluate: Math.log, partial: (_, [a]) => divide(ONE, a) };
export const IF: NumericFunction = {
  name: 'if',
  evaluate: (condition, a, b) => (Number.isNaN(condition) ? NaN : condition !== 0 ? a : b),
  inline: (condition, a, b) => `${condition} !== ${condition} ? NaN : ${condition} !== 0 ? ${a} : ${b}`,
};

export function call(fn: NumericFunction, ...args: Expression[]): Expression {
  if (args.every((arg) => arg.kind === 'constant')) return constant(fn.evaluate(...args.map((arg) => arg.value)));
  return simplified(fn, args) ?? application(fn, args);
}

function simplified(fn: NumericFunction, [a, b, c]: Expression[]): Expression | undefined {
  switch (fn) {
    case ADD:
      return isZero(a) ? b : isZero(b) ? a : undefined;
    case SUBTRACT:
      return isZero(b) ? a : isZero(a) ? negate(b) : undefined;
    case NEGATE:
      return argumentsOf(a, NEGATE)?.[0];
    case MULTIPLY:
      return timesSimpleConstant(a, b) ?? timesSimpleConstant(b, a);
    case DIVIDE:
      return isZero(a) ? ZERO : isZero(b) ? undefined : timesSimpleConstant(b, a);
    case POWER:
      return isZero(b) ? ONE : isConstant(b, 1) ? a : undefined;
    case IF:
      if (a.kind === 'constant' && !Number.isNaN(a.value)) return a.value !== 0 ? b : c;
      return isZero(b) && isZero(c) ? ZERO : undefined;
    default:
      return undefined;
  }
}

function timesSimpleConstant(factor: Expression, other: Expression): Expression | undefined {
  return isZero(factor) ? ZERO : isConstant(factor, 1) ? other : isConstant(factor, -1) ? negate(other) : undefined;
}

/** The node's arguments, if it applies `fn`. */
export function argumentsOf(node: Expression, fn: NumericFunction): readonly Expression[] | undefined {
  return node.kind === 'application' && node.fn === fn ? node.args : undefined;
}

export const add = (...terms: Expression[]): Expression => terms.reduce((a, b) => call(ADD, a, b), ZERO);
export const multiply = (...factors: Expression[]): Expression => factors.reduce((a, b) => call(MULTIPLY, a, b), ONE);
export const subtract = (a: Expression, b: Expression): Expression => call(SUBTRACT, a, b);
export const negate = (a: Expression): Expression => call(NEGATE, a);
export const divide = (a: Expression, b: Expression): Expression => call(DIVIDE, a, b);
export const power = (base: Expression, exponent: Expression): Expression => call(POWER, base, exponent);
export const scaled = (factor: number, a: Expression): Expression => multiply(constant(factor), a);
export const square = (a: Expression): Expression => multiply(a, a);
export const choose = (condition: Expression, a: Expression, b: Expression): Expression => call(IF, condition, a, b);
