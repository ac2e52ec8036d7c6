// One axis of a tensor product: its quadrature points, its basis, and the matrices between them.
import type { Vector, Workspace } from '../../kernels/workspace';
import { alongAxis, type AxisProduct } from '../../linear/skyline/along-axis';
import type { Skyline } from '../../linear/skyline/skyline';
import type { Axis } from '../../problem/problem';
import type { AxisMap, UnknownOnAxis } from './weak-form/weak-form';

export interface Complexes {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** In place, entry by entry. */
export function multiplyBy({ re, im }: Complexes, other: Complexes): void {
  for (let k = 0; k < re.length; k++) {
    const real = re[k];
    re[k] = real * other.re[k] - im[k] * other.im[k];
    im[k] = real * other.im[k] + im[k] * other.re[k];
  }
}

export interface AxisOperator {
  readonly rows: number;
  readonly columns: number;
  /** Absent for the identity. */
  readonly product?: AxisProduct;
  /** The time that the product takes on one line, in nanoseconds. */
  readonly cost: number;
  /** Only asked of an axis without waves. */
  matrix(): Skyline;
  /** On an axis with waves, the factor on each of them. */
  readonly symbol?: Complexes;
}

/** A transform in which every operator of the axis is diagonal, or nearly so. */
export interface Waves {
  /** In place, on arrays of the shape [inner, size, outer]. */
  forward(re: Vector, im: Vector, inner: number, outer: number): void;
  inverse(re: Vector, im: Vector, inner: number, outer: number): void;
  readonly wavenumbers: Float64Array;
}

export interface AxisBasis {
  /** From coefficients to the points. */
  readonly values: AxisOperator;
  readonly slopes: AxisOperator;
  /** From the points to the integral with each test function: of a value, and of the derivative of a flux. */
  readonly test: AxisOperator;
  readonly testFlux: AxisOperator;
  /** From the points to coefficients. It is local, keeps the values at the ends, and is exact within the basis. */
  readonly fit: AxisOperator;
  /** 0 for the coefficients that are given, and so no unknowns. */
  readonly free: Uint8Array;
  /** In place of those of the axis. */
  readonly tails?: AxisOperator;
  /** Bases with the same key are the same. */
  readonly key: string;
  /** From coefficients to values at any positions. */
  valuesAt(positions: ArrayLike<number>): AxisOperator;
}

/** Where and how data are sampled for the initial state, so that jumps and point masses keep their moments. */
export interface Sampling {
  readonly points: Float64Array;
  pointMass(at: number): Float64Array;
  /** The orthogonal projection of such samples. */
  projection(basis: AxisBasis): AxisOperator;
}

export interface DiscreteAxis {
  readonly mesh: AxisMesh;
  /** The number of coefficients. */
  readonly size: number;
  /** Between boundaries, the first and the last point are the ends. They carry traces, and have no weight. */
  readonly points: Float64Array;
  /** Where points with weight lie on the boundary: the same, with those moved inward, for formulas that are infinite there. */
  readonly offEnds?: Float64Array;
  readonly weights: Float64Array;
  /** Of the shortest wave that the mesh holds at each point. */
  readonly wavenumbers: Float64Array;
  /** How much an error at each point counts, up to 1. It counts less where it covers far less than a cell of the output. */
  readonly importance: Float64Array;
  /** The width to which a shock is smeared at each point, on a mesh that has such places. */
  readonly smear?: Float64Array;
  readonly waves?: Waves;
  readonly sampling: Sampling;
  /** For an axis that stands for a whole domain: the coordinates of its points. */
  readonly coordinates?: readonly { readonly name: string; readonly values: Float64Array }[];
  basis(unknown: UnknownOnAxis, index: number): AxisBasis;
  map(map: AxisMap): AxisOperator;
  /** The values whose integral with any function of the mesh is that function's value at the place. */
  pointMass(at: number): Float64Array;
  /** The points at which coefficient k is not zero, from the first up to the end. */
  support(k: number): readonly [first: number, end: number];
  /** From the points to the sizes of the last modes, which show how well the mesh resolves a function. */
  readonly tails: AxisOperator;
  /** For each row of `tails`, the piece of the mesh that it belongs to. Likewise for each point. */
  readonly pieceOfTail: Int32Array;
  readonly pieceOfPoint: Int32Array;
  /** From the points of an earlier mesh of the same kind to these, for any values or for those of one unknown. */
  transferFrom(earlier: DiscreteAxis, unknown?: number): AxisOperator;
}

/** What is needed to build an axis, and how it changes when it proves too coarse or too fine. */
export interface AxisMesh {
  readonly axis: Axis;
  /** The name of its space scheme. */
  readonly scheme: string;
  readonly pieces: number;
  discretize(workspace: Workspace): DiscreteAxis;
  /** `excess` is each piece's error over what is allowed. Undefined if no piece that needs it can be refined. */
  refined(excess: Float64Array): AxisMesh | undefined;
  /** A mesh to try in place of this one, and how to keep of it only the parts whose own excess is small. */
  coarsening?(): { readonly trial: AxisMesh; keep(excess: Float64Array): AxisMesh | undefined } | undefined;
}

const keys = new WeakMap<AxisMap, string>();

/** Maps with the same key are the same. It is asked for in every residual. */
export function keyOf(map: AxisMap): unknown {
  return map.kind === 'convolution' ? map.kernel : (keys.get(map) ?? keys.set(map, JSON.stringify(map)).get(map));
}

/** A product with a sparse or dense matrix takes about this long for each entry, in nanoseconds. */
const ENTRY_COST = 0.2;

/** Nothing is built before it is needed: most matrices of a basis are never used. */
export function matrixOperator(
  workspace: Workspace,
  rows: number,
  columns: number,
  build: () => Skyline,
): AxisOperator {
  let built: Skyline | undefined;
  let product: AxisProduct | undefined;
  const matrix = () => (built ??= build());
  return {
    rows,
    columns,
    matrix,
    get product() {
      return (product ??= alongAxis(workspace, matrix()));
    },
    get cost() {
      return ENTRY_COST * matrix().values.length + rows;
    },
  };
}

/** Its matrix is dense, but its product is one sum. */
export function integralOperator(weights: Float64Array, matrix: () => Skyline): AxisOperator {
  const count = weights.length;
  const product: AxisOperator['product'] = (y, x, inner, outer, accumulate) => {
    for (let line = 0; line < inner * outer; line++) {
      const start = (line % inner) + inner * count * Math.floor(line / inner);
      let sum = 0;
      for (let k = 0; k < count; k++) sum += weights[k] * x[start + inner * k];
      for (let k = 0; k < count; k++) y[start + inner * k] = accumulate ? y[start + inner * k] + sum : sum;
    }
  };
  return { rows: count, columns: count, product, matrix, cost: 2 * count };
}
