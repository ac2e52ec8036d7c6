// One run of the whole problem at a given number of digits, and the system on which it goes.
import { type Expression, ZERO } from '../../formula/expression';
import { extremesOf } from '../../numerics/arrays';
import type { AxisScheme } from '../../plan/adaptive-plan';
import { describePoint } from '../../problem/trial-points';
import type { RunReport } from '../../results/reports';
import type { AxisMesh } from '../../space/general/axis';
import { Transfer } from '../../space/general/system/projection';
import { Scales } from '../../space/general/system/scales';
import { WeakSystem } from '../../space/general/system/weak-system';
import type { Work } from '../../space/general/system/work';
import { mayGrow } from '../../space/general/weak-form/growth';
import { ElementMesh } from '../../space/elements/element-mesh';
import { type InputError, RunFailure } from '../../text/findings';
import { IterationLog } from '../iteration-log';
import type { Observer } from '../study';
import { CourseKeeper, type Guide } from './course';
import type { Display } from './display';
import type { MeshSetting } from './graded-elements';
import type { Invariants } from './invariants';
import { type Demand, judge, type Judgement, refinedMeshes } from './mesh-control';
import { EndWatch } from './quiet-ends';
import { type Reading, Recorder } from './recorder';

/** What all the levels of a solve share. */
export interface Setting extends MeshSetting {
  readonly display: Display;
  readonly work: Work;
  readonly wanted: readonly Reading[];
  /** From a run of a similar problem. */
  readonly guide?: Guide;
}

/** The last modes of a resolved function may be this many times the error, since the next ones are smaller still. */
const TAIL_OVER_ERROR = 3;
/** What must not be negative may undershoot zero by this share of its largest value, as it does beside a front. */
const UNDERSHOOT = 0.01;

export class Level {
  system: WeakSystem;
  recorder: Recorder;
  readonly log = new IterationLog();
  readonly course: CourseKeeper;
  readonly ends: EndWatch;
  readonly tolerance: number;
  /** The last state that was reached, on the system's meshes. */
  state?: Float64Array;
  time: number;
  /** Where Newton's method starts for an unknown without an initial value. */
  fallback: Expression = ZERO;
  judgement?: Judgement;
  invariants?: Invariants;
  steps = { t: [] as number[], size: [] as number[] };
  /** Results besides the fields. */
  extras: Partial<RunReport> = {};
  readonly warnings: string[] = [];
  failure?: RunFailure | InputError;
  report?: RunReport;
  /** In nanoseconds. The work before a restart is left out, since the next level starts from the meshes that it found. */
  cost = 0;
  /** The work that all levels had spent when this one last started. */
  private startedAt: number;

  constructor(
    readonly setting: Setting,
    readonly schemes: readonly AxisScheme[],
    readonly digits: number,
    readonly observer: Observer,
    meshes: readonly AxisMesh[],
  ) {
    const { plan, program, display, wanted, work } = setting;
    const { time } = plan.problem;
    const jumps = setting.survey.time?.breaks.map(({ at }) => at).filter((at) => at > time!.min) ?? [];
    this.course = new CourseKeeper(meshes, time ? [time.min, ...jumps, time.max] : [], setting.guide);
    this.ends = new EndWatch(time !== undefined && meshes.length === 1 && !plan.chart && !mayGrow(program.form));
    this.startedAt = work.spent;
    this.tolerance = 10 ** -digits;
    this.time = time?.min ?? 0;
    this.system = new WeakSystem(program, meshes, new Scales(plan.problem), work, this.tolerance);
    this.recorder = new Recorder(plan.problem, display, observer.frame, wanted);
  }

  /** Whether the last mesh could not be made as fine as the solution asked. */
  get isUnresolved(): boolean {
    return this.judgement?.excess.some((excess) => excess.some((own) => own > 1)) ?? false;
  }

