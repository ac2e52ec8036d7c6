// The equations of all stages of one step. In the eigenvectors of the derivative their linearization falls apart
// into one system for each shift, of the size of the state.
import type { ImplicitSystem, ShiftedSolver } from '../../nonlinear/implicit-system';
import type { StageTerm } from './stage-term';
import { setProduct, StageVectors } from './stage-vectors';
import type { Step, Tableau } from './tableau';

export interface RadauCounts {
  accepted: number;
  rejected: number;
  iterations: number;
  /** Each shift counts, here and in `solves`. */
  factorizations: number;
  solves: number;
  /** In one step. */
  mostIterations: number;
}

/** Steps whose lengths differ by less than this share differ only by the rounding of t. */
export const SAME_LENGTH = 1e-9;

export function noCounts(): RadauCounts {
  return { accepted: 0, rejected: 0, iterations: 0, factorizations: 0, solves: 0, mostIterations: 0 };
}

export class StageEquations {
  /** The unknowns: each stage less the state at the start of the step. */
  readonly increments: StageVectors;
  /** Newton's correction to them, after `correct`. */
  readonly correction: StageVectors;
  /** The length of step that the factorizations were made for. */
  factorizedLength = NaN;
  step!: Step;
  private readonly modes: StageVectors;
  private readonly values: Float64Array[] = [];
  private readonly toNegativeModes;
  private solvers: ShiftedSolver[] = [];
  private followedSymbols = false;
  private isLinearized = false;

  constructor(
    readonly system: ImplicitSystem,
    readonly tableau: Tableau,
    private readonly terms: readonly StageTerm[],
    readonly counts: RadauCounts,
  ) {
    const vectors = () => new StageVectors(tableau.stages, system.size);
    [this.increments, this.correction, this.modes] = [vectors(), vectors(), vectors()];
    this.toNegativeModes = tableau.toModes.map((row) => row.map((entry) => -entry));
  }

  get hasExactSolvers(): boolean {
    return this.solvers.every((solver) => solver.isExact);
  }

  get isFactorizedForStep(): boolean {
    return Math.abs(this.step.length / this.factorizedLength - 1) < SAME_LENGTH;
  }

  /** Whether one correction would solve the equations, but for rounding and the length of the step. */
  get isDirect(): boolean {
    const { isLinear, hasFixedJacobian } = this.system;
    const followsSymbols = this.followedSymbols && this.terms.every((term) => term.followsSymbol);
    return isLinear && hasFixedJacobian && followsSymbols && this.hasExactSolvers;
  }

  setBase(state: Float64Array, t: number): void {
    this.system.setBase(state, t).forEach((operand, k) => this.terms[k].base.set(operand));
  }

  begin(step: Step): void {
    this.step = step;
    for (const term of this.terms) term.begin(step);
  }

  /** Brings the terms up to date with the increments. */
  setStages(): void {
    const { system, terms, increments, step } = this;
    for (let stage = 0; stage < increments.at.length; stage++) {
      const operands = system.setStage(stage, increments.at[stage], step.times[stage]);
      for (let k = 0; k < terms.length; k++) terms[k].increments.at[stage].set(operands[k]);
    }
  }

  /** Finds the correction at the present increments, with new factorizations if `refresh` is set. */
  correct(refresh: boolean): void {
    const { system, terms, values, tableau } = this;
    this.counts.iterations++;
    this.setStages();
    if (refresh) this.factorizedLength = NaN;
    const linearizes = refresh && !(this.isLinearized && system.isLinear && system.hasFixedJacobian);
    for (let stage = 0; stage < tableau.stages; stage++) {
      for (let k = 0; k < terms.length; k++) values[k] = terms[k].valueAt(stage);
      system.residual(stage, values, this.correction.at[stage]);
      if (linearizes && stage === tableau.middle) system.linearize(stage);
    }
    if (refresh) this.factorize();
    this.solveForCorrection();
  }

  /**
   * How far the stages move because the state and the terms' last values do not satisfy the equations at time t,
   * as after a change of mesh. It leaves the stages unset.
   */
  responseToDefect(t: number): StageVectors {
    const [defect, ...others] = this.correction.at;
    this.system.setStage(0, this.modes.at[0].fill(0), t);
    this.system.residual(
      0,
      this.terms.map((term) => term.lastValue),
      defect,
    );
    for (const other of others) other.set(defect);
    this.solveForCorrection();
    return this.correction;
  }

  private factorize(): void {
    const { length } = this.step;
    this.isLinearized = true;
    this.solvers = this.tableau.shifts.map(({ re, im }, slot) => {
      const s = { re: re / length, im: im / length };
      return this.system.factorize(
        slot,
        this.terms.map((term) => term.symbolAt(s)),
      );
    });
    this.counts.factorizations += this.solvers.length;
    this.factorizedLength = length;
    this.followedSymbols = this.terms.every((term) => term.followsSymbol);
  }

  /** Turns the residuals, which `correction` holds, into the correction. */
  private solveForCorrection(): void {
    const { modes, correction, tableau } = this;
    setProduct(modes, this.toNegativeModes, correction.at);
    for (let slot = 0; slot < tableau.shifts.length; slot++) {
      const { row, im } = tableau.shifts[slot];
      this.solvers[slot].solve(modes.at[row], im === 0 ? undefined : modes.at[row + 1]);
    }
    this.counts.solves += this.solvers.length;
    setProduct(correction, tableau.fromModes, modes.at);
  }
}
