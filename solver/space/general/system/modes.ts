// For an axis of elements, the basis in which the separable part of the Jacobian is diagonal, or nearly so.
import { generalizedModes } from '../../../linear/skyline/generalized-modes';
import { Skyline } from '../../../linear/skyline/skyline';
import { sumOf } from '../../../numerics/arrays';
import { rowDot } from '../../../numerics/dense';
import { RunFailure } from '../../../text/findings';
import type { ChainProducts, KroneckerTerm } from './separable';
import type { TensorSpace } from './tensor-space';

/**
 * For each unknown a square matrix whose columns are its modes; those beyond the number of its free coefficients are
 * zero. Unknowns with the same free coefficients share their modes, so that their coupling is diagonal too.
 */
export function modesAlong(
  axis: number,
  frees: readonly Uint8Array[],
  terms: readonly KroneckerTerm[],
  products: ChainProducts,
  space: TensorSpace,
): Skyline[] {
  const keys = frees.map((free) => free.join(''));
  const isDifferentiated = (unknown: number) =>
    terms.some(({ path, chains }) => path.column === unknown && chains[axis].differentiates);
  const leader = Math.max(
    0,
    frees.findIndex((_, unknown) => isDifferentiated(unknown)),
  );
  // A field that is not differentiated along the axis follows one that is, and needs only a few more modes at the ends.
  const groupOf = (unknown: number) => keys[isDifferentiated(unknown) ? unknown : leader];
  const byGroup = new Map<string, { vectors: Skyline; mass: Skyline }>();
  const byKey = new Map<string, Skyline>();
  return frees.map((free, unknown) => {
    const group = groupOf(unknown);
    const groupFree = frees[keys.indexOf(group)];
    if (!byGroup.has(group)) {
      const own = terms.filter(({ path }) => groupOf(path.row) === group && groupOf(path.column) === group);
      byGroup.set(group, groupModes(axis, keys.indexOf(group), groupFree, own, products, space));
    }
    const key = `${group} ${keys[unknown]}`;
    if (!byKey.has(key)) byKey.set(key, completed(byGroup.get(group)!, groupFree, free));
    return byKey.get(key)!;
  });
}

function groupModes(
  axis: number,
  unknown: number,
  free: Uint8Array,
  terms: readonly KroneckerTerm[],
  products: ChainProducts,
  space: TensorSpace,
) {
  const inclusion = Skyline.inclusion(free);
  const restricted = (matrix: Skyline) => inclusion.transposed().times(matrix.times(inclusion));
  const { values, slopes } = space.bases[unknown][axis];
  const { weights } = space.axes[axis];
  const isAlongOnly = ({ chains }: KroneckerTerm) =>
    chains.every((chain, own) => chain.differentiates === (own === axis));
  const inertia = terms.find(({ path, chains }) => path.inTime && chains.every((chain) => !chain.differentiates));
  const density = inertia?.chains[axis].weights[0]?.map((value, point) => Math.max(value, 1e-12) * weights[point]);
  const mass = values
    .matrix()
    .transposed()
    .times(values.matrix(), density ?? weights);
  const along = terms.filter(isAlongOnly);
  const own = along.filter(({ path }) => path.row === path.column);
  const meanAcross = ({ chains }: KroneckerTerm) =>
    chains.reduce(
      (product, chain, other) => product * (other === axis ? 1 : meanOf(chain.weights[0], space.axes[other].weights)),
      1,
    );
  const stiffness = (own.length > 0 ? own : along.slice(0, 1)).reduce<Skyline | undefined>((sum, term) => {
    const [scale, matrix] = [term.scale * meanAcross(term), products.matrixOf(term.chains[axis])];
    return sum ? sum.plus(scale, matrix) : matrix.plus(scale - 1, matrix);
  }, undefined);
  const modesOf = (matrix: Skyline) => ({
    vectors: inclusion.times(modesOfPair(restricted(matrix), restricted(mass), space)),
    mass,
  });
  try {
    if (stiffness && hasPositiveDiagonal(restricted(stiffness))) return modesOf(stiffness);
  } catch (error) {
    if (!(error instanceof RunFailure)) throw error;
  }
  // The Laplacian's modes nearly diagonalize an operator of any order.
  return modesOf(slopes.matrix().transposed().times(slopes.matrix(), weights));
}

