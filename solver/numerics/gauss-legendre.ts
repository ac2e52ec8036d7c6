import { indices } from './arrays';

export interface QuadraturePoint {
  readonly at: number;
  readonly weight: number;
}

const NEWTON_STEPS = 8;

/** The Gauss rule on [0, 1], exact up to degree 2 count - 1. */
export function gaussLegendre(count: number): QuadraturePoint[] {
  return indices(count).map((k) => {
    let [z, slope] = [-Math.cos((Math.PI * (k + 0.75)) / (count + 0.5)), 1];
    for (let step = 0; step < NEWTON_STEPS; step++) {
      let [value, below] = [z, 1];
      for (let n = 1; n < count; n++) [value, below] = [((2 * n + 1) * z * value - n * below) / (n + 1), value];
      slope = (count * (z * value - below)) / (z * z - 1);
      z -= value / slope;
    }
    return { at: (1 + z) / 2, weight: 1 / ((1 - z * z) * slope * slope) };
  });
}
