// Dense products along lines; assembly/dense.ts describes the tables.
import { indices } from '../numerics/arrays';
import { type LineMap, lineMap, type Lines } from './lines';
import type { Workspace } from './workspace';

type Entry = (row: number, column: number) => number;

/** Mirrored entries that differ by less than this share of their line's largest count as equal. */
const ROUNDING = 2e-14;

/** Mirror symmetry (of the matrix, or of each row or column, as eigenvectors have) and zeros at the ends of rows are found and used. */
export function denseProduct(workspace: Workspace, lines: Lines, entry: Entry): LineMap {
  const size = lines.length;
  const values = new Float64Array(size * size);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) values[row * size + column] = entry(row, column);
  }
  const at: Entry = (row, column) => values[row * size + column];
  const halves = size > 8 ? splitByParity(size, at) : undefined;
  const words = halves
    ? [
        packBlock(workspace, Math.ceil(size / 2), halves.even),
        packBlock(workspace, size >> 1, halves.odd),
        ...[halves.columnOrder, halves.rowOrder].map((order) => (order ? workspace.words(order) : 0)),
      ]
    : [packBlock(workspace, size, at), 0];
  return lineMap(workspace, lines, {
    name: 'denseLines',
    matrix: workspace.words(words),
    scratchElements: 2 * size + 8,
    nanoseconds: 1 + size / (halves ? 20 : 10),
  });
}

interface Halves {
  readonly even: Entry;
  readonly odd: Entry;
  /** The even rows and then the odd, where rows are not mirror images of one another; columns likewise. */
  readonly rowOrder?: readonly number[];
  readonly columnOrder?: readonly number[];
}

function splitByParity(size: number, at: Entry): Halves | undefined {
  const [last, evens] = [size - 1, Math.ceil(size / 2)];
  if (
    indices(evens).every((row) =>
      agree(
        size,
        (column) => at(row, column),
        (column) => at(last - row, last - column),
      ),
    )
  ) {
    return {
      even: (row, column) => (at(row, column) + at(row, last - column)) / 2,
      odd: (row, column) => (at(row, column) - at(row, last - column)) / 2,
    };
  }
  const rowOrder = parityOrder(size, at);
  if (rowOrder)
    return {
      rowOrder,
      even: (row, column) => at(rowOrder[row], column),
      odd: (row, column) => at(rowOrder[evens + row], column),
    };
  const columnOrder = parityOrder(size, (column, row) => at(row, column));
  return (
    columnOrder && {
      columnOrder,
      even: (row, column) => at(row, columnOrder[column]),
      odd: (row, column) => at(row, columnOrder[evens + column]),
    }
  );
}

/** The rows that are their own mirror image, then those that are minus it; undefined unless each kind is half. */
function parityOrder(size: number, at: Entry): number[] | undefined {
  const [even, odd]: number[][] = [[], []];
  for (let row = 0; row < size; row++) {
    const sign = [1, -1].find((own) =>
      agree(
        size,
        (column) => at(row, column),
        (column) => own * at(row, size - 1 - column),
      ),
    );
    if (sign === undefined) return undefined;
    (sign > 0 ? even : odd).push(row);
  }
  return odd.length === size >> 1 ? [...even, ...odd] : undefined;
}

function agree(size: number, first: (index: number) => number, second: (index: number) => number): boolean {
  let [largest, difference] = [0, 0];
  for (let index = 0; index < size; index++) {
    largest = Math.max(largest, Math.abs(first(index)));
    difference = Math.max(difference, Math.abs(first(index) - second(index)));
  }
  return difference <= ROUNDING * largest;
}

function packBlock(workspace: Workspace, size: number, entry: Entry): number {
  const packed = workspace.vector(4 * Math.ceil(size / 4) * size);
  const ranges: number[] = [];
  for (let top = 0, filled = 0; top < size; top += 4) {
    const rows = indices(Math.min(4, size - top));
    const isEmpty = (column: number) => rows.every((row) => entry(top + row, column) === 0);
    let [first, end] = [0, size];
    while (first < end && isEmpty(first)) first++;
    while (first < end && isEmpty(end - 1)) end--;
    for (const row of rows) {
      for (let column = first; column < end; column++)
        packed[filled + 4 * (column - first) + row] = entry(top + row, column);
    }
    filled += 4 * (end - first);
    ranges.push(first, end);
  }
  return workspace.words([size, packed.byteOffset, ...ranges]);
}
