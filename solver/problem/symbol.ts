import type { SpatialOperator } from './problem';

/** The factor by which an operator multiplies exp(i k.x) on the whole space. */
export function exactSymbol(operator: SpatialOperator, wavenumbers: readonly number[]): [re: number, im: number] {
  if (operator.kind === 'identity') return [1, 0];
  if (!('axis' in operator)) return [Math.hypot(...wavenumbers) ** operator.order, 0];
  const { kind, order, axis, tempering: lambda = 0 } = operator;
  const k = kind === 'right' ? -wavenumbers[axis] : wavenumbers[axis];
  if (kind === 'advection') return [0, k];
  if (kind === 'riesz') return [-(Math.abs(k) ** order), 0];
  // (lambda + ik)^a - lambda^a - a lambda^(a-1) ik
  const [size, angle] = [Math.hypot(lambda, k) ** order, order * Math.atan2(k, lambda)];
  return [
    size * Math.cos(angle) - lambda ** order,
    size * Math.sin(angle) - (lambda > 0 ? order * lambda ** (order - 1) * k : 0),
  ];
}
