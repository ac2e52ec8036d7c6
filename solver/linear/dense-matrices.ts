// Square matrices, row after row, for set-up work.
import { denseProduct } from '../kernels/dense';
import { linesOf } from '../kernels/lines';
import { withScope, type Workspace } from '../kernels/workspace';
import { wholeBox } from '../numerics/box';

/** Below this, packing a matrix for the kernel costs more than the product. */
const SMALLEST_FOR_KERNEL = 48;
const TAYLOR_DEGREE = 12;
/** 0.25^13/13! is 2e-18. */
const TAYLOR_RADIUS = 0.25;

export function squareOf(size: number, entry: (row: number, column: number) => number): Float64Array {
  const matrix = new Float64Array(size * size);
  for (let row = 0; row < size; row++)
    for (let column = 0; column < size; column++) matrix[row * size + column] = entry(row, column);
  return matrix;
}

export function transposeOf(matrix: Float64Array): Float64Array {
  const size = Math.sqrt(matrix.length);
  return squareOf(size, (row, column) => matrix[column * size + row]);
}

/** Packs `left` once, for as many products as `use` takes. */
function productsOf(
  workspace: Workspace,
  left: Float64Array,
  use: (times: (right: Float64Array) => Float64Array) => Float64Array,
): Float64Array {
  const size = Math.sqrt(left.length);
  if (size < SMALLEST_FOR_KERNEL) {
    return use((right) => {
      const product = new Float64Array(left.length);
      for (let i = 0; i < left.length; i++) {
        const [row, inner, factor] = [i - (i % size), (i % size) * size, left[i]];
        if (factor !== 0) for (let j = 0; j < size; j++) product[row + j] += factor * right[inner + j];
      }
      return product;
    });
  }
  return withScope(workspace, (scope) => {
    const product = denseProduct(
      scope,
      linesOf(scope, [size, size], wholeBox([size, size]), 1),
      (row, column) => left[row * size + column],
    );
    const columns = scope.vector(left.length);
    return use((right) => {
      columns.set(right);
      product(columns, columns);
      return new Float64Array(columns);
    });
  });
}

export function productOfMatrices(workspace: Workspace, left: Float64Array, right: Float64Array): Float64Array {
  return productsOf(workspace, left, (times) => times(right));
}

/**
 * By scaling and squaring, which unlike eigenvectors is safe for a skewed matrix. It carries exp(A) - I, so that slow
 * modes keep their digits through the squarings.
 */
export function exponentialOf(workspace: Workspace, matrix: Float64Array): Float64Array {
  const size = Math.sqrt(matrix.length);
  let norm = 0;
  for (let row = 0; row < size; row++)
    norm = Math.max(
      norm,
      matrix.subarray(row * size, (row + 1) * size).reduce((sum, entry) => sum + Math.abs(entry), 0),
    );
  const squarings = Math.max(0, Math.min(200, Math.ceil(Math.log2(norm / TAYLOR_RADIUS))));
  const plusIdentity = (values: Float64Array, scale = 1) => {
    for (let k = 0; k < values.length; k++) values[k] *= scale;
    for (let k = 0; k < values.length; k += size + 1) values[k] += 1;
    return values;
  };
  const small = matrix.map((entry) => entry / 2 ** squarings);
  let excess = productsOf(workspace, small, (times) => {
    let series: Float64Array = small.slice();
    for (let degree = TAYLOR_DEGREE; degree > 1; degree--) series = times(plusIdentity(series, 1 / degree));
    return series;
  });
  for (let k = 0; k < squarings; k++) {
    const root = excess;
    excess = productOfMatrices(workspace, root, root).map((entry, at) => entry + 2 * root[at]);
  }
  return plusIdentity(excess);
}