const solved = new WeakMap<TensorSpace, { stiffness: Skyline; mass: Skyline; vectors: Skyline }[]>();

/** The axes of a square or a cube often have the same matrices. */
function modesOfPair(stiffness: Skyline, mass: Skyline, space: TensorSpace): Skyline {
  const known = solved.get(space) ?? solved.set(space, []).get(space)!;
  const twin = known.find((own) => own.stiffness.equals(stiffness) && own.mass.equals(mass));
  if (twin) return twin.vectors;
  space.work.spend(10 * mass.rows ** 3);
  const { vectors } = generalizedModes(stiffness, mass, space.work.checkpoint);
  known.push({ stiffness, mass, vectors });
  return vectors;
}

export function meanOf(values: Float64Array | undefined, weights: Float64Array): number {
  return values ? sumOf(values.map((value, k) => value * weights[k])) / sumOf(weights) : 1;
}

function hasPositiveDiagonal(matrix: Skyline): boolean {
  let count = 0;
  matrix.forEachEntry((row, column, value) => (count += Number(row === column && value > 0)));
  return count >= matrix.rows;
}

/** Adds a mode for each coefficient that is free here but not in the group, orthogonal to all before it. */
function completed(
  { vectors, mass }: { vectors: Skyline; mass: Skyline },
  groupFree: Uint8Array,
  free: Uint8Array,
): Skyline {
  const size = free.length;
  const modes = Array.from({ length: vectors.columns }, () => new Float64Array(size));
  vectors.forEachEntry((row, column, value) => (modes[column][row] = free[row] * value));
  free.forEach((isFree, k) => {
    if (!isFree || groupFree[k]) return;
    const mode = new Float64Array(size).fill(1, k, k + 1);
    const image = mass.apply(mode);
    for (const [other, part] of modes.map((own) => [own, rowDot(own, image)] as const))
      other.forEach((value, j) => (mode[j] -= part * value));
    const norm = Math.sqrt(rowDot(mode, mass.apply(mode)));
    modes.push(mode.map((value) => value / norm));
  });
  return Skyline.of(
    size,
    size,
    () => [0, modes.length],
    (row, column) => modes[column][row],
  );
}

export interface ModalDiagonal {
  readonly diagonal: Float64Array;
  /** Whether there is nothing off it but rounding. */
  readonly isWhole: boolean;
}

/** Entries off the diagonal below this share of those on it are the rounding of the modes. */
const OFF_DIAGONAL = 1e-8;

/** Of tests^T matrix trials. */
export function modalDiagonal(tests: Skyline, matrix: Skyline, trials: Skyline): ModalDiagonal {
  const [image, diagonal] = [matrix.times(trials), new Float64Array(tests.columns)];
  for (let row = 0; row < image.rows; row++) {
    const [own, other] = [tests.starts[row] - tests.firsts[row], image.starts[row] - image.firsts[row]];
    const end = Math.min(tests.firsts[row] + tests.counts[row], image.firsts[row] + image.counts[row]);
    for (let k = Math.max(tests.firsts[row], image.firsts[row]); k < end; k++)
      diagonal[k] += tests.values[own + k] * image.values[other + k];
  }
  // One product with a vector of irregular signs shows the rest, in units in which the diagonal is 1.
  const least = diagonal.reduce(
    (smallest, value, k) => (k > 0 && value !== 0 ? Math.min(smallest, Math.abs(value)) : smallest),
    Infinity,
  );
  const units = diagonal.map((value) => Math.sqrt(Math.max(Math.abs(value), least)));
  const trial = units.map((unit, k) => Math.cos(k * k) / unit);
  const product = tests.transposed().apply(image.apply(trial));
  const isWhole =
    least < Infinity &&
    product.every((value, k) => Math.abs(value - diagonal[k] * trial[k]) <= OFF_DIAGONAL * units[k]);
  return { diagonal, isWhole };
}
