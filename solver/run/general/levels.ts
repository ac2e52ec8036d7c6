// The runs of one plan at different numbers of digits, and what they share.
import { type Expression, ONE, ZERO } from '../../formula/expression';
import { withManufacturedSources } from '../../manufacture/source';
import { type AdaptivePlan, type AxisScheme, isNonlocal, weakFormOf } from '../../plan/adaptive-plan';
import { AIMS } from '../../plan/grid';
import type { Problem } from '../../problem/problem';
import { Program } from '../../space/general/system/program';
import { OutOfWork, Work } from '../../space/general/system/work';
import { mayGrow } from '../../space/general/weak-form/growth';
import type { WeakForm } from '../../space/general/weak-form/weak-form';
import { InputError, RunFailure, START_OF_FILE } from '../../text/findings';
import { brief } from '../../text/wording';
import { type Observer, partOf } from '../study';
import { Display } from './display';
import { findModes } from './eigenmodes';
import { degreeOf, firstMeshes } from './first-meshes';
import { scaleOf } from './gap';
import { Level, type Setting } from './level';
import { march, WavesExhausted } from './march';
import { refusePoles } from './poles';
import { settle } from './settle';
import { survey } from './survey';

export class Levels {
  /** 1 at the nodes on which levels are compared. */
  readonly judged: Uint8Array;
  /** With its manufactured sources. */
  readonly problem: Problem;
  private readonly setting: Setting;
  private schemes: readonly AxisScheme[];
  /** The last level that was completed. Its system still exists. */
  private latest?: Level;
  private share = 0;
  private fallback: Expression = ZERO;

  constructor(
    plan: AdaptivePlan,
    private readonly observer: Observer,
    wanted: Setting['wanted'] = [],
    guide?: Setting['guide'],
  ) {
    const { problem, chart } = plan;
    const work = new Work(observer.checkpoint);
    this.problem = problem.manufacture ? withManufacturedSources(problem, work.checkpoint) : problem;
    const form = problem.manufacture ? weakFormOf(this.problem, plan) : plan.form;
    const display = new Display(problem, plan.cells, chart);
    this.setting = {
      plan,
      display,
      work,
      wanted,
      guide,
      program: new Program(form),
      survey: survey(chart?.dataOf(problem) ?? problem, 10 * AIMS[problem.axes.length]),
      places: [...new Map(wanted.map(({ point }) => [point.join(), point])).values()].filter(
        ({ length }) => length > 0,
      ),
    };
    const { axes, time } = this.setting.survey;
    if (
      [time, ...axes.flatMap(({ lasting, initial }) => [lasting, initial])].some((features) => features?.isIncomplete)
    )
      throw new InputError(
        'The formulas have more jumps or oscillations than the engine can follow. Shorten the interval, or average them.',
        problem.spanOf('equation'),
      );
    if (!chart) refusePoles(problem, this.setting.survey);
    this.judged = display.judgedNodes(form, isInfiniteAtSources(form));
    this.schemes = plan.schemes;
  }

  /** In nanoseconds. */
  get spent(): number {
    return this.setting.work.spent;
  }

  /** The digits at which a level should about meet the aim, by the scales that this one has found. */
  digitsNeeded(level: Level): number {
    const { fields, grid, axes } = this.setting.plan.problem;
    if (!grid.accuracy) return -Math.log10(AIMS[axes.length]);
    const scales = fields.map(({ components }) => scaleOf(level, components, this.judged).scale);
    return Math.log10(Math.max(...scales) / grid.accuracy);
  }

  /** Whether a level with a digit less would have elements of the same degree. */
  hasLowestDegree({ setting, schemes, digits }: Level): boolean {
    const [own, coarser] = [digits, digits - 1].map((count) => firstMeshes(setting, schemes, count).map(degreeOf));
    return own.some((degree, axis) => degree !== undefined && degree === coarser[axis]);
  }

