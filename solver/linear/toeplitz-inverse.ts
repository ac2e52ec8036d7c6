// The inverse of a Toeplitz matrix from its first and last columns (Gohberg and Semencul, 1972), in the form with
// circulants and skew-circulants.
import type { LineMap, Lines } from '../kernels/lines';
import { toeplitzProduct } from '../kernels/products';
import { type Vector, withScope, type Workspace } from '../kernels/workspace';
import { indices } from '../numerics/arrays';
import { ToeplitzMatrix } from './axis-matrix';
import { KroneckerBlock } from './kronecker';
import { Layout } from './layout';
import { circulantBasis } from './modes/circulant';
import { FieldModes, reciprocal } from './modes/field-modes';
import { trigonometricBasis } from './modes/trigonometric';
import { Operator } from './operator';
import { Gmres } from './solvers/gmres-cycle';

const ACCURACY = 1e-14;
const MOST_ITERATIONS = 400;
const RESTART = 60;

export function toeplitzInverse(
  workspace: Workspace,
  layout: Layout,
  lines: Lines,
  diagonal: (offset: number) => number,
  checkpoint = (): void => undefined,
): LineMap {
  const [first, last] = endColumnsOfInverse(workspace, lines.length, diagonal, checkpoint);
  const turned = (sign: number) => last.map((_, k) => (k === 0 ? sign : 1) * last.at(k - 1)!);
  const wrapping = (column: Float64Array, sign: number) =>
    toeplitzProduct(workspace, lines, (offset) => (offset < 0 ? sign : 1) * column.at(offset)!);
  const products = [
    [wrapping(turned(1), 1), wrapping(first, -1)],
    [wrapping(first, 1), wrapping(turned(-1), -1)],
  ];
  return (y, x, { scale = 1, weights, accumulate = false } = {}) => {
    const middles = products.map(([inner], k) => {
      const middle = layout.temporary(`Toeplitz inverse ${k}`);
      inner(middle, x);
      return middle;
    });
    products.forEach(([, outer], k) =>
      outer(y, middles[k], {
        scale: ((k === 0 ? 1 : -1) * scale) / (2 * first[0]),
        weights,
        accumulate: accumulate || k > 0,
      }),
    );
  };
}

/** By GMRES, with tau for a symmetric matrix and Strang's circulant for any other. */
function endColumnsOfInverse(
  workspace: Workspace,
  size: number,
  diagonal: (offset: number) => number,
  checkpoint: () => void,
): Float64Array[] {
  return withScope(workspace, (scope) => {
    const layout = Layout.interior(scope, [size + 2]);
    const factor = new ToeplitzMatrix(size + 2, (offset) => (Math.abs(offset) < size ? diagonal(offset) : 0));
    const matrix = new Operator(layout, [
      { row: 0, column: 0, scale: 1, block: KroneckerBlock.along(layout, layout.boxes[0], 0, factor) },
    ]);
    const isSymmetric = indices(size).every((k) => factor.diagonal(k) === factor.diagonal(-k));
    const modes = new FieldModes(
      layout,
      [0],
      isSymmetric ? trigonometricBasis(layout, 0, [0]) : circulantBasis(layout, 0, [0], 'strang'),
    );
    const inverse = modes.mapSpectrum(modes.regularize(modes.spectrum(scope, matrix.terms, () => 1)), reciprocal);
    const preconditioner = { apply: (y: Vector, x: Vector) => modes.multiply(y, x, inverse) };
    const gmres = new Gmres(layout.size, scope, 'right', RESTART);
    const column = (node: number) => {
      const [x, b] = [scope.vector(layout.size), scope.vector(layout.size).fill(1, node, node + 1)];
      let iterations = 0;
      gmres.solve({ matrix, x, b, preconditioner }, (residual) => {
        checkpoint();
        return !(residual > ACCURACY) || iterations++ === MOST_ITERATIONS;
      });
      return x.slice(1, -1);
    };
    const first = column(1);
    return [first, isSymmetric ? first.toReversed() : column(size)];
  });
}
