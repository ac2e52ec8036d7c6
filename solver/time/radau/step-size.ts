// The length of the next step, and whether it gets new factorizations. Old ones are kept until the iterations that
// they have wasted, through a stale Jacobian or a step that could be longer, would have paid for new ones.
import { SAME_LENGTH, type StageEquations } from './stage-equations';

const SAFETY = 0.85;
const LEAST_FACTOR = 0.1;
const MOST_FACTOR = 8;
/** After an opening, a smooth solution gives no error to speak of, and the step may grow this much at once. */
const LEAP = 64;
const AFTER_FAILURE = 0.4;
/** A length at which Newton's method failed is approached again by this factor for each step. */
const RECOVERY = 1.25;
/** These two halve the rejections on oscillations and on the way to a blow-up. */
const TREND = 0.8;
const WARY_STEPS = 20;
/** A step that should shrink by less than this still passed with a margin, and is kept. */
const SLIGHT = 0.93;
/** Factorizations for a length this far off still contract well, at about this many more iterations. */
const MISMATCH = 0.2;
const MISMATCH_ITERATIONS = 4;

export class StepSize {
  /** The length that the next step should have. */
  length = 0;
  private ceiling = Infinity;
  private sinceRejection = Infinity;
  /** The length that the last step's estimate asked for. */
  private ideal = 0;
  /** The sum of the steps since the last jump. */
  private age = 0;
  private wasted = Infinity;
  private freshIterations = 0;

  restart(length: number): void {
    [this.length, this.ideal, this.age] = [length, 0, 0];
    this.ceiling = this.sinceRejection = this.wasted = Infinity;
  }

  /** The end of the next step. Equal steps up to the stop need no new factorizations to land on it. */
  endOfStep(t: number, stop: number): number {
    const count = Math.ceil((stop - t) / this.length - 0.05);
    return count <= 1 ? stop : t + (stop - t) / count;
  }

  needsFactorization({ factorizedLength, isDirect, system }: StageEquations, length: number): boolean {
    const mismatch = Math.abs(length / factorizedLength - 1);
    if (!(mismatch < MISMATCH)) return true;
    if (mismatch > SAME_LENGTH) return this.wasted + MISMATCH_ITERATIONS >= system.factorizationCost;
    return (this.wasted === Infinity || !isDirect) && this.wasted >= system.factorizationCost;
  }

  solved(iterations: number, wasFresh: boolean): void {
    if (wasFresh) [this.wasted, this.freshIterations] = [0, Math.max(2, iterations)];
    else this.wasted += Math.max(0, iterations - this.freshIterations);
  }

  failed(length: number, wasFresh: boolean): void {
    this.wasted = Infinity;
    if (wasFresh) [this.length, this.ceiling] = [AFTER_FAILURE * length, AFTER_FAILURE * length];
  }

  rejected(length: number, factor: number): void {
    this.length = length * Math.max(LEAST_FACTOR, Math.min(SAFETY, factor));
    this.sinceRejection = 0;
  }

  /** The estimate's factor, with its trend carried forward (Gustafsson), and distrusted where it has misled of late. */
  private smoothed(length: number, factor: number, cost: number): number {
    const isTight = factor < (cost > MISMATCH_ITERATIONS ? SLIGHT : 1.5);
    const change = (length * factor) / this.ideal;
    // After a rough start the solution slows down as it ages, and so the ideal length may go on rising with the age.
    const ageing = this.sinceRejection > WARY_STEPS && this.age > 0 ? 1 + length / this.age : 1;
    const trend = isTight ? Math.max(0.5, Math.min(1, change) ** TREND) : Math.max(1, Math.min(change || 1, ageing, 2));
    this.age += length;
    this.ideal = length * factor;
    const expected = trend * factor;
    return this.sinceRejection < WARY_STEPS && expected > 1 && expected < 2.5 ? Math.cbrt(expected) : expected;
  }

  accepted(length: number, estimatedFactor: number, iterations: number, cost: number): void {
    const factor = this.smoothed(length, estimatedFactor, cost);
    const most = this.sinceRejection++ === 0 ? 1 : factor > LEAP ? LEAP : MOST_FACTOR;
    this.ceiling *= RECOVERY;
    // A step that a stop cut short says little against the length that was wanted.
    const wanted = Math.min(
      length * Math.max(LEAST_FACTOR, factor),
      Math.max(most * length, this.length),
      this.ceiling,
    );
    const ratio = wanted / length;
    // The rest of a step costs about one iteration.
    const wasCut = length < SLIGHT * this.length;
    if (!wasCut) this.wasted += Math.max(0, ratio - 1) * (iterations + 1);
    if (ratio < SLIGHT) this.wasted = Infinity;
    // Where a change is dear, a step that must shrink does so by enough to last.
    const margin = ratio < 1 && cost > MISMATCH_ITERATIONS ? SAFETY : 1;
    this.length = this.wasted < cost && !wasCut ? length : margin * wanted;
  }
}
