// The course of a fit: a search from each start at a low resolution, and then finer runs as far as the data need them.
import type { FitRequest } from '../problem/problem';
import type { StudyContext } from '../run/study';
import { brief } from '../text/wording';
import { derivativesAt, norm, type Point, type Residuals, squaredNorm, type Variable } from './derivatives';
import { type Free, furtherStarts, valuesAt } from './free-parameters';
import { minimize, type Minimum, polish } from './least-squares';
import { type Digits, errorOf, isRefusal, type ModelRun, type Resolution } from './model';
import type { Observation } from './observations';
import { coarser, firstDigits, fixedGrid, grainsOn, limitedBy } from './resolution';
import { type RunModels, Trials } from './trials';
import { type Uncertainty, uncertaintyAt } from './uncertainty';
import { extraDigits } from './weights';

export interface Found {
  readonly free: readonly Free[];
  readonly minimum: Minimum;
  readonly uncertainty: Uncertainty;
  readonly resolution: Resolution;
  readonly run: ModelRun;
  /** How far the error of the discretization may still move each parameter. */
  readonly shifts: readonly number[];
  /** Best first. Their misfits are those at the first resolution. */
  readonly otherMinima: readonly Minimum[];
}

/** A parameter that finer runs move by less than this share of its value is settled, however exact the data are. */
const SETTLED = 1e-5;
/** Two minima are one if no parameter differs by more than this share, or by more than its standard error. */
const SAME_MINIMUM = 1e-2;
/** Above the first, the derivatives are taken again with more digits. Above the second, they might even hide that parameters undo each other. */
const [HARMLESS_BLUR, TOLERATED_BLUR] = [0.03, 0.2];
/** The share of the progress that is left for the finer runs. */
const REFINING = 0.2;

const misfitOf = ({ residuals }: Minimum) => squaredNorm(residuals);

export class Search {
  private readonly trials: Trials;
  private share = 0.05;

  constructor(
    private readonly context: StudyContext,
    private readonly request: FitRequest,
    private free: readonly Free[],
    private readonly observations: readonly Observation[],
    private readonly runModels: RunModels,
  ) {
    this.trials = new Trials(observations, request.weights, runModels);
  }

  async find(): Promise<Found> {
    const { problem } = this.context;
    const starts = [this.free.map(({ start }) => start), ...furtherStarts(problem, this.free, this.request)];
    const begun = await this.begin(starts[0]);
    const { resolution } = begun;
    const minima: Minimum[] = [];
    for (const [n, point] of starts.entries()) {
      if (n > 0) this.trials.follow(undefined);
      const residuals = n === 0 ? begun.residuals : (await this.on(resolution).at([point]))[0];
      const label = starts.length > 1 ? `start ${n + 1} of ${starts.length}, ` : '';
      const until = ((1 - REFINING) * (n + 1)) / starts.length;
      if (!residuals) continue;
      const [task, progress] = [this.on(resolution), this.progress(until, label)];
      minima.push(await pastIdleParameters(task, await minimize(task, { point, residuals }, progress), progress));
    }
    minima.sort((a, b) => misfitOf(a) - misfitOf(b));
    const otherMinima = distinct(minima, this.on(resolution).changeNoise).slice(1);
    return { ...(await this.refine(minima[0], resolution, begun.finer)), free: this.free, otherMinima };
  }

  /** Goes on with finer runs for as long as they move the minimum, and estimates what still finer ones would do. */
  private async refine(
    minimum: Minimum,
    resolution: Resolution,
    finerThan?: (last: Digits, work: number) => Digits | undefined,
  ) {
    const { problem } = this.context;
    let shifts: number[] | undefined;
    const { trials } = this;
    let noise = this.on(resolution).changeNoise;
    while ('digits' in resolution && !shifts) {
      const finer = finerThan?.(resolution, trials.runOf(minimum.residuals).work);
      trials.follow(minimum.residuals);
      const [residuals] = finer ? await this.on(finer).at([minimum.point]) : [];
      if (!finer || !residuals) break;
      const { standardErrors, blur } = uncertaintyAt({ ...minimum, residuals }, noise);
      const moves = shiftsTo(residuals, minimum, noise);
      const { point } = minimum;
      const isSettled = moves.every(
        (move, k) => move <= Math.max(standardErrors[k] ?? Infinity, SETTLED * Math.abs(point[k])),
      );
      const task = this.on((resolution = finer));
      minimum = { ...minimum, residuals };
      if (!isSettled || !minimum.isConverged) {
        const progress = this.progress((1 + this.share) / 2, `${brief(finer.digits, 2)} digits, `);
        [minimum, noise] = [await minimize(task, minimum, progress), task.changeNoise];
        continue;
      }
      if (blur > HARMLESS_BLUR) {
        const columns = await derivativesAt(task, point, residuals, minimum.columns.map(norm));
        [minimum, noise] = [{ ...minimum, columns }, task.changeNoise];
      }
      minimum = await polish(task, minimum, noise);
      if (uncertaintyAt(minimum, noise).blur <= TOLERATED_BLUR) shifts = moves;
    }
    const run = trials.runOf(minimum.residuals);
    if (!shifts) {
      const [coarse] = await this.on(coarser(resolution, problem, run.report)).at([minimum.point]);
      shifts = coarse ? shiftsTo(coarse, minimum, noise) : this.free.map(() => 0);
    }
    const uncertainty = uncertaintyAt(minimum, noise);
    // The coarser run has four times the error or more, so a third of the shift between the two remains.
    shifts = shifts.map((shift) => shift / 3);
    return { minimum, uncertainty, resolution, run, shifts };
  }

