// The residuals at the points that a search tries. Each run starts from the meshes of the best run so far.
import type { FitRequest } from '../problem/problem';
import { BOUND_NOISE, type Course, type Guide, shortcutOf } from '../run/general/course';
import { norm, type Point, type Residuals, squaredNorm } from './derivatives';
import { type Free, valuesAt } from './free-parameters';
import { isRefusal, type ModelRun, type ModelTask, type Refusal, type Resolution } from './model';
import type { Observation } from './observations';
import { noiseOf } from './resolution';
import { dataSizeOf, residualsOf } from './weights';

export type RunModels = (tasks: readonly ModelTask[]) => Promise<(ModelRun | Refusal)[]>;

/** A shortcut serves the derivatives if it changes the residuals by no more than this many times a run's own error. */
const SHORTCUT_ERROR = 3;

export class Trials {
  /** The run behind each list of residuals. */
  private readonly runs = new WeakMap<readonly number[], ModelRun>();
  private best?: { readonly run: ModelRun; readonly misfit: number };
  private triesShortcuts = true;

  constructor(
    private readonly observations: readonly Observation[],
    private readonly weights: FitRequest['weights'],
    private readonly runModels: RunModels,
  ) {}

  runOf(residuals: readonly number[]): ModelRun {
    return this.runs.get(residuals)!;
  }

  /** Forgets the best run, as a new start or a new resolution must. The next run follows that of these residuals. */
  follow(residuals: readonly number[] | undefined): void {
    this.best = residuals && { run: this.runOf(residuals), misfit: Infinity };
  }

  /** Returns the run's residuals. */
  keep(run: ModelRun): number[] {
    const residuals = residualsOf(this.observations, run.readings, this.weights);
    const misfit = squaredNorm(residuals);
    this.runs.set(residuals, run);
    if (misfit <= (this.best?.misfit ?? Infinity)) this.best = { run, misfit };
    return residuals;
  }

  on(resolution: Resolution, free: readonly Free[]): Residuals {
    const runAll = async (points: readonly Point[], guide?: Guide) => {
      const runs = await this.runModels(points.map((point) => ({ values: valuesAt(free, point), resolution, guide })));
      return runs.map((run) => (isRefusal(run) || !run.readings.every(Number.isFinite) ? undefined : run));
    };
    const plain = (run?: ModelRun) => run && residualsOf(this.observations, run.readings, this.weights);
    const [noise, dataSize] = [noiseOf(resolution), dataSizeOf(this.observations)];
    const runBound = async (points: readonly Point[], residuals: readonly number[], course: Course) => {
      const along = async (own: Course) => (await runAll(points, { course: own, isBinding: true })).map(plain);
      const firstReading = this.observations.find(({ t }) => t > course.edges[0])?.t ?? course.edges[0];
      const shortcut = this.triesShortcuts && shortcutOf(course, firstReading);
      if (!shortcut) return along(course);
      const found = await along(shortcut);
      const error = found[0] ? norm(found[0].map((value, row) => value - residuals[row])) : Infinity;
      this.triesShortcuts = error <= SHORTCUT_ERROR * noise * dataSize;
      return this.triesShortcuts ? found : along(course);
    };
    return {
      variables: free,
      dataSize,
      noise,
      changeNoise: this.best?.run.course ? BOUND_NOISE * noise : noise,
      at: async (points) => {
        const course = this.best?.run.course;
        return (await runAll(points, course && { course, isBinding: false })).map((run) => run && this.keep(run));
      },
      changesFrom: async (point, residuals, points) => {
        const { course } = this.runOf(residuals);
        const bound = course && (await runBound([point, ...points], residuals, course));
        const [base, ...others] = bound?.[0] ? bound : [residuals, ...(await runAll(points)).map(plain)];
        return others.map((own) => own?.map((value, row) => value - base![row]));
      },
    };
  }
}
