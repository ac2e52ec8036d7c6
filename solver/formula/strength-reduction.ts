// Rewrites that make a formula cheaper on a grid without changing its value beyond rounding.
import {
  ADD,
  add,
  call,
  DIVIDE,
  divide,
  MULTIPLY,
  multiply,
  NEGATE,
  negate,
  POWER,
  square,
  SUBTRACT,
} from './arithmetic';
import { EXP, SQRT } from './elementary';
import { type Expression, ONE, walker } from './expression';
import { rewrite } from './transform';

const LONGEST_PRODUCT = 32;
const MOST_SUMMANDS_DEEP = 5;

/** Small whole and half powers become products and roots, which cost a tenth of Math.pow. */
export function powersAsProducts(expression: Expression): Expression {
  return rewrite(expression, (node) => {
    if (node.kind !== 'application' || node.fn !== POWER || node.args[1].kind !== 'constant') return undefined;
    const [base, exponent] = [node.args[0], node.args[1].value];
    const size = Math.abs(exponent);
    if (!Number.isInteger(2 * size) || size > LONGEST_PRODUCT) return undefined;
    const product = multiply(wholePower(base, Math.floor(size)), Number.isInteger(size) ? ONE : call(SQRT, base));
    return exponent < 0 ? divide(ONE, product) : product;
  });
}

function wholePower(base: Expression, exponent: number): Expression {
  if (exponent === 0) return ONE;
  return multiply(square(wholePower(base, exponent >> 1)), exponent % 2 ? base : ONE);
}

/**
 * exp(c*(a(x) + b(y))) becomes exp(c*a(x))*exp(c*b(y)), which needs no exponential per node. A factor may overflow
 * where the whole does not, so the caller keeps the original for that case; and only exponentials under sums and
 * products are rewritten, because 1/(1 + Infinity) would hide it. `dimensionsOf` gives a bit set.
 */
export function separateExponentials(expression: Expression, dimensionsOf: (node: Expression) => number): Expression {
  const isAlongOne = (node: Expression) => (dimensionsOf(node) & (dimensionsOf(node) - 1)) === 0;
  const summands = (node: Expression, depth: number): Expression[] => {
    if (node.kind !== 'application' || isAlongOne(node) || depth > MOST_SUMMANDS_DEEP) return [node];
    const [a, b] = node.args;
    const below = (arg: Expression) => summands(arg, depth + 1);
    if (node.fn === ADD) return [...below(a), ...below(b)];
    if (node.fn === SUBTRACT) return [...below(a), ...below(b).map(negate)];
    if (node.fn === NEGATE) return below(a).map(negate);
    if (node.fn === MULTIPLY && dimensionsOf(a) === 0) return below(b).map((term) => multiply(a, term));
    const isScaled = (node.fn === MULTIPLY || node.fn === DIVIDE) && dimensionsOf(b) === 0;
    return isScaled ? below(a).map((term) => call(node.fn, term, b)) : [node];
  };
  return walker<Expression>((node, walk) => {
    if (node.kind !== 'application' || isAlongOne(node)) return node;
    if ([ADD, SUBTRACT, NEGATE, MULTIPLY, DIVIDE].includes(node.fn)) {
      const args = node.args.map((arg, k) => (node.fn === DIVIDE && k === 1 ? arg : walk(arg)));
      return args.every((arg, k) => arg === node.args[k]) ? node : call(node.fn, ...args);
    }
    const terms = node.fn === EXP ? summands(node.args[0], 0) : [node];
    if (!terms.every(isAlongOne)) return node;
    const dimensions = [...new Set(terms.map(dimensionsOf))];
    return multiply(...dimensions.map((own) => call(EXP, add(...terms.filter((term) => dimensionsOf(term) === own)))));
  })(expression);
}
