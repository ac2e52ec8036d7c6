// A level of a problem in time: adaptive steps, on meshes that follow the solution.
import { isZero } from '../../formula/expression';
import { FourierMesh } from '../../space/waves/fourier-axis';
import type { AxisMesh } from '../../space/general/axis';
import { RunFailure } from '../../text/findings';
import { brief } from '../../text/wording';
import { requiredContour } from '../../time/contour/contour-plan';
import { ContourIntegrator } from '../../time/contour/integrator';
import { RadauIntegrator } from '../../time/radau/integrator';
import { outputTimes, TimeMesh } from '../../time/time-mesh';
import { BOUND_NOISE } from './course';
import { checkSolvable } from './gauge';
import { Invariants } from './invariants';
import type { Level } from './level';
import { coarsenedMesh, judge, nearPointMasses, refinedMeshes } from './mesh-control';
import { Pace } from './pace';

/** Ends a level on periodic axes whose waves no longer converge, so that elements can take over. */
export class WavesExhausted extends Error {}

type Integrator = RadauIntegrator | ContourIntegrator;

/** The mesh for the initial data may leave up to this many times the usual error, where that error dies out. */
const START_LENIENCY = 100;
/** But no more than this tolerance: beyond it, the wiggles of a point mass on a coarse mesh would pass as resolved. */
const LOOSEST_START = 0.06;
/** The first output is at most this share of the interval away, for a file that asks for few frames. */
const LATEST_FIRST_OUTPUT = 1 / 50;
/** The same for a run that is read only at given times, and has no frames or probes to show. */
const LATEST_FIRST_READING = 1 / 5;
/** Three stages are cheaper than five up to this many digits, unless waves travel for long. */
const FEW_DIGITS = 3.5;
/** A mesh is tried for coarsening when it has grown by this factor, or after this many steps. */
const [COARSENING_GROWTH, COARSENING_STEPS] = [1.25, 25];
/** With more waves than this on a single axis, by how the linear systems are solved, elements serve better. */
const MANY_WAVES = { exact: 2048, iterated: 384 };
/** The errors that a run keeps are a tenth or less of those that its steps estimate. */
const STEP_OVER_ERROR = 4;
const MOST_REFINEMENTS = 60;

export function march(level: Level, mayLeaveWaves: boolean): void {
  const { survey } = level.setting;
  // Waves cannot be refined near a jump alone, so they are judged only once it has had time to smooth out.
  const startsRough =
    forgetsPointMass(level) ||
    level.schemes.some((scheme, axis) => scheme === 'fourier' && survey.axes[axis].initial.breaks.length > 0);
  for (;;) {
    const restart = marchOnce(level, startsRough, mayLeaveWaves);
    if (!restart) return;
    level.restart(restart);
  }
}

/**
 * In 2D and 3D, following a point mass from the start takes too many elements. Under linear diffusion it need not be
 * followed: a mesh that resolves the first output is right from then on (Thomée, Galerkin Finite Element Methods for
 * Parabolic Problems, chapter 3).
 */
function forgetsPointMass({ setting, system }: Level): boolean {
  const { plan, survey } = setting;
  const isDiffusive = plan.form.unknowns.every(({ axes }) => axes.every(({ damping }) => !isZero(damping)));
  const isPlain = system.isLinear && !system.hasMemory && !plan.isMeshFixed;
  return survey.axes.length > 1 && survey.hasPointMass && isPlain && isDiffusive;
}

/** Finer meshes at the point masses of the initial data, if the last judgement asks for them. */
function atPointMasses({ system, judgement, setting, digits }: Level): AxisMesh[] | undefined {
  const places = setting.survey.axes.map(({ initial }) =>
    initial.breaks.filter(({ kind }) => kind === 'point-mass').map(({ at }) => at),
  );
  return refinedMeshes(system, nearPointMasses(system, judgement!, places), digits);
}

