import { addScaled, combine } from '../../kernels/vectors';
import type { Vector } from '../../kernels/workspace';
import type { DiscreteSystem } from '../../space/system';
import { FORGOTTEN } from './weights';

/** A vector, and how much of it goes to the mode of each rate. */
export type Gain = readonly [Vector, (rate: number) => number];

/** The past as one fading vector for each rate. Their number grows with the logarithm of the steps only. */
export class History {
  private readonly modes: Vector[] = [];

  constructor(
    private readonly system: DiscreteSystem,
    private readonly rates: Float64Array,
  ) {}

  /**
   * Lets every mode fade for a time, and then adds to it. A mode that is gone within `horizon` is dropped for good,
   * since steps never shrink.
   */
  advance(elapsed: number, horizon: number, ...gains: Gain[]): void {
    const { modes, rates } = this;
    let count = rates.length;
    while (count > 0 && rates[count - 1] * horizon > FORGOTTEN) count--;
    modes.splice(count);
    for (let k = 0; k < count; k++) {
      const mode = (modes[k] ??= this.system.newState());
      for (let j = 0; j < gains.length; j++)
        combine(mode, gains[j][1](rates[k]), gains[j][0], j === 0 ? Math.exp(-rates[k] * elapsed) : 1);
    }
  }

  /** out += the sum of weight * factor(rate) * mode */
  addTo(out: Vector, weights: Float64Array, factor: (rate: number) => number = () => 1): void {
    this.modes.forEach((mode, k) => weights[k] !== 0 && addScaled(out, weights[k] * factor(this.rates[k]), mode));
  }
}
