// One run of a fit: from values of the parameters to the solution at the observations.
import type { Grid } from '../method/part';
import { planAdaptive } from '../plan/adaptive-plan';
import type { Plan, PlanOptions } from '../plan/plan';
import type { Problem } from '../problem/problem';
import { readProblem } from '../problem/read';
import type { PlanReport } from '../results/common';
import { planLike, withoutWarnings } from '../run/accuracy/plans';
import { fileReader } from '../run/files';
import type { Course, Guide } from '../run/general/course';
import { Levels } from '../run/general/levels';
import type { Observer, StudyContext, StudyRequest } from '../run/study';
import { Findings, InputError, RunFailure, type Span } from '../text/findings';
import { modelValues } from './model-values';
import { checkWithinDomain, type Observation } from './observations';

export type Values = Readonly<Record<string, number>>;

/** For a run that chooses its own meshes and steps. */
export interface Digits {
  readonly digits: number;
  /** In nanoseconds. */
  readonly workLimit: number;
  /** Overrides of the file. */
  readonly set?: readonly string[];
}

/** For a run of published parts: its grid, and how to make the plan whose schemes it keeps. */
export interface FixedGrid {
  readonly grid: Grid;
  readonly pattern: { readonly values: Values; readonly options: PlanOptions };
}

export type Resolution = Digits | FixedGrid;

export interface ModelTask {
  readonly values: Values;
  readonly resolution: Resolution;
  /** From a run nearby. */
  readonly guide?: Guide;
}

export interface ModelRun {
  readonly readings: readonly number[];
  readonly report: PlanReport;
  readonly warnings: readonly string[];
  /** In nanoseconds. Only a run that chooses its own meshes counts it. */
  readonly work: number;
  readonly course?: Course;
}

/** An error as data, so that it can pass between threads. */
export interface Refusal {
  readonly cause: 'input' | 'run' | 'work';
  readonly message: string;
  readonly span: Span;
}

export interface ModelSetup {
  readonly request: StudyRequest;
  readonly observations: readonly Observation[];
}

export const isRefusal = (answer: ModelRun | Refusal): answer is Refusal => 'cause' in answer;

export function errorOf({ cause, message, span }: Refusal): InputError | RunFailure {
  return new (cause === 'input' ? InputError : RunFailure)(message, span);
}

/** The study as it would be with other values of the parameters. Its warnings are not heard. */
export function studyAt(
  request: StudyRequest,
  values: Values,
  readFile: Problem['readFile'] | undefined,
  set: readonly string[] = [],
): StudyContext {
  const findings = new Findings();
  const source = {
    ...request,
    parameters: { ...request.parameters, ...values },
    set: [...(request.set ?? []), ...set],
  };
  const problem = readProblem(source, findings, readFile);
  if (problem) return withoutWarnings({ request, problem, observer: {} });
  const { message, span } = findings.all.find(({ severity }) => severity === 'error')!;
  throw new InputError(message, span);
}

export function modelRunner({ request, observations }: ModelSetup) {
  const readFile = fileReader(request);
  let pattern: Plan | undefined;
  return ({ values, resolution, guide }: ModelTask, { checkpoint }: Observer): ModelRun | Refusal => {
    try {
      const context = studyAt(request, values, readFile, 'set' in resolution ? resolution.set : []);
      checkWithinDomain(context.problem, observations);
      if ('digits' in resolution)
        return runAdaptively(context.problem, resolution, guide, observations, { checkpoint });
      pattern ??= studyAt(request, resolution.pattern.values, readFile).plan(resolution.pattern.options);
      const plan = planLike(context, pattern, resolution.grid);
      return { readings: modelValues(plan, observations, { checkpoint }), report: plan.report, warnings: [], work: 0 };
    } catch (error) {
      if (!(error instanceof InputError || error instanceof RunFailure)) throw error;
      return { cause: error instanceof InputError ? 'input' : 'run', message: error.message, span: error.span };
    }
  };
}

function runAdaptively(
  problem: Problem,
  { digits, workLimit }: Digits,
  guide: Guide | undefined,
  observations: readonly Observation[],
  observer: Observer,
): ModelRun | Refusal {
  const span = problem.spanOf('equation');
  const plan = planAdaptive(problem, new Findings());
  if (!plan) throw new InputError('These values of the parameters need another method than the first values.', span);
  // An observation may lie beyond the end by a rounding error.
  const { min, max } = problem.time ?? { min: 0, max: 0 };
  const wanted = observations.map((own) => ({ ...own, t: Math.max(min, Math.min(max, own.t)) }));
  const levels = new Levels(plan, observer, wanted, guide);
  try {
    const level = levels.run(digits, workLimit);
    if (!level) {
      const message = "One run needs more work than a fit takes on. Shorten the time, or give 'cells' and 'steps'.";
      return { cause: 'work', message, span };
    }
    if (level.failure) throw level.failure;
    const { title, method, reasons, grid } = level.report!;
    const { recorder, warnings, cost, course, steps, ends } = level;
    return {
      readings: recorder.readings,
      report: { title, method, reasons, grid },
      warnings,
      work: cost,
      course: course.courseWith(steps.t, ends.loudness),
    };
  } finally {
    levels.release();
  }
}
