// Newton's method on the stages: simplified and accelerated for an ordinary step, damped and full for an opening one.
import { Anderson } from '../../nonlinear/anderson';
import { addToRow } from '../../numerics/dense';
import { RunFailure } from '../../text/findings';
import type { StageEquations } from './stage-equations';

/** In the system's measure. The iteration aims at `target`, and settles for `enough` where rounding stops it. */
export interface NewtonGoal {
  readonly target: number;
  readonly enough: number;
}

/** With `depth` earlier iterates, and failing after `patience` iterations without gain or `most` in all. */
const WITH_EXACT_SOLVES = { depth: 6, patience: 2, most: 14 };
const WITH_INEXACT_SOLVES = { depth: 60, patience: 15, most: 300 };
/** An iteration that contracts this well gains nothing from acceleration. */
const FAST = 0.02;
/** A direct solve is checked by a second iteration after this many steps, or this change in their length. */
const UNCHECKED_STEPS = 12;
const UNCHECKED_RATIO = 30;
const MOST_LINEARIZATIONS = 60;
const LEAST_DAMPING = 1e-9;

export class StageNewton {
  /** Of the last solve. */
  iterations = 0;
  /** Why the last solve failed, if it was for a formula without a value. */
  failure?: RunFailure;
  private anderson?: { accelerator: Anderson; depth: number };
  /** The share of its correction that a direct solve left behind, when that was last measured. */
  private check = { leftOver: 1, length: NaN, stepsAgo: 0 };
  private readonly reference: Float64Array;

  constructor(
    private readonly equations: StageEquations,
    private readonly checkpoint: () => void,
  ) {
    this.reference = new Float64Array(equations.system.size);
  }

  /** From the present increments. False if it fails. */
  solve(goal: NewtonGoal, refresh: boolean): boolean {
    [this.iterations, this.failure] = [0, undefined];
    return this.correct(refresh) && this.iterate(goal) && this.finish();
  }

  /** For increments that may be far from the solution (Deuflhard's natural monotonicity test). */
  solveDamped(goal: NewtonGoal): boolean {
    const { increments, correction, system } = this.equations;
    if (system.isLinear) return this.solve(goal, true);
    [this.iterations, this.failure] = [0, undefined];
    for (let round = 0; round < MOST_LINEARIZATIONS; round++) {
      if (!this.correct(true)) return false;
      const [from, direction] = [increments.all.slice(), correction.all.slice()];
      const size = this.sizeOfCorrection();
      let damping = 1;
      for (; size > goal.enough && damping >= LEAST_DAMPING; damping /= 4) {
        increments.all.set(from);
        addToRow(increments.all, damping, direction);
        if (this.correct(false) && this.sizeAgainstReference() <= (1 - damping / 4) * size) break;
      }
      const isStuck = damping < LEAST_DAMPING;
      if (damping < 1 && !isStuck && this.equations.hasExactSolvers) continue;
      // An approximate solver may give no direction of descent, and the accelerated iteration still converge.
      if (isStuck) increments.all.set(from);
      from.set(increments.all);
      if ((!isStuck || this.correct(false)) && this.iterate(goal)) return this.finish();
      if (isStuck || size <= goal.enough) return false;
      increments.all.set(from);
    }
    return false;
  }

  /** Goes on from a correction that has been found but not applied. */
  private iterate({ target, enough }: NewtonGoal): boolean {
    const { increments, correction, hasExactSolvers, system } = this.equations;
    const { depth, patience, most } = hasExactSolvers ? WITH_EXACT_SOLVES : WITH_INEXACT_SOLVES;
    if (this.anderson?.depth !== depth)
      this.anderson = { accelerator: new Anderson(increments.all.length, depth), depth };
    const { accelerator } = this.anderson;
    accelerator.reset();
    const first = this.sizeOfCorrection();
    const isDirect = this.isDirect();
    if (first * (isDirect ? this.trustedLeftOver() : hasExactSolvers ? 10 : 100) <= target) return this.applied();
    let [size, best, idle, contraction] = [first, first, 0, 0];
    // Where factorizations are dear, more iterations are cheaper than a shorter step.
    for (let count = 1; count < most + Math.min(most, system.factorizationCost); count++) {
      if (!Number.isFinite(size)) return false;
      accelerator.next(increments.all, correction.all);
      if (!this.correct(false)) return false;
      const previous = size;
      size = this.sizeOfCorrection();
      if (isDirect && count === 1)
        this.check = { leftOver: size / first, length: this.equations.step.length, stepsAgo: 0 };
      // The last correction is applied plainly, so the worst ratio counts and not the accelerated one.
      contraction = Math.min(0.9, Math.max(contraction, size / previous));
      const leftOver = Math.max(contraction / (1 - contraction), hasExactSolvers ? 0 : 1);
      if (leftOver * size <= target) return this.applied();
      if (contraction < FAST && hasExactSolvers) accelerator.reset();
      if (size < 0.8 * best) [best, idle] = [size, 0];
      else if (++idle >= patience) break;
    }
    return size <= enough && this.applied();
  }

  private isDirect(): boolean {
    return this.equations.isDirect && this.equations.isFactorizedForStep;
  }

  /** Factorizations on graded meshes lose digits, so what they leave is measured, and taken with a margin. */
  private trustedLeftOver(): number {
    const { leftOver, length } = this.check;
    const ratio = this.equations.step.length / length;
    const isRecent = ++this.check.stepsAgo <= UNCHECKED_STEPS && Math.max(ratio, 1 / ratio) < UNCHECKED_RATIO;
    return isRecent ? Math.min(1, UNCHECKED_RATIO * leftOver + 1e-9) : 1;
  }

  private applied(): true {
    addToRow(this.equations.increments.all, 1, this.equations.correction.all);
    return true;
  }

  /** Against the corrected end of the step, where a field that starts from zero has a scale. */
  private sizeOfCorrection(): number {
    this.reference.set(this.equations.increments.last);
    addToRow(this.reference, 1, this.equations.correction.last);
    return this.sizeAgainstReference();
  }

  /** A measure may cost as much as a residual, and an early stage with the last one tells enough. */
  private sizeAgainstReference(): number {
    const { system, correction, tableau } = this.equations;
    const atEnd = system.measure(correction.last, this.reference);
    const size = Math.max(atEnd, system.measure(correction.at[tableau.middle >> 1], this.reference));
    return correction.last.every(Number.isFinite) ? size : NaN;
  }

  private correct(refresh: boolean): boolean {
    this.checkpoint();
    const { counts } = this.equations;
    counts.mostIterations = Math.max(counts.mostIterations, ++this.iterations);
    return this.hasValue(() => this.equations.correct(refresh));
  }

  private finish(): boolean {
    this.failure = undefined;
    return this.hasValue(() => this.equations.setStages());
  }

  private hasValue(evaluate: () => void): boolean {
    try {
      evaluate();
      return true;
    } catch (error) {
      if (!(error instanceof RunFailure)) throw error;
      this.failure = error;
      return false;
    }
  }
}
