// Transposes and products of skyline matrices.
import { isVector, type Vector, withWorkspace, type Workspace } from '../../kernels/workspace';
import { alongAxis } from './along-axis';
import {
  addRow,
  copyRun,
  type Cover,
  entryCount,
  fullRows,
  isRowMajor,
  type RowRanges,
  runsOver,
  wrapped,
  zerosIn,
  zerosOver,
} from './row-ranges';

/** The kernel does this many multiplications in the time of one in a plain loop. */
const KERNEL_GAIN = 12;
/** Setting the kernel up takes about as long as this many. */
const KERNEL_SET_UP = 5000;
/** So does starting on one row in the plain loop. */
const RUN_SET_UP = 8;

export function transposeOf(matrix: RowRanges): RowRanges {
  const { rows, columns, firsts, counts, starts, values } = matrix;
  // Rows come in rising order, so a column's run is the circle of rows less the widest gap between two of its own.
  const lowest = new Int32Array(columns).fill(-1);
  const highest = new Int32Array(columns);
  const gap = new Int32Array(columns);
  const afterGap = new Int32Array(columns);
  for (let row = 0; row < rows; row++) {
    for (let k = 0, column = firsts[row]; k < counts[row]; k++, column = column + 1 < columns ? column + 1 : 0) {
      if (lowest[column] < 0) lowest[column] = row;
      else if (row - highest[column] > gap[column]) {
        gap[column] = row - highest[column];
        afterGap[column] = row;
      }
      highest[column] = row;
    }
  }
  const result = zerosOver(columns, rows, (hull, column) => {
    if (lowest[column] < 0) return;
    const straight = highest[column] - lowest[column] + 1;
    const around = rows - gap[column] + 1;
    if (around < straight) hull.include(afterGap[column], around);
    else hull.include(lowest[column], straight);
  });
  const { starts: newStarts, firsts: newFirsts, values: newValues } = result;
  for (let row = 0; row < rows; row++) {
    for (let k = 0, column = firsts[row]; k < counts[row]; k++, column = column + 1 < columns ? column + 1 : 0) {
      const offset = row - newFirsts[column];
      newValues[newStarts[column] + (offset < 0 ? offset + rows : offset)] = values[starts[row] + k];
    }
  }
  return result;
}

/** With an `owner`, a product that the kernel makes and that is mostly full stays where it is made. */
export function productOf(left: RowRanges, right: RowRanges, owner?: Workspace): RowRanges {
  const [{ rows }, { columns }] = [left, right];
  const runs = runsOver(rows, columns, productCover(left, right));
  const [inLeft, inRight] = [entryCount(left), entryCount(right)];
  const plain = inLeft * (RUN_SET_UP + inRight / Math.max(1, right.rows));
  // The kernel packs one factor, and takes the other and the product as full matrices.
  const both = KERNEL_SET_UP + 2 * rows * columns;
  const packingLeft = both + inLeft * (1 + columns / KERNEL_GAIN) + right.rows * columns;
  const packingRight = both + inRight * (4 + rows / KERNEL_GAIN) + rows * left.columns;
  if (plain <= Math.min(packingLeft, packingRight)) {
    const product = zerosIn(runs);
    for (let row = 0; row < rows; row++) addProductRow(product, left, row, right);
    return product;
  }
  return withWorkspace((workspace) => {
    const stays = owner !== undefined && 3 * entryCount(runs) > rows * columns;
    const full = (stays ? owner : workspace).vector(rows * columns);
    if (packingLeft <= packingRight) alongAxis(workspace, left)(full, spread(workspace, right), columns, 1);
    else alongAxis(workspace, transposeOf(right))(full, spread(workspace, left), 1, rows);
    if (stays) return fullRows(rows, columns, full);
    const product = zerosIn(runs);
    const { firsts, counts, starts, values } = product;
    for (let row = 0; row < rows; row++) {
      const head = Math.min(counts[row], columns - firsts[row]);
      copyRun(values, starts[row], full, row * columns + firsts[row], head);
      copyRun(values, starts[row] + head, full, row * columns, counts[row] - head);
    }
    return product;
  });
}

/** The rows of one element mostly have the same run, and then so have those of the product. */
function productCover(left: RowRanges, right: RowRanges): Cover {
  const { firsts, counts } = left;
  let first = 0;
  let count = 0;
  return (hull, row) => {
    if (row > 0 && firsts[row] === firsts[row - 1] && counts[row] === counts[row - 1])
      return hull.include(first, count);
    for (let k = 0; k < counts[row] && !hull.isFull; k++) {
      const inner = wrapped(firsts[row] + k, left.columns);
      hull.include(right.firsts[inner], right.counts[inner]);
    }
    ({ first, count } = hull);
  };
}

function addProductRow(product: RowRanges, left: RowRanges, row: number, right: RowRanges): void {
  for (let k = 0; k < left.counts[row]; k++) {
    const scale = left.values[left.starts[row] + k];
    const inner = wrapped(left.firsts[row] + k, left.columns);
    if (scale !== 0) addRow(product.values, product.starts[row], 1, product.firsts[row], scale, right, inner);
  }
}

/** All the entries, row after row. */
function spread(workspace: Workspace, matrix: RowRanges): Vector {
  const { rows, columns, firsts, counts, starts, values } = matrix;
  if (isVector(values) && isRowMajor(matrix)) return values;
  const full = workspace.vector(rows * columns);
  for (let row = 0; row < rows; row++) {
    const head = Math.min(counts[row], columns - firsts[row]);
    copyRun(full, row * columns + firsts[row], values, starts[row], head);
    copyRun(full, row * columns, values, starts[row] + head, counts[row] - head);
  }
  return full;
}
