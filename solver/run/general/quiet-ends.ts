// How large the solution gets near each end of a single axis. The error that a singular end leaves is in proportion to
// that, so the next run needs less grading at an end that a pulse has hardly reached.
import { type Extremes, extremesOf } from '../../numerics/arrays';
import type { WeakSystem } from '../../space/general/system/weak-system';

/** For the lower and the upper end: the largest share of its scale that a field has had there, with a margin. At most 1. */
export type Loudness = readonly [number, number];

export const LOUD: Loudness = [1, 1];

/** The share of the axis that counts as near an end. A singular solution has most of its size at this distance. */
const NEAR = 1 / 8;
const MARGIN = 10;

export class EndWatch {
  private readonly largest = [0, 0];

  /** Only in time and on one axis, and not where a reaction may magnify a small value. */
  constructor(private readonly mayBeQuiet: boolean) {}

  get loudness(): Loudness {
    const [lower, upper] = this.largest.map((share) => Math.min(1, MARGIN * share));
    return this.mayBeQuiet ? [lower, upper] : LOUD;
  }

  observe(system: WeakSystem, state: Float64Array, extremes: readonly Extremes[]): void {
    const { largest } = this;
    if (!this.mayBeQuiet || largest.every((share) => MARGIN * share >= 1)) return;
    const { points, mesh } = system.space.axes[0];
    const { min, max } = mesh.axis;
    const lower = points.findIndex((x) => x > min + NEAR * (max - min)) + 1;
    const upper = points.findLastIndex((x) => x < max - NEAR * (max - min));
    system.scales.at(extremes).forEach((scale, unknown) => {
      const values = system.valuesOf(state, unknown);
      [values.subarray(0, lower), values.subarray(upper)].forEach((near, end) => {
        const [least, most] = extremesOf(near);
        largest[end] = Math.max(largest[end], -least / scale, most / scale);
      });
    });
  }
}
