import type { Operator } from '../linear/operator';

export type ScaledOperator = readonly [scale: number, operator: Operator];

/** Adds operators up, and returns the same object while the parts stay the same, so that solvers keep their factors. */
export function operatorSum(): (...parts: ScaledOperator[]) => Operator {
  let latest: { parts: ScaledOperator[]; sum: Operator } | undefined;
  return (...parts) => {
    const known = latest?.parts;
    if (!latest || parts.some(([scale, operator], k) => known?.[k]?.[0] !== scale || known[k][1] !== operator)) {
      const [[firstScale, first], ...rest] = parts;
      const sum = rest.reduce((total, [scale, operator]) => total.plus(scale, operator), first.times(firstScale));
      latest = { parts, sum };
    }
    return latest.sum;
  };
}
