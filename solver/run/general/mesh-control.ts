// Judges how well the meshes resolve a state, by the size of its last modes, and says which meshes would do better.
import { type Vector, withScope } from '../../kernels/workspace';
import { productOf } from '../../numerics/arrays';
import type { AxisMesh, DiscreteAxis } from '../../space/general/axis';
import { isNonlocal } from '../../plan/adaptive-plan';
import type { TensorSpace } from '../../space/general/system/tensor-space';
import { symbolAtRate } from '../../space/general/system/time-term';
import type { WeakSystem } from '../../space/general/system/weak-system';

export interface Demand {
  /** The size that the last modes may have, relative to each field's scale. */
  readonly threshold: number;
  readonly t: number;
  /** The time for which an error may still grow. */
  readonly remaining: number;
  /** For initial data: the last modes may be larger by up to this factor, as far as they die out in that time. */
  readonly fading?: number;
}

export interface Judgement {
  /** For each axis and piece, the error over what is allowed. */
  readonly excess: readonly Float64Array[];
  /** For each unknown, the largest of its last modes. */
  readonly tails: readonly number[];
}

/** The last modes of a field carry rounding of this share of its size. */
const ROUNDING = 1e-12;
/** Growth by less than exp(5) magnifies no error beyond what the margins of the threshold cover. */
const HARMLESS_GROWTH = 5;
/** Ahead of a pulled front, the shortest wave must decay this much faster than the reaction grows. */
const DAMPING_OVER_GROWTH = 40;
/** The error of a projection lies in waves that decay at this share of the rate of the shortest, or faster. */
const TAIL_DECAY = 0.25;

/** Several states are judged together, as the modes of an eigenvalue problem are. */
export function judge(system: WeakSystem, states: readonly Float64Array[], demand: Demand): Judgement {
  const { space } = system;
  const excess = space.meshes.map(({ pieces }) => new Float64Array(pieces));
  const tails = space.bases.map(() => 0);
  for (const state of space.axes.length > 0 ? states : []) {
    const extremes = system.extremes(state);
    system.scales.at(extremes).forEach((scale, unknown) => {
      const allowed = Math.max(demand.threshold * scale, ROUNDING * Math.max(...extremes[unknown].map(Math.abs)));
      space.axes.forEach((axis, index) => {
        const magnification = magnificationOf(system, state, unknown, index, scale, demand);
        const fading = fadingOf(system, state, unknown, index, demand);
        tailsOf(space, axis, index, system.valuesOf(state, unknown), space.bases[unknown][index].tails).forEach(
          (tail, piece) => {
            tails[unknown] = Math.max(tails[unknown], tail);
            const kept = (tail * (magnification?.[piece] ?? 1)) / (fading?.[piece] ?? 1);
            excess[index][piece] = Math.max(excess[index][piece], kept / allowed);
          },
        );
      });
    });
  }
  return { excess, tails };
}

/** Undefined if no mesh needs to change, or none can within the limits. */
export function refinedMeshes({ space }: WeakSystem, { excess }: Judgement, digits: number): AxisMesh[] | undefined {
  const meshes = space.meshes.map((mesh, axis) =>
    space.axes[axis].size < mostCoefficients(space, axis, digits) ? mesh.refined(excess[axis]) : undefined,
  );
  return meshes.some(Boolean) ? meshes.map((mesh, axis) => mesh ?? space.meshes[axis]) : undefined;
}

/**
 * A point mass that the mesh does not resolve sends wiggles through all elements. So while the pieces that hold it are
 * too coarse, only they are refined. `places` are the positions of the masses along each axis.
 */
export function nearPointMasses(
  { space }: WeakSystem,
  judgement: Judgement,
  places: readonly (readonly number[])[],
): Judgement {
  const excess = space.axes.map((axis, index) => {
    const near = new Float64Array(axis.mesh.pieces);
    for (const at of places[index]) {
      axis.pointMass(at).forEach((value, point) => {
        if (value !== 0) near[axis.pieceOfPoint[point]] = judgement.excess[index][axis.pieceOfPoint[point]];
      });
    }
    return near;
  });
  return { ...judgement, excess };
}

/** A single mesh without the elements that a front has left behind. */
export function coarsenedMesh(system: WeakSystem, state: Float64Array, demand: Demand): AxisMesh | undefined {
  const coarsestFrom = (mesh: AxisMesh): AxisMesh | undefined => {
    const joined = joinedOnce(system, mesh, state, demand);
    return joined && (coarsestFrom(joined) ?? joined);
  };
  const { meshes } = system.space;
  return meshes.length === 1 ? coarsestFrom(meshes[0]) : undefined;
}

/** Only the two halves of one element are joined, so a nest of elements takes a round for each. */
function joinedOnce(system: WeakSystem, mesh: AxisMesh, state: Float64Array, demand: Demand): AxisMesh | undefined {
  const { space } = system;
  const coarsening = mesh.coarsening?.();
  if (!coarsening) return undefined;
  return withScope(undefined, (scope) => {
    const trial = coarsening.trial.discretize(scope);
    const [transfer, values] = [trial.transferFrom(space.axes[0]), scope.vector(trial.points.length)];
    const excess = new Float64Array(trial.mesh.pieces);
    system.scales.at(system.extremes(state)).forEach((scale, unknown) => {
      const magnification = magnificationOf(system, state, unknown, 0, scale, demand, trial);
      space.apply([transfer], values, system.valuesOf(state, unknown));
      const { tails } = trial.basis(space.form.unknowns[unknown].axes[0], unknown);
      tailsOf(space, trial, 0, values, tails).forEach((tail, piece) => {
        excess[piece] = Math.max(excess[piece], (tail * (magnification?.[piece] ?? 1)) / (demand.threshold * scale));
      });
    });
    space.work.spend(2000 * trial.points.length);
    return coarsening.keep(excess);
  });
}