  /** `leniency` multiplies the error that is allowed. */
  demand(t: number, leniency = 1): Demand {
    const { time } = this.setting.plan.problem;
    return { threshold: leniency * TAIL_OVER_ERROR * this.tolerance, t, remaining: time ? time.max - t : 0 };
  }

  /** Meshes that would resolve the states better, if they need it and there are any. */
  betterMeshes(states: readonly Float64Array[], demand: Demand): AxisMesh[] | undefined {
    if (this.setting.plan.isMeshFixed || this.course.isBound) return undefined;
    this.judgement = judge(this.system, states, demand);
    return refinedMeshes(this.system, this.judgement, this.digits);
  }

  /** `carry` may use both systems. */
  moveTo(meshes: readonly AxisMesh[], carry?: (transfer: Transfer, system: WeakSystem) => void): void {
    const { system: old, setting } = this;
    this.system = new WeakSystem(setting.program, meshes, old.scales, setting.work, this.tolerance);
    try {
      const transfer = new Transfer(old.space, this.system.space);
      this.state &&= transfer.state(this.state);
      carry?.(transfer, this.system);
    } finally {
      old.release();
    }
  }

  /** Forgets the run so far. */
  restart(meshes: readonly AxisMesh[]): void {
    const { plan, display, wanted } = this.setting;
    this.state = undefined;
    this.startedAt = this.setting.work.spent;
    this.moveTo(meshes);
    this.time = plan.problem.time?.min ?? 0;
    this.steps = { t: [], size: [] };
    this.recorder = new Recorder(plan.problem, display, this.observer.frame, wanted);
  }

  /** Throws if a diffusivity, or the base of a root, has become negative. */
  checkGuards(state: Float64Array, t: number): void {
    const { system } = this;
    const { guards } = system.program.form;
    if (guards.length === 0) return;
    const all = system.evaluate(
      guards.map(({ expression }) => expression),
      state,
      t,
    );
    all.forEach((values, k) => {
      const [largest, [least]] = [extremesOf(values)[1], extremesOf(values, system.importance)];
      if (least >= -UNDERSHOOT * largest || least >= 0) return;
      const point = values.findIndex((value, j) => value * system.importance[j] === least);
      throw new RunFailure(
        `${guards[k].label}, at ${describePoint(system.evaluator.placeOf(point, t))}.`,
        guards[k].span,
      );
    });
  }

  /** Completes the report from the last state. */
  finish(sendsFrame = true): void {
    const { system, state, setting, steps } = this;
    const { report, problem } = setting.plan;
    const meshes = system.space.meshes.flatMap((mesh) =>
      mesh instanceof ElementMesh && !setting.plan.isMeshFixed && problem.axes.includes(mesh.axis)
        ? [
            {
              axis: mesh.axis.name,
              nodes: [mesh.axis.min, ...mesh.elements.map(({ to }) => to)],
              degrees: mesh.elements.map(({ degree }) => degree),
            },
          ]
        : [],
    );
    const stride = Math.ceil(steps.t.length / MOST_LISTED_STEPS);
    const thinned = (values: readonly number[]) => values.filter((_, k) => k % stride === 0);
    this.report = {
      ...report,
      method: { ...report.method, ...(this.schemes.includes('hp') && { space: 'hp' }) },
      grid: {
        ...report.grid,
        steps: problem.time && steps.t.length,
        unknowns: system.size - system.held.indices.length,
      },
      time: this.time,
      fields: {},
      probes: [],
      ...this.log.report(),
      ...(state && !this.recorder.isOnlyRead && this.recorder.finish(system, state, this.time, sendsFrame)),
      adaptation: {
        ...(problem.time && { steps: { t: thinned(steps.t), size: thinned(steps.size) } }),
        ...(meshes.length > 0 && { meshes }),
      },
      ...this.invariants?.report(),
      ...this.extras,
    };
    this.cost = setting.work.spent - this.startedAt;
  }
}

const MOST_LISTED_STEPS = 1000;
