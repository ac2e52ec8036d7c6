// The meshes with which a run at a given number of digits starts.
import { type AdaptivePlan, type AxisScheme, isNonlocal } from '../../plan/adaptive-plan';
import { DifferenceMesh } from '../../space/differences/difference-axis';
import { type StencilName } from '../../space/differences/flux-weights';
import { HalfCells } from '../../space/differences/half-cells';
import { ElementMesh } from '../../space/elements/element-mesh';
import { firstElements, type MeshRules } from '../../space/elements/mesh-rules';
import type { AxisMesh } from '../../space/general/axis';
import type { Program } from '../../space/general/system/program';
import { isPeriodicAxis } from '../../space/general/weak-form/sides';
import { FourierMesh, fourierSize } from '../../space/waves/fourier-axis';
import { LOUD, type Loudness } from './quiet-ends';
import type { Survey } from './survey';

export interface MeshSetting {
  readonly plan: AdaptivePlan;
  readonly program: Program;
  readonly survey: Survey;
  /** Places besides the probes at which the solution is read. */
  readonly places: readonly (readonly number[])[];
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
/** By the number of axes, the level at which a stencil has the cells of the output. */
const STENCIL_DIGITS = [0, 5, 3.7, 3];
/** By the number of axes. */
const MOST_WAVES = [0, 2 ** 14, 512, 96];

/** `earlier` are the last meshes of the level before. The new ones are finer, or a gap would hide the error that both share. */
export function firstMeshes(
  setting: MeshSetting,
  schemes: readonly AxisScheme[],
  digits: number,
  earlier?: readonly AxisMesh[],
  loudness = LOUD,
): AxisMesh[] {
  const { plan, survey } = setting;
  if (plan.chart?.firstMesh) return [plan.chart.firstMesh(digits, earlier?.[0])];
  return schemes.map((scheme, index) => {
    const axis = plan.form.problem.axes[index];
    if (scheme === 'stencil') return equalCells(setting, index, digits);
    if (scheme === 'hp') {
      const [before, mesh] = [
        earlier?.[index],
        gradedElements(setting, index, digits, loudness, degreeOf(earlier?.[index])),
      ];
      // In 2D and 3D each refinement at a point mass starts the run again, so those that are known are made at once.
      const inherits = survey.hasPointMass && schemes.length > 1 && before instanceof ElementMesh;
      return (inherits && mesh.asFineAs(before.elements)) || mesh;
    }
    const { lasting, initial } = survey.axes[index];
    const breaks = initial.breaks.map(({ at }) => at);
    if (plan.isMeshFixed) return new FourierMesh(axis, plan.cells[index], breaks, 0);
    const before = earlier?.[index] instanceof FourierMesh ? earlier[index].size : 0;
    const narrowest = Math.min(...[lasting, initial].map(({ cuts }) => leastGap([axis.min, ...cuts, axis.max])));
    const most = Math.max(MOST_WAVES[schemes.length], fourierSize(1.1 * before));
    const least = Math.max(4 * digits, 1.1 * before, Math.min(most / 2, (2 * (axis.max - axis.min)) / narrowest));
    return new FourierMesh(axis, fourierSize(least), breaks, most);
  });
}

/** The highest degree to which a mesh of elements may go. */
export function degreeOf(mesh: AxisMesh | undefined): number | undefined {
  return mesh instanceof ElementMesh ? mesh.rules.degree : undefined;
}

function leastGap(edges: readonly number[]): number {
  return edges.slice(1).reduce((least, edge, k) => Math.min(least, edge - edges[k]), Infinity);
}

function gradedElements(
  setting: MeshSetting,
  index: number,
  digits: number,
  loudness: Loudness,
  earlierDegree = 0,
): ElementMesh {
  const { plan, program, survey, places } = setting;
  const { form } = program;
  const { axes, output } = form.problem;
  const [axis, { lasting, initial, jumpingEnds }] = [axes[index], survey.axes[index]];
  const length = axis.max - axis.min;
  const isPeriodic = isPeriodicAxis(form.problem, index);
  const resolution = LEAST_ULPS * Number.EPSILON * Math.max(Math.abs(axis.min), Math.abs(axis.max), length);
  const separation = plan.chart ? CHART_RESOLUTION * length : 4 * resolution;
  const apart = (positions: readonly number[]) =>
    positions
      .toSorted((a, b) => a - b)
      .filter((at, k, all) => at - (all[k - 1] ?? axis.min) > separation && axis.max - at > separation);
  const anchors = [axis.min, ...apart([...lasting.breaks, ...initial.breaks].map(({ at }) => at)), axis.max];
  const isLasting = (anchor: number) => lasting.breaks.some(({ at }) => Math.abs(at - anchor) <= 4 * resolution);
  // Jumps along two axes meet in corners, where even a classical solution is singular.
  const hasCorners =
    survey.hasSteppedSide ||
    survey.axes.filter((own) => own.lasting.breaks.some(({ kind }) => kind === 'jump')).length > 1;
  const singular = anchors.filter(
    (at) =>
      jumpingEnds.includes(at) ||
      (isLasting(at)
        ? hasCorners || isNonlocal(form, index)
        : isNonlocal(form, index) && (at === axis.min || at === axis.max)),
  );

  const distances = [...output.probes, ...places]
    .map((place) => plan.chart?.positionOf?.(place) ?? place)
    .flatMap((place) => anchors.map((anchor) => Math.abs(place[index] - anchor)));
  const cell =
    CELL_SHARE *
    distances.reduce(
      (least, own) => (own > 1e3 * resolution ? Math.min(least, own) : least),
      length / plan.cells[index],
    );
  const onAxis = form.unknowns.map((unknown) => unknown.axes[index]);
  // The error that the innermost element leaves elsewhere is about its length.
  const depthOf = (extra: number, size: number) =>
    Math.max(resolution, Math.min(cell / 4, 10 ** -(digits + extra) * size));
  const usual = depthOf(DEPTH_DIGITS[axes.length], length);
  // A cumulative unknown is differenced over a cell at the ends.
  const isCumulative = onAxis.some((own) => own.isCumulative);
  const depth = isCumulative ? depthOf(WALL_DIGITS[axes.length], cell) : usual;
  const cuts = apart([...lasting.cuts, ...initial.cuts]);
  // No mesh resolves a shock, so it gets elements that are small by a measure of the level.
  const shockLength = Math.min(
    length * SHOCK_CELLS ** -(digits / SHOCK_DIGITS),
    leastGap([axis.min, ...cuts, axis.max]) / 4,
  );
  const mayFormShocks = onAxis.some((own) => own.mayFormShocks);
  const isDemanding = axes.length === 1 && (places.length > 0 || isCumulative);
  const bonus = mayFormShocks
    ? 0
    : singular.length === 0
      ? SMOOTH_DEGREES[axes.length]
      : isDemanding
        ? EXTRA_DEGREES
        : 0;
  const hasHighOrder = [...form.nodes.values()].some((node) => node.kind === 'along' && node.map.kind === 'derivative');
  // Below degree 3, the projection of a point mass on the small elements that follow it would move its centre.
  const followsPointMass = survey.hasPointMass && axes.length === 1;
  const rules: MeshRules = {
    axis,
    isPeriodic,
    anchors,
    cell,
    // A transient error keeps the mass and the centre, so it fades like the square of its width.
    importancePower: plan.problem.time ? 2 : 1,
    depth,
    degree: Math.min(
      HIGHEST_DEGREE + bonus,
      Math.max(hasHighOrder ? 5 : 3, Math.ceil(DEGREES_PER_DIGIT * digits) + bonus, earlierDegree + 1),
    ),
    leastDegree: followsPointMass ? 3 : axes.length === 1 || hasHighOrder || initial.breaks.length > 0 ? 2 : 1,
    extraPoints: axes.length === 1 || hasHighOrder || !program.isLinear ? 2 : 1,
    followsFronts: plan.problem.time !== undefined && axes.length === 1 && !isNonlocal(form, index),
    shortest: mayFormShocks ? shockLength : Math.max(resolution, depth),
    shockLength: mayFormShocks ? shockLength : 0,
    shortestAtAnchor: Math.max(resolution, depth / 100),
  };
  const depthAt = (at: number) =>
    at === axis.min || at === axis.max
      ? Math.max(depth, Math.min(QUIET_DEPTH * length, depth / loudness[at === axis.min ? 0 : 1]))
      : usual;
  return new ElementMesh(rules, firstElements(rules, new Map(singular.map((at) => [at, depthAt(at)])), cuts));
}

/** The cells that are given. To reach an accuracy they are doubled or halved, each time for 0.6 digits. */
function equalCells({ plan, survey }: MeshSetting, index: number, digits: number): DifferenceMesh {
  const { problem, cells, isMeshFixed, report } = plan;
  const doublings = isMeshFixed ? 0 : Math.round((digits - STENCIL_DIGITS[cells.length]) / Math.log10(4));
  const count = Math.max(2, Math.round(cells[index] * 2 ** doublings));
  const { lasting, initial } = survey.axes[index];
  return new DifferenceMesh(
    new HalfCells(problem.axes[index], count, isPeriodicAxis(problem, index)),
    report.method.space as StencilName,
    { lasting: lasting.breaks, initial: initial.breaks },
  );
}