/** So that one level stays within memory and seconds, even where the solution cannot be resolved. */
function mostCoefficients({ axes, form }: TensorSpace, axis: number, digits: number): number {
  if (axes[axis].waves || axes[axis].coordinates) return Infinity;
  return [isNonlocal(form, axis) ? 1500 : 40_000, 80 * digits, 25 * digits][axes.length - 1];
}

/** For each piece, the largest of its last modes, weighted by how much an error counts there. */
function tailsOf(
  space: TensorSpace,
  axis: DiscreteAxis,
  index: number,
  values: Vector,
  tails = axis.tails,
): Float64Array {
  const importance = new Float64Array(axis.mesh.pieces);
  axis.pieceOfPoint.forEach((piece, point) => (importance[piece] = axis.importance[point]));
  return withScope(space.workspace, (scope) => {
    const modes = scope.vector((space.count / space.shape[index]) * tails.rows);
    space.apply(space.along(index, tails), modes, values);
    for (let k = 0; k < modes.length; k++) modes[k] = Math.abs(modes[k]);
    const across = space.outerProduct(space.axes.map((own, other) => (other === index ? [1] : own.importance)));
    return largestByPiece(space, index, modes, axis.pieceOfTail, across).map((tail, piece) => tail * importance[piece]);
  });
}

/** Over the other axes, and over the rows of each piece. */
function largestByPiece(
  space: TensorSpace,
  axis: number,
  values: Float64Array,
  pieceOf: Int32Array,
  across?: Float64Array,
) {
  const inner = productOf(space.shape.slice(0, axis));
  const largest = new Float64Array(pieceOf[pieceOf.length - 1] + 1).fill(-Infinity);
  for (let k = 0, line = 0; k < values.length; line += inner) {
    for (let row = 0; row < pieceOf.length; row++) {
      let own = largest[pieceOf[row]];
      for (let i = 0; i < inner; i++, k++) own = Math.max(own, across ? across[line + i] * values[k] : values[k]);
      largest[pieceOf[row]] = own;
    }
  }
  space.work.spend(2 * values.length);
  return largest;
}

/** By piece. Under a time order below 1 a mode decays only like a power, and under one above 1 it swings for long. */
function fadingOf(
  system: WeakSystem,
  state: Float64Array,
  unknown: number,
  index: number,
  { t, remaining, fading = 1 }: Demand,
): Float64Array | undefined {
  if (fading === 1) return undefined;
  const { space, terms, hasMemory } = system;
  const [slow, fast] = [1, 2].map((rate) =>
    Math.max(...terms.map((term) => Math.abs(symbolAtRate(term, rate / remaining)))),
  );
  if (!(fast <= 2 * slow)) return undefined;
  const [rates] = system.evaluate([space.form.unknowns[unknown].axes[index].decay], state, t);
  return largestByPiece(space, index, rates, space.axes[index].pieceOfPoint).map((rate) => {
    const exponent = Math.max(0, (TAIL_DECAY * rate) / slow);
    return Math.min(fading, hasMemory ? 1 + exponent : Math.exp(exponent));
  });
}

/**
 * Ahead of a front that runs into an unstable state, an error grows until the field saturates, so the tail there must
 * be right relative to itself. `target` is the axis whose pieces are meant, if not the system's own.
 */
function magnificationOf(
  system: WeakSystem,
  state: Float64Array,
  unknown: number,
  index: number,
  scale: number,
  { t, remaining }: Demand,
  target?: DiscreteAxis,
): Float64Array | undefined {
  const { space } = system;
  const [{ growth, axes }, axis] = [space.form.unknowns[unknown], space.axes[index]];
  if (axis.waves || remaining === 0 || system.isLinear || (growth.kind === 'constant' && growth.value <= 0))
    return undefined;
  const byPiece = (values: Float64Array) => largestByPiece(space, index, values, axis.pieceOfPoint);
  const [rates, damping] = system.evaluate([growth, axes[index].damping], state, t).map(byPiece);
  if (rates.every((rate) => rate * remaining <= HARMLESS_GROWTH)) return undefined;
  const sizes = byPiece(system.valuesOf(state, unknown).map(Math.abs));
  // Joining two elements quarters the damping of the shortest wave.
  const needed = DAMPING_OVER_GROWTH * (target ? 4 : 1);
  const own = rates.map((rate, piece) =>
    rate * remaining > HARMLESS_GROWTH && damping[piece] > 0 && damping[piece] < needed * rate
      ? Math.max(1, Math.min(scale / sizes[piece], Math.exp(Math.min(600, rate * remaining))))
      : 1,
  );
  if (!target) return own;
  const joined = new Float64Array(target.mesh.pieces).fill(1);
  for (let point = 0, other = 0; point < axis.points.length; point++) {
    while (other + 1 < target.points.length && target.points[other + 1] <= axis.points[point]) other++;
    const piece = target.pieceOfPoint[other];
    joined[piece] = Math.max(joined[piece], own[axis.pieceOfPoint[point]]);
  }
  return joined;
}
