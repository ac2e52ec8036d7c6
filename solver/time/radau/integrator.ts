// Radau IIA with steps that follow the error, for equations with memory, delays and algebraic rows.
// docs/methods/memory.md describes the method.
import type { ImplicitSystem } from '../../nonlinear/implicit-system';
import type { RunFailure } from '../../text/findings';
import { Collocation, type Transfer } from './collocation';
import { growthAt, hasSingularData, keptShare, reachBefore } from './early-errors';
import { ErrorTest, type Verdict } from './error-test';
import { KernelMaker } from './kernel';
import { Progress } from './progress';
import { type Landmarks, Schedule, type Segment } from './schedule';
import { noCounts } from './stage-equations';
import { lagsOf } from './stage-term';
import { StepSize } from './step-size';
import { MOST_STAGES, type Step, type Tableau, tableauOf } from './tableau';

export interface RadauOptions extends Landmarks {
  /** For the system's measure. */
  readonly tolerance: number;
  /** From 1 to 5, which is the default. */
  readonly stages?: number;
  /** Steps end on these times, with no error control. Breaks and stops still cut them. */
  readonly fixedTimes?: readonly number[];
  /** Called in every iteration. Whatever it throws ends the run. */
  checkpoint(): void;
}

export interface Attempt {
  readonly time: number;
  /** It belongs to the integrator, as its own `state` does, and later steps write over it. */
  readonly state: Float64Array;
  /** The time since the last jump. While it is below `reach`, nobody looks at the solution. */
  readonly age: number;
  readonly reach: number;
}

/** An opening step, in units of the shortest lag that the kernels resolve. */
const OPENING = 0.1;
const OPENING_CUT = 1e-3;
/** Squares of shorter steps leave the range of numbers. */
const SHORTEST_OPENING = 1e-100;
/** This many of the shortest steps after a jump are all that the rounding of t allows, and pass untested. */
const UNRESOLVED_STEPS = 50;
const UNTESTED: Verdict = { passes: true, factor: Infinity, defect: 0 };

export class RadauIntegrator {
  /** The opening steps of a segment are taken within `attempt`, and are not among the accepted ones. */
  readonly counts = noCounts();
  private readonly tableau: Tableau;
  private readonly schedule: Schedule;
  private readonly solution: Collocation;
  private readonly stepSize = new StepSize();
  private readonly test: ErrorTest;
  private readonly progress: Progress;
  private segment?: Segment;
  private instant = 0;
  private pending?: Verdict;

  constructor(
    system: ImplicitSystem,
    initial: Float64Array,
    private readonly options: RadauOptions,
  ) {
    const { fixedTimes: given = [], interval } = options;
    const lags = new Set(system.terms.flatMap(lagsOf).map(({ lag }) => lag));
    const [outputs, stops] = [options.outputs.concat(given.slice(0, 1)), options.stops.concat(given)];
    this.tableau = tableauOf(options.stages ?? MOST_STAGES);
    this.schedule = new Schedule({ interval, breaks: options.breaks, outputs, stops }, [...lags]);
    this.solution = new Collocation(system, initial, interval.min, this.tableau, this.counts, () =>
      options.checkpoint(),
    );
    this.test = new ErrorTest(this.solution, options.tolerance, this.tableau.stages + 1);
    this.progress = new Progress(interval.min, this.schedule.span, initial);
    this.prepareMemory();
  }

  get time(): number {
    return this.solution.time;
  }

  get state(): Float64Array {
    return this.solution.state;
  }

  get isDone(): boolean {
    return this.time >= this.schedule.end;
  }

  /** Tries until a step passes the error test. `accept` then takes it. */
  attempt(): Attempt {
    this.pending = undefined;
    this.solution.setBase();
    while (!this.pending) {
      if (!this.segment || this.time >= this.segment.end) this.open();
      else this.tryStep(this.segment);
    }
    const { end } = this.solution.equations.step;
    return { time: end, state: this.solution.trialEnd(), age: end - this.segment!.start, reach: this.segment!.reach };
  }

  accept(): void {
    const { solution, pending } = this;
    const { step } = solution.equations;
    if (!pending) throw new Error('No step has been attempted.');
    this.pending = undefined;
    solution.accept();
    this.counts.accepted++;
    this.test.accepted(pending);
    this.progress.accepted(step, solution.state);
    this.stepSize.accepted(step.length, pending.factor, solution.newton.iterations, solution.system.factorizationCost);
  }

  /** Within the last accepted step. */
  stateAt(t: number): Float64Array {
    const state = this.state.slice();
    this.solution.last.moveBack(state, t);
    return state;
  }

  /** Goes on with the same terms on another mesh. A pending attempt is dropped. */
  moveTo(system: ImplicitSystem, transfer: Transfer): void {
    this.solution.moveTo(system, transfer);
    this.pending = undefined;
    this.test.expectDefect(true);
  }

