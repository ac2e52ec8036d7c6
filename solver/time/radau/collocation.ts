// The solution so far, with its memory, and one trial step from it. Which steps to try is the integrator's business.
import type { ImplicitSystem } from '../../nonlinear/implicit-system';
import { addToRow } from '../../numerics/dense';
import type { KernelMaker } from './kernel';
import { LastStep } from './last-step';
import { RateKink } from './rate-kink';
import { type RadauCounts, StageEquations } from './stage-equations';
import { type NewtonGoal, StageNewton } from './stage-newton';
import { StageTerm } from './stage-term';
import { addCombination } from './stage-vectors';
import type { Step, Tableau } from './tableau';

/** Linear maps from the vectors of one system to those of another. */
export interface Transfer {
  state(old: Float64Array): Float64Array;
  operand(term: number, old: Float64Array): Float64Array;
}

export class Collocation {
  state: Float64Array;
  terms: StageTerm[] = [];
  equations!: StageEquations;
  newton!: StageNewton;
  readonly last: LastStep;
  private rateKink?: RateKink;
  private trialState!: Float64Array;
  private scratch!: Float64Array;

  constructor(
    public system: ImplicitSystem,
    initial: Float64Array,
    private readonly start: number,
    private readonly tableau: Tableau,
    private readonly counts: RadauCounts,
    private readonly checkpoint: () => void,
  ) {
    this.state = initial.slice();
    this.last = new LastStep(tableau, system.size);
  }

  get time(): number {
    return this.last.step?.end ?? this.start;
  }

  /** Where the data were last read, which at a jump is just before it. */
  private get dataTime(): number {
    return this.last.step?.times.at(-1) ?? this.start;
  }

  /** Gives the terms an empty memory. It comes before the first step. */
  prepare(maker: KernelMaker): void {
    const operands = this.system.setBase(this.state, this.start).map((operand) => operand.slice());
    this.terms = this.system.terms.map((term, k) => new StageTerm(term, this.tableau, maker, operands[k], this.start));
    this.allocate();
  }

  private allocate(): void {
    this.equations = new StageEquations(this.system, this.tableau, this.terms, this.counts);
    this.newton = new StageNewton(this.equations, this.checkpoint);
    const testsRates = this.system.hasSwitches && this.terms.some((term) => term.storesRate);
    this.rateKink = testsRates ? new RateKink(this.tableau, this.system.size) : undefined;
    this.trialState = new Float64Array(this.system.size);
    this.scratch = new Float64Array(this.system.size);
  }

  /** Comes before the trials from a new state, and after anybody else has used the system. */
  setBase(): void {
    this.equations.setBase(this.state, this.dataTime);
  }

  trySmoothly(step: Step, goal: NewtonGoal, refresh: boolean): boolean {
    this.equations.begin(step);
    this.last.extrapolate(step.length, this.equations.increments);
    return this.newton.solve(goal, refresh);
  }

  tryFromRest(step: Step, goal: NewtonGoal): boolean {
    const { equations, newton } = this;
    equations.begin(step);
    equations.increments.all.fill(0);
    // The second step of an opening is as long as the first, whose factorizations mostly serve it too.
    if (this.last.step?.opens && equations.isFactorizedForStep) {
      if (newton.solve(goal, false)) return true;
      equations.increments.all.fill(0);
    }
    return newton.solveDamped(goal);
  }

  trialEnd(): Float64Array {
    this.trialState.set(this.state);
    addToRow(this.trialState, 1, this.equations.increments.last);
    return this.trialState;
  }

  /** The size of a change, by the fields' scales at the end of the trial. */
  measure(change: Float64Array): number {
    return this.system.measure(change, this.equations.increments.last);
  }

  trialError(): number {
    const { step, increments } = this.equations;
    return this.measure(this.last.errorOf(step.length, increments, this.scratch));
  }

  /** What the error of the rate does to the solution in the time that it takes to change, and that time in steps. */
  trialRateError(longest: number): { error: number; steps: number } {
    if (!this.rateKink) return { error: 0, steps: 0 };
    const { step, increments } = this.equations;
    const time = Math.min(longest, 1 / this.measure(this.rateKink.rate), step.length / this.measure(increments.last));
    return {
      error: time * this.measure(this.rateKink.errorOf(step, increments, this.scratch)),
      steps: time / step.length,
    };
  }

  /** How far the trial's stages are from a straight line. A jump at the start does not count. */
  trialBend(scaleAt: Float64Array): number {
    const { nodes, stages } = this.tableau;
    const weights = new Float64Array(stages).fill(1, stages - 1);
    const share = stages > 2 ? (1 - nodes[0]) / (nodes[1] - nodes[0]) : 0;
    if (stages > 1) [weights[0], weights[1]] = [share - 1, weights[1] - share];
    addCombination(this.scratch.fill(0), weights, this.equations.increments.at);
    return this.system.measure(this.scratch, scaleAt);
  }

  /** The size of the trial's answer to a state that does not fit the equations. It leaves the trial as it is. */
  trialDefect(): number {
    const response = this.equations.responseToDefect(this.dataTime);
    return Math.max(...response.at.map((change) => this.measure(change)));
  }

  accept(): void {
    const { step, increments } = this.equations;
    for (const term of this.terms) term.accept(step);
    [this.state, this.trialState] = [this.trialEnd(), this.state];
    this.rateKink?.accept(step, increments);
    this.last.set(step, increments);
  }

  moveTo(system: ImplicitSystem, transfer: Transfer): void {
    this.system = system;
    this.state = transfer.state(this.state).slice();
    this.last.increments = this.last.increments.mapped(system.size, (old) => transfer.state(old));
    this.terms.forEach((term, k) => term.moveTo(system.terms[k], (old) => transfer.operand(k, old)));
    this.allocate();
  }
}
