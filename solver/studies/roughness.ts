// What a formula's functions say about its smoothness.
import { IF } from '../formula/arithmetic';
import { ABS, CEIL, DELTA, FLOOR, MAX, MIN, MOD, SIGN } from '../formula/elementary';
import { type Expression, nodesOf, type NumericFunction } from '../formula/expression';
import { AT_LEAST, AT_MOST, GREATER, LESS } from '../formula/logic';
import { RANDOM } from '../formula/random';
import type { Problem } from '../problem/problem';
import { allCoefficients } from '../problem/properties';

function applies(expression: Expression, functions: readonly NumericFunction[]): boolean {
  return nodesOf(expression).some((node) => node.kind === 'application' && functions.includes(node.fn));
}

export function hasRandomData(problem: Problem): boolean {
  const data = problem.components.flatMap(({ initial, source, reaction }) => [initial ?? source, source, reaction]);
  return [...data.map(({ expression }) => expression), ...allCoefficients(problem)].some((own) =>
    applies(own, [RANDOM]),
  );
}

/** delta and random are other functions on each grid. */
export const dependsOnGrid = (expression: Expression): boolean => applies(expression, [DELTA, RANDOM]);

export const mayBeRough = (expression: Expression): boolean =>
  applies(expression, [DELTA, RANDOM, IF, ABS, SIGN, MIN, MAX, FLOOR, CEIL, MOD, LESS, AT_MOST, GREATER, AT_LEAST]);