/** Returns the meshes with which to start again, if that is needed. */
function marchOnce(level: Level, startsRough: boolean, mayLeaveWaves: boolean): readonly AxisMesh[] | undefined {
  const { setting, observer } = level;
  const { problem } = setting.plan;
  const { min, max } = problem.time!;
  const firstOutput = min + LATEST_FIRST_OUTPUT * (max - min);
  const wanted = setting.wanted.map(({ t }) => t);
  const looks =
    wanted.length > 0 ? [min + LATEST_FIRST_READING * (max - min), ...wanted] : [firstOutput, ...outputTimes(problem)];
  const outputs = looks.filter((t) => t > min);
  const integrator = start(level, startsRough, outputs);
  const recordsFrom = forgetsPointMass(level) ? Math.min(...outputs) : min;
  // What memory holds of a front stays sharp after the front has gone.
  const mayCoarsen = !level.system.hasMemory && !setting.plan.isMeshFixed && !setting.plan.contour;
  const mayFormShocks = setting.program.form.unknowns.some(({ axes }) => axes.some((own) => own.mayFormShocks));
  const moveTo = (meshes: readonly AxisMesh[]) =>
    level.moveTo(meshes, (transfer, system) => {
      integrator.moveTo(system, { state: (old) => transfer.state(old), operand: (_, old) => transfer.points(old) });
      if (mayFormShocks) system.tolerate(judge(system, [level.state!], level.demand(level.time)).excess);
    });

  const manyWaves =
    problem.axes.length > 1 ? Infinity : MANY_WAVES[level.system.hasFixedJacobian ? 'exact' : 'iterated'];
  const pace = new Pace(setting.work);
  let coarsened = { size: level.system.size, step: 0 };
  for (let refinements = 0, iterations = 0; !integrator.isDone;) {
    const { time, state, age, reach } = integrator.attempt();
    const demand = level.demand(time, Math.max(1, reach / age));
    const isJudged = refinements < MOST_REFINEMENTS && (!startsRough || time >= Math.min(...outputs));
    const meshes = isJudged ? level.betterMeshes([state], demand) : undefined;
    if (meshes) {
      if (mayLeaveWaves && meshes.some((mesh) => mesh instanceof FourierMesh && mesh.size > manyWaves))
        throw new WavesExhausted();
      if (startsRough && level.steps.t.every((t) => t < Math.min(...outputs))) return atPointMasses(level) ?? meshes;
      moveTo(meshes);
      refinements++;
      continue;
    }
    if (level.judgement && mayFormShocks) level.system.tolerate(level.judgement.excess);
    if (level.judgement) level.course.observe(level.system.space.meshes, level.judgement.excess);
    level.checkGuards(state, time);
    const from = level.time;
    integrator.accept();
    refinements = 0;
    const { system } = level;
    [level.time, level.state] = [time, integrator.state.slice()];
    const extremes = system.extremes(level.state);
    if (!extremes.flat().every((value) => Math.abs(value) < 1e154))
      throw new RunFailure('The solution grew beyond 1e154, where its norm overflows.');
    if (!setting.survey.hasPointMass || time >= firstOutput) system.scales.remember(extremes);
    system.scales.watchRegrowth(extremes, () => system.growthRates(integrator.state, time));
    level.ends.observe(system, level.state, extremes);
    checkSolvable(level);
    if (time >= recordsFrom) level.recorder.step(system, from, time, (t) => integrator.stateAt(t));
    level.invariants?.observe(system, level.state, time);
    level.steps.t.push(time);
    level.steps.size.push(time - from);
    level.log.time = time;
    level.log.record(integrator.counts.iterations - iterations);
    level.log.finishEntry();
    iterations = integrator.counts.iterations;
    observer.progress?.((time - min) / (max - min), `t = ${brief(time, 3)}`);
    pace.reached((time - min) / (max - min));

    const { course } = level;
    const isWorn =
      system.size > COARSENING_GROWTH * coarsened.size || level.steps.t.length > coarsened.step + COARSENING_STEPS;
    const isDue = course.turnsIn(from, time) || (isWorn && !course.isBound);
    if (!mayCoarsen || !isDue || integrator.isDone) continue;
    const mesh = course.isBound ? undefined : coarsenedMesh(system, level.state, level.demand(time));
    const next = course.ahead(mesh ? [mesh] : system.space.meshes, time) ?? (mesh && [mesh]);
    if (next) course.closeEpoch(system.space.meshes, time);
    if (next) moveTo(next);
    coarsened = { size: level.system.size, step: level.steps.t.length };
  }
  level.course.closeEpoch(level.system.space.meshes, max);
  return undefined;
}

