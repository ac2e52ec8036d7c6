import { gaussJacobi } from './quadrature';

export interface QuadraturePoint {
  readonly at: number;
  readonly weight: number;
}

/** The Gauss rule on [0, 1], exact up to degree 2 count - 1. */
export function gaussLegendre(count: number): QuadraturePoint[] {
  const { nodes, weights } = gaussJacobi(count, 0);
  return nodes.map((at, k) => ({ at, weight: weights[k] }));
}