  /** The first run, whose refusal ends the fit. Published parts take over from a run that is too large for the others. */
  private async begin(point: Point) {
    const values = valuesAt(this.free, point);
    const adaptive = firstDigits(this.context, this.free, extraDigits(this.observations));
    if (adaptive) {
      const [run] = await this.runModels([{ values, resolution: adaptive.first }]);
      if (!isRefusal(run)) {
        const resolution: Resolution = limitedBy(adaptive.first, run.work);
        return { resolution, residuals: this.trials.keep(run), finer: adaptive.finer };
      }
      if (run.cause !== 'work' || !adaptive.hasRival) throw errorOf(run);
    }
    const resolution = fixedGrid(this.context, this.free);
    const [run] = await this.runModels([{ values, resolution }]);
    if (isRefusal(run)) throw errorOf(run);
    const grains = grainsOn(resolution, this.context, this.free);
    this.free = this.free.map((own, k) => ({ ...own, grain: grains[k] }));
    return { resolution, residuals: this.trials.keep(run) };
  }

  private on(resolution: Resolution): Residuals {
    return this.trials.on(resolution, this.free);
  }

  private progress(until: number, label: string) {
    const from = this.share;
    let firstGain = 0;
    return (iteration: number, misfit: number, gain: number) => {
      // The gain that is left falls about geometrically, to 1 at the end.
      const done = Math.min(1, 1 - Math.log(gain) / Math.log((firstGain ||= gain))) || 0;
      this.share = Math.max(this.share, from + done * (until - from));
      this.context.observer.progress?.(this.share, `${label}iteration ${iteration}, misfit ${brief(misfit)}`);
    };
  }
}

/**
 * On its bound one parameter may switch another off, as the order 2 does the skewness. The idle one then decides
 * whether the misfit falls off the bound, so the search is tried again from the ends of its range.
 */
async function pastIdleParameters(
  task: Residuals,
  found: Minimum,
  progress: Parameters<typeof minimize>[2],
): Promise<Minimum> {
  const { standardErrors, variance } = uncertaintyAt(found, task.changeNoise);
  const isBound = ({ min, max }: Variable, k: number) =>
    standardErrors[k] !== null && [min, max].includes(found.point[k]);
  if (!task.variables.some(isBound)) return found;
  for (const [k, { min, max }] of task.variables.entries()) {
    const ends =
      standardErrors[k] === null ? [min, max].filter((end) => Number.isFinite(end) && end !== found.point[k]) : [];
    for (const point of ends.map((end) => found.point.with(k, end))) {
      const [residuals] = await task.at([point]);
      if (!residuals || squaredNorm(residuals) > misfitOf(found) + variance) continue;
      const other = await minimize(task, { point, residuals }, progress);
      if (other.isConverged && misfitOf(other) < misfitOf(found) - variance) return other;
    }
  }
  return found;
}

function shiftsTo(residuals: readonly number[], minimum: Minimum, noise: number): number[] {
  const change = residuals.map((value, row) => value - minimum.residuals[row]);
  return uncertaintyAt(minimum, noise).shiftFrom(change).map(Math.abs);
}

/** `minima` are in order of misfit. A search that did not settle, or ended where nothing acts, has found no minimum. */
function distinct([best, ...others]: readonly Minimum[], noise: number): Minimum[] {
  const kept = [best];
  for (const minimum of others.filter(({ isConverged }) => isConverged)) {
    if (uncertaintyAt(minimum, noise).standardErrors.every((error) => error === null)) continue;
    const isKnown = kept.some((other) =>
      uncertaintyAt(other, noise).standardErrors.every(
        (error, k) =>
          Math.abs(minimum.point[k] - other.point[k]) <=
          Math.max(error ?? Infinity, SAME_MINIMUM * Math.abs(other.point[k])),
      ),
    );
    if (!isKnown) kept.push(minimum);
  }
  return kept;
}
