// The elements with which an axis starts at a given number of digits, and the rules by which they may change.
import { type AdaptivePlan, isNonlocal } from '../../plan/adaptive-plan';
import { ElementMesh } from '../../space/elements/element-mesh';
import { firstElements, type MeshRules } from '../../space/elements/mesh-rules';
import type { Program } from '../../space/general/system/program';
import { isPeriodicAxis } from '../../space/general/weak-form/sides';
import type { Loudness } from './quiet-ends';
import type { Survey } from './survey';

export interface MeshSetting {
  readonly plan: AdaptivePlan;
  readonly program: Program;
  readonly survey: Survey;
  /** Places besides the probes at which the solution is read. */
  readonly places: readonly (readonly number[])[];
}

/** What an earlier run has shown. */
export interface Earlier {
  readonly loudness: Loudness;
  /** The highest of its mesh, or 0. */
  readonly degree: number;
}

/** On a geometric mesh each degree gains about two thirds of a digit. */
const DEGREES_PER_DIGIT = 1.5;
/** By the number of axes: without a singularity, a mesh does better with fewer elements of this much higher a degree. */
const SMOOTH_DEGREES = [0, 3, 6, 3];
/** In 1D, these many degrees more save work at the few digits of a fit, and where a cumulative unknown loses one. */
const EXTRA_DEGREES = 2;
/** A shock gets elements of this share of the axis at these digits, and the power of that at others. */
const [SHOCK_CELLS, SHOCK_DIGITS] = [128, 5];
/** Beyond this, more elements gain more than a higher degree. */
const HIGHEST_DEGREE = 18;
/** An element needs a few hundred distinct positions. */
const LEAST_ULPS = 300;
/** Breaks that are closer than this share of a chart's axis are one: its corners are known no better. */
const CHART_RESOLUTION = 1e-7;
/** However quiet an end is, its element is no longer than this share of the axis. */
const QUIET_DEPTH = 1 / 8;
/**
 * By the number of axes: grading goes this many digits deeper than the level. With less, the nodes beside an end have the
 * largest error, and often call for a third level. In 3D each further element costs too much.
 */
const DEPTH_DIGITS = [0, 1.6, 1.1, 0.5];
/** The same at a wall where the field is infinite. Deeper elements there add more rounding than they take off the error. */
const WALL_DIGITS = [0, 1, 0.5, 0.5];
/** Elements count in full down to this share of a cell of the output. */
const CELL_SHARE = 0.5;