  /** Undefined if the work that has been spent in all passes `limit` first. */
  run(digits: number, limit: number, { showsFrames = true } = {}): Level | undefined {
    const { observer, latest } = this;
    const { work } = this.setting;
    // The number of levels is not known beforehand, so each takes a share of what is left.
    const from = this.share;
    this.share += 0.45 * (1 - from);
    const part = {
      ...partOf(observer, from, this.share, `${brief(digits, 2)} digits`),
      frame: showsFrames ? observer.frame : undefined,
    };
    work.limit = limit;
    const earlier = latest && latest.digits < digits ? latest : undefined;
    const level = this.open(digits, part, earlier);
    level.fallback = this.fallback;
    try {
      this.complete(level, earlier);
    } catch (error) {
      level.system.release();
      if (error instanceof OutOfWork) return undefined;
      if (!(error instanceof WavesExhausted)) throw error;
      this.schemes = this.schemes.map(() => 'hp');
      return this.run(digits, limit, { showsFrames });
    }
    // Zero is a poor start where a term is singular or flat there, as log(u) and u^3 are.
    const hasNotStarted = level.failure instanceof RunFailure && !latest && level.steps.t.length === 0;
    const isGuessed = this.problem.general.unknowns.some(({ initial, guess }) => !initial && !guess);
    if (hasNotStarted && isGuessed && this.fallback === ZERO && !level.system.isLinear) {
      level.system.release();
      this.fallback = ONE;
      return this.run(digits, limit, { showsFrames });
    }
    if (level.failure || (latest && !earlier)) level.system.release();
    else {
      latest?.system.release();
      this.latest = level;
    }
    return level;
  }

  /** A level on its first meshes, before anything is solved. The caller releases its system. */
  open(digits: number, observer: Observer = {}, earlier?: Level): Level {
    const setting = this.settingAt(digits);
    return new Level(
      setting,
      this.schemes,
      digits,
      observer,
      firstMeshes(
        setting,
        this.schemes,
        digits,
        earlier?.system.space.meshes,
        earlier?.ends.loudness ?? setting.guide?.course.loudness,
      ),
    );
  }

  /** After a level that was given up, the frames that the observer holds must be those of the result. */
  showAgain({ digits }: Level): void {
    if (!this.observer.frame) return;
    this.release();
    this.run(digits, Infinity);
  }

  release(): void {
    this.latest?.system.release();
    this.latest = undefined;
  }

  /** An obstacle is held the more firmly the more digits are wanted, so each level has its own equations. */
  private settingAt(digits: number): Setting {
    const { problem } = this;
    return problem.general.constraint
      ? { ...this.setting, program: new Program(weakFormOf(problem, this.setting.plan, digits)) }
      : this.setting;
  }

  private complete(level: Level, earlier?: Level): void {
    const { problem, form, isOpen } = this.setting.plan;
    const mayLeaveWaves =
      isOpen && !form.placement && problem.axes.every((_, axis) => !isNonlocal(form, axis)) && !hasConvolution(form);
    const isEigenproblem = problem.general.eigenvalue !== undefined;
    try {
      if (earlier && problem.time)
        level.system.scales.expect(aboveRounding(earlier.system.scales.largest), mayGrow(form));
      for (const unknown of earlier?.system.scales.regrowth.unknowns ?? [])
        level.system.scales.regrowth.unknowns.add(unknown);
      if (isEigenproblem) findModes(level);
      else if (problem.time) march(level, mayLeaveWaves);
      else settle(level, earlier);
    } catch (error) {
      if (!(error instanceof RunFailure || error instanceof InputError)) throw error;
      const when = problem.time ? `The run stopped after t = ${brief(level.time)}. ` : '';
      const span = error.span === START_OF_FILE ? problem.spanOf('equation') : error.span;
      level.failure =
        error instanceof InputError ? new InputError(error.message, span) : new RunFailure(when + error.message, span);
      if (!problem.time) level.state = undefined;
    }
    level.finish(!isEigenproblem);
  }
}

function hasConvolution({ nodes }: WeakForm): boolean {
  return [...nodes.values()].some((node) => 'map' in node && node.map.kind === 'convolution');
}

/** A field this far below the others may be nothing but their rounding. */
function aboveRounding(scales: readonly number[]): number[] {
  return scales.map((scale) => (scale < 1e-13 * Math.max(...scales) ? 0 : scale));
}

/** A point source makes a field infinite where the order of the operator is at most the number of axes. */
function isInfiniteAtSources({ problem, nodes }: WeakForm): boolean {
  const orders = [...nodes.values()].flatMap((node) =>
    node.kind === 'along' && node.map.kind === 'flux' ? node.map.parts.map(({ order }) => order) : [],
  );
  return problem.axes.length > 1 || (orders.length > 0 && Math.max(...orders) <= 1);
}
