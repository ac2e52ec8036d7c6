// How fast the terms without a derivative can make a small disturbance grow.
import { add, call, divide, multiply, negate } from '../../../formula/arithmetic';
import { MAX, SQRT } from '../../../formula/elementary';
import { type Expression, isZero, ZERO } from '../../../formula/expression';
import { differentiate } from '../../../formula/transform';
import { indices } from '../../../numerics/arrays';
import type { Row } from './rows';
import type { WeakForm } from './weak-form';

/** For each unknown, a bound on the growth that it and each partner cause together, per unit of its time term. */
export function growthRates(rows: readonly Row[], names: readonly string[]): Expression[] {
  const inertia = rows.map((row) => row.inertia());
  const gain = (row: number, column: number) =>
    !isZero(inertia[row]) ? negate(divide(differentiate(rows[row].value, names[column]), inertia[row])) : ZERO;
  return rows.map((_, own) => {
    const partners = indices(rows.length).filter((other) => other !== own);
    const shared = partners.map((other) => call(SQRT, call(MAX, ZERO, multiply(gain(own, other), gain(other, own)))));
    return add(gain(own, own), ...shared);
  });
}

export function mayGrow({ unknowns }: WeakForm): boolean {
  return unknowns.some(({ growth }) => growth.kind !== 'constant' || growth.value > 0);
}