export function gradedElements(setting: MeshSetting, index: number, digits: number, earlier: Earlier): ElementMesh {
  const { plan, program, survey } = setting;
  const { form } = program;
  const { axes } = form.problem;
  const [axis, { lasting, initial }] = [axes[index], survey.axes[index]];
  const length = axis.max - axis.min;
  const resolution = LEAST_ULPS * Number.EPSILON * Math.max(Math.abs(axis.min), Math.abs(axis.max), length);
  const separation = plan.chart ? CHART_RESOLUTION * length : 4 * resolution;
  const apart = (positions: readonly number[]) =>
    positions
      .toSorted((a, b) => a - b)
      .filter((at, k, all) => at - (all[k - 1] ?? axis.min) > separation && axis.max - at > separation);
  const anchors = [axis.min, ...apart([...lasting.breaks, ...initial.breaks].map(({ at }) => at)), axis.max];
  const singular = anchors.filter((at) => mayBeSingular(setting, index, at, resolution));
  const cell = cellOf(setting, index, anchors, resolution);

  const onAxis = form.unknowns.map((unknown) => unknown.axes[index]);
  // The error that the innermost element leaves elsewhere is about its length.
  const depthOf = (extra: number, size: number) =>
    Math.max(resolution, Math.min(cell / 4, 10 ** -(digits + extra) * size));
  const usual = depthOf(DEPTH_DIGITS[axes.length], length);
  // A cumulative unknown is differenced over a cell at the ends.
  const depth = onAxis.some((own) => own.isCumulative) ? depthOf(WALL_DIGITS[axes.length], cell) : usual;
  const depthAt = (at: number) => {
    const end = [axis.min, axis.max].indexOf(at);
    return end < 0 ? usual : Math.max(depth, Math.min(QUIET_DEPTH * length, depth / earlier.loudness[end]));
  };

  const cuts = apart([...lasting.cuts, ...initial.cuts]);
  const mayFormShocks = onAxis.some((own) => own.mayFormShocks);
  // No mesh resolves a shock, so it gets elements that are small by a measure of the level.
  const shockLength = Math.min(
    length * SHOCK_CELLS ** -(digits / SHOCK_DIGITS),
    leastGap([axis.min, ...cuts, axis.max]) / 4,
  );
  const bonus = mayFormShocks ? 0 : moreDegrees(setting, index, singular.length > 0);
  const hasHighOrder = [...form.nodes.values()].some((node) => node.kind === 'along' && node.map.kind === 'derivative');
  // Below degree 3, the projection of a point mass on the small elements that follow it would move its centre.
  const followsPointMass = survey.hasPointMass && axes.length === 1;
  const rules: MeshRules = {
    axis,
    isPeriodic: isPeriodicAxis(form.problem, index),
    anchors,
    cell,
    // A transient error keeps the mass and the centre, so it fades like the square of its width.
    importancePower: plan.problem.time ? 2 : 1,
    depth,
    degree: Math.min(
      HIGHEST_DEGREE + bonus,
      Math.max(hasHighOrder ? 5 : 3, Math.ceil(DEGREES_PER_DIGIT * digits) + bonus, earlier.degree + 1),
    ),
    leastDegree: followsPointMass ? 3 : axes.length === 1 || hasHighOrder || initial.breaks.length > 0 ? 2 : 1,
    extraPoints: axes.length === 1 || hasHighOrder || !program.isLinear ? 2 : 1,
    followsFronts: plan.problem.time !== undefined && axes.length === 1 && !isNonlocal(form, index),
    shortest: mayFormShocks ? shockLength : Math.max(resolution, depth),
    shockLength: mayFormShocks ? shockLength : 0,
    shortestAtAnchor: Math.max(resolution, depth / 100),
  };
  return new ElementMesh(rules, firstElements(rules, new Map(singular.map((at) => [at, depthAt(at)])), cuts));
}

export function leastGap(edges: readonly number[]): number {
  return edges.slice(1).reduce((least, edge, k) => Math.min(least, edge - edges[k]), Infinity);
}

function mayBeSingular(
  { program: { form }, survey }: MeshSetting,
  index: number,
  anchor: number,
  resolution: number,
): boolean {
  const [{ min, max }, { lasting, jumpingEnds }] = [form.problem.axes[index], survey.axes[index]];
  if (jumpingEnds.includes(anchor)) return true;
  if (!lasting.breaks.some(({ at }) => Math.abs(at - anchor) <= 4 * resolution))
    return isNonlocal(form, index) && (anchor === min || anchor === max);
  // Jumps along two axes meet in corners, where even a classical solution is singular.
  const hasCorners =
    survey.hasSteppedSide ||
    survey.axes.filter((own) => own.lasting.breaks.some(({ kind }) => kind === 'jump')).length > 1;
  return hasCorners || isNonlocal(form, index);
}

/** The length down to which elements count in full: by the cells of the output, or by a probe nearer to an anchor. */
function cellOf(
  { plan, program, places }: MeshSetting,
  index: number,
  anchors: readonly number[],
  resolution: number,
): number {
  const { axes, output } = program.form.problem;
  const distances = [...output.probes, ...places]
    .map((place) => plan.chart?.positionOf?.(place) ?? place)
    .flatMap((place) => anchors.map((anchor) => Math.abs(place[index] - anchor)));
  const spacing = (axes[index].max - axes[index].min) / plan.cells[index];
  return (
    CELL_SHARE * distances.reduce((least, own) => (own > 1e3 * resolution ? Math.min(least, own) : least), spacing)
  );
}

function moreDegrees({ program: { form }, places }: MeshSetting, index: number, isSingular: boolean): number {
  const dimensions = form.problem.axes.length;
  if (!isSingular) return SMOOTH_DEGREES[dimensions];
  const isCumulative = form.unknowns.some(({ axes }) => axes[index].isCumulative);
  return dimensions === 1 && (places.length > 0 || isCumulative) ? EXTRA_DEGREES : 0;
}