  private prepareMemory(): void {
    const { schedule, solution } = this;
    const { start, span } = schedule;
    const tolerance = Math.min(1e-3, Math.max(1e-13, this.options.tolerance));
    let growth: number | undefined;
    // The kernels hold down to a share of the reach, and a reach that growth cuts needs finer ones.
    for (let isSettled = false, round = 0; !isSettled && round < 3; round++) {
      this.instant = tolerance * schedule.leastReach;
      solution.prepare(
        new KernelMaker(start, { instant: this.instant, span, tolerance }, this.tableau.stages, schedule.samples),
      );
      const { reach } = schedule.segmentFrom(start);
      growth ??= growthAt(solution.system, start + this.openingLength(start));
      const shorter = reachBefore(growth, solution.terms, reach);
      isSettled = shorter === reach;
      if (!isSettled) schedule.longestReach = shorter;
    }
  }

  private openingLength(t: number): number {
    return Math.max(OPENING * this.instant, 2 * this.schedule.shortestStep(t));
  }

  /**
   * Starts a segment with two short untested steps. The first takes up any jump and makes the algebraic rows hold,
   * and the second leaves a slope for the error estimate.
   */
  private open(): void {
    const { solution, schedule, test, time: start } = this;
    const opens = this.segment ? 'segment' : 'run';
    const segment = (this.segment = schedule.segmentFrom(start));
    const shortest = Math.max(2 * schedule.shortestStep(start), SHORTEST_OPENING * schedule.span);
    const tryOpening = (length: number, kind?: Step['opens']) => {
      const step = schedule.step(this.time, Math.min(segment.end, this.time + length), segment, this.tableau, kind);
      const { target, enough, tolerance } = test.demandAt(step.end - start, segment.reach);
      // The next steps take their slope from here, and may be far longer.
      return solution.tryFromRest(step, { target: 0.1 * Math.min(target, 0.01 * tolerance), enough });
    };
    let length = Math.min(this.openingLength(start), (segment.end - start) / 4);
    test.hasSingularStart =
      opens === 'run' && hasSingularData(solution.system, start, Math.max(length, 1e3 * shortest));
    // A field that starts from zero takes its scale from the longest trial.
    let longest: Float64Array | undefined;
    for (let failures = 0, bend = Infinity; ; length = Math.max(shortest, OPENING_CUT * length)) {
      if (!tryOpening(length, opens)) {
        if (length <= shortest || ++failures > 2) throw this.vanished('convergence');
        continue;
      }
      if (!test.hasSingularStart || length <= shortest) break;
      // No polynomial follows a source that is infinite at the start, so all that it does in this step must not matter.
      const previous = bend;
      longest ??= solution.equations.increments.last.slice();
      bend = keptShare(solution.terms, length, segment.reach) * solution.trialBend(longest);
      if (bend <= 0.01 * this.options.tolerance || bend > 0.99 * previous) break;
    }
    solution.accept();
    solution.setBase();
    if (!tryOpening(length)) throw this.vanished('convergence');
    solution.accept();
    solution.setBase();
    this.stepSize.restart(this.options.fixedTimes ? Infinity : 4 * length);
    test.expectDefect(false);
  }

  private tryStep(segment: Segment): void {
    const { solution, schedule, stepSize, time } = this;
    const { equations, newton } = solution;
    this.progress.attempted(time);
    const shortest = schedule.shortestStep(time);
    const isFixed = this.options.fixedTimes !== undefined;
    for (const term of isFixed ? [] : solution.terms)
      stepSize.length = Math.min(stepSize.length, term.longestStep(time, time - segment.start));
    const isShortest = stepSize.length <= shortest;
    if (isShortest) stepSize.length = shortest;
    const step = schedule.step(time, stepSize.endOfStep(time, schedule.nextStop(time, segment)), segment, this.tableau);
    const demand = this.test.demandAt(step.end - segment.start, segment.reach);
    const isFresh = stepSize.needsFactorization(equations, step.length);
    if (!solution.trySmoothly(step, demand, isFresh) && !(isFixed && solution.tryFromRest(step, demand))) {
      this.counts.rejected++;
      stepSize.failed(step.length, isFresh);
      if (isShortest && isFresh) this.passJump(segment, shortest, 'convergence');
      return;
    }
    stepSize.solved(newton.iterations, isFresh);
    const verdict = isFixed ? UNTESTED : this.test.verdict(demand, step.length, schedule.span);
    if (verdict.passes || (isShortest && demand.age <= UNRESOLVED_STEPS * shortest)) {
      this.pending = verdict;
      return;
    }
    this.counts.rejected++;
    stepSize.rejected(step.length, verdict.factor);
    if (isShortest) this.passJump(segment, shortest, 'error');
  }

  /** Where a calm solution meets a wall, a condition on a field has switched, and a new segment starts. */
  private passJump(segment: Segment, shortest: number, cause: 'convergence' | 'error'): void {
    const { solution } = this;
    const { step, increments } = solution.last;
    const motion = (solution.system.measure(increments.last, increments.last) * shortest) / step!.length;
    const isCalm = motion <= this.options.tolerance && this.time - segment.start > UNRESOLVED_STEPS * shortest;
    if (!isCalm || solution.newton.failure || this.progress.isBlowingUp) throw this.vanished(cause);
    this.open();
  }

  private vanished(cause: 'convergence' | 'error'): RunFailure {
    return this.progress.vanishedStep(this.time, this.solution.newton.failure ?? cause);
  }
}