/** Fits the meshes to the initial data. */
function start(level: Level, startsRough: boolean, outputs: readonly number[]): Integrator {
  const { plan, survey, work } = level.setting;
  const interval = plan.problem.time!;
  const guided = level.course.ahead(level.system.space.meshes, interval.min);
  if (guided) level.moveTo(guided);
  let state = level.system.initialState(interval.min, level.fallback);
  for (let round = 0; round < MOST_REFINEMENTS && !startsRough; round++) {
    const isSmooth = level.schemes.every((scheme) => scheme === 'fourier');
    const fading = isSmooth ? 1 : Math.min(START_LENIENCY, LOOSEST_START / level.tolerance);
    const meshes = level.betterMeshes([state], { ...level.demand(interval.min), fading });
    if (!meshes) break;
    work.checkpoint();
    level.moveTo(meshes);
    state = level.system.initialState(interval.min, level.fallback);
  }
  level.state = state;
  level.checkGuards(state, interval.min);
  if (!survey.hasPointMass) level.system.scales.remember(level.system.extremes(state));
  const integrator = integratorFor(level, state, outputs);
  const consistent = withAlgebraicFields(level, state, integrator);
  level.recorder.step(level.system, -Infinity, interval.min, () => consistent);
  if (!level.recorder.isOnlyRead) level.invariants = Invariants.of(plan.problem, plan.form);
  level.invariants?.observe(level.system, state, interval.min);
  return integrator;
}

/** A field without a time derivative has no initial value. The very short steps that open a run give it one. */
function withAlgebraicFields({ system, setting }: Level, state: Float64Array, integrator: Integrator): Float64Array {
  const { unknowns } = setting.plan.form.problem.general;
  if (unknowns.every(({ initial }) => initial)) return state;
  integrator.attempt();
  return state.map((value, k) => (unknowns[Math.floor(k / system.space.size)]?.initial ? value : integrator.state[k]));
}

function integratorFor(level: Level, state: Float64Array, outputs: readonly number[]): Integrator {
  const { plan, survey, work } = level.setting;
  const { time, grid, axes } = plan.problem;
  const interval = time!;
  const options = {
    interval,
    outputs,
    tolerance: level.tolerance,
    breaks: survey.time!.breaks.map(({ at }) => at),
    stops: survey.time!.cuts,
    checkpoint: work.checkpoint,
  };
  // Manufactured sources are only in the problem of the run.
  const contour = plan.contour && requiredContour(level.setting.program.form.problem);
  if (contour) return new ContourIntegrator(level.system, state, { ...options, plan: contour });
  const isDamped = plan.form.unknowns.some((unknown) => unknown.axes.some(({ damping }) => !isZero(damping)));
  const steps = grid.accuracy ? undefined : grid.steps;
  return new RadauIntegrator(level.system, state, {
    ...options,
    stops: [...options.stops, ...level.course.turns],
    // With given steps, Newton's method must not stop earlier in one run than in the next.
    tolerance: Math.min(1e-2, (level.course.isBound ? BOUND_NOISE : STEP_OVER_ERROR) * level.tolerance),
    stages: axes.length > 1 && level.digits <= FEW_DIGITS && isDamped ? 3 : 5,
    fixedTimes: steps
      ? new TimeMesh(interval, { steps, grading: grid.grading ?? 1 }).stepEnds()
      : level.course.boundSteps,
  });
}
