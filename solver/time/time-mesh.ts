import type { Grid } from '../method/part';
import type { Interval } from '../problem/problem';

export class TimeMesh {
  readonly steps: number;

  constructor(
    private readonly interval: Interval,
    private readonly grid: Grid,
  ) {
    this.steps = grid.steps;
  }

  get isUniform(): boolean {
    return this.grid.grading === 1;
  }

  /** The time of level n. */
  time(n: number): number {
    return n === this.steps ? this.interval.max : this.interval.min + this.elapsed(n);
  }

  /** A later time, which rounding does not carry past the end: formulas may have no value there. */
  after(from: number, duration: number): number {
    return Math.min(from + duration, this.interval.max);
  }

  /** The time from the start to level n, without the rounding of a start far from zero. */
  elapsed(n: number): number {
    return (this.interval.max - this.interval.min) * (n / this.steps) ** this.grid.grading;
  }

  /** From level n to n + 1. On a uniform mesh it is the same number every time, so matrices can be kept. */
  step(n: number): number {
    return this.isUniform
      ? (this.interval.max - this.interval.min) / this.steps
      : this.elapsed(n + 1) - this.elapsed(n);
  }
}
