// The storage of a skyline matrix: one run of columns in each row, which may wrap around.

export interface RowRanges {
  readonly rows: number;
  readonly columns: number;
  /** The first column of each row, from 0 to columns - 1. */
  readonly firsts: Int32Array;
  /** The length of each row's run, at most `columns`. Past the last column it goes on with column 0. */
  readonly counts: Int32Array;
  /** Where each row's run lies in `values`. */
  readonly starts: Int32Array;
  readonly values: Float64Array;
}

type Runs = Omit<RowRanges, 'values'>;
export type Cover = (hull: Hull, row: number) => void;

export function wrapped(column: number, columns: number): number {
  return column >= 0 && column < columns ? column : ((column % columns) + columns) % columns;
}

/** A short run of columns, on a circle, that holds all the runs given to `include`. */
export class Hull {
  first = 0;
  count = 0;

  constructor(readonly columns: number) {}

  get isFull(): boolean {
    return this.count === this.columns;
  }

  clear(): void {
    this.first = this.count = 0;
  }

  include(first: number, count: number): void {
    const { columns } = this;
    if (count <= 0 || this.isFull) return;
    const start = wrapped(first, columns);
    if (this.count === 0) {
      this.first = count < columns ? start : 0;
      this.count = Math.min(count, columns);
      return;
    }
    const ahead = wrapped(start - this.first, columns);
    const fromOld = Math.max(this.count, ahead + count);
    const fromNew = Math.max(count, columns - ahead + this.count);
    if (fromNew < fromOld) this.first = start;
    this.count = Math.min(fromOld, fromNew, columns);
    if (this.isFull) this.first = 0;
  }
}

/** A matrix of zeros, in which `cover` gives each row its run. */
export function zerosOver(rows: number, columns: number, cover: Cover): RowRanges {
  return zerosIn(runsOver(rows, columns, cover));
}

export function zerosLike({ rows, columns, firsts, counts }: Runs): RowRanges {
  const runs = emptyRuns(rows, columns);
  runs.firsts.set(firsts);
  runs.counts.set(counts);
  return zerosIn(runs);
}

export function runsOver(rows: number, columns: number, cover: Cover): Runs {
  const runs = emptyRuns(rows, columns);
  const hull = new Hull(columns);
  for (let row = 0; row < rows; row++) {
    hull.clear();
    cover(hull, row);
    runs.firsts[row] = hull.first;
    runs.counts[row] = hull.count;
  }
  return runs;
}

/** The runs one after another. The matrix takes over their tables. */
export function zerosIn({ rows, columns, firsts, counts, starts }: Runs): RowRanges {
  let total = 0;
  for (let row = 0; row < rows; total += counts[row++]) starts[row] = total;
  return { rows, columns, firsts, counts, starts, values: new Float64Array(total) };
}

/** A new buffer costs as much as a loop over some hundred rows, so the three tables share one. */
function emptyRuns(rows: number, columns: number): Runs {
  const buffer = new ArrayBuffer(12 * rows);
  const table = (index: number) => new Int32Array(buffer, 4 * rows * index, rows);
  return { rows, columns, firsts: table(0), counts: table(1), starts: table(2) };
}

/** Row-major entries, not copied. */
export function fullRows(rows: number, columns: number, values: Float64Array): RowRanges {
  const { firsts, counts, starts } = emptyRuns(rows, columns);
  for (let row = 0; row < rows; row++) starts[row] = row * columns;
  return { rows, columns, firsts, counts: counts.fill(columns), starts, values };
}

/** Whether the values are all the entries, row after row. */
export function isRowMajor({ rows, columns, firsts, counts, starts, values }: RowRanges): boolean {
  const isInPlace = (start: number, row: number) =>
    counts[row] === 0 || (start === row * columns + firsts[row] && firsts[row] + counts[row] <= columns);
  return values.length === rows * columns && starts.every(isInPlace);
}

/** Drops the zeros at both ends of each run, in place. */
export function trimmed(matrix: RowRanges): RowRanges {
  const { firsts, counts, starts, values } = matrix;
  for (let row = 0; row < matrix.rows; row++) {
    let start = starts[row];
    let end = start + counts[row];
    while (start < end && values[end - 1] === 0) end--;
    while (start < end && values[start] === 0) start++;
    firsts[row] = start < end ? wrapped(firsts[row] + start - starts[row], matrix.columns) : 0;
    counts[row] = end - start;
    starts[row] = start;
  }
  return matrix;
}

/** target[at + step k] += scale source[from + k] for k below `count`. */
export function addRun(
  target: Float64Array,
  at: number,
  step: number,
  scale: number,
  source: Float64Array,
  from: number,
  count: number,
): void {
  for (let k = from, end = from + count; k < end; k++, at += step) target[at] += scale * source[k];
}

/** A shorter run is copied faster by a loop than through a view of it. */
const LONG_RUN = 48;

export function copyRun(target: Float64Array, at: number, source: Float64Array, from: number, count: number): void {
  if (count >= LONG_RUN) target.set(source.subarray(from, from + count), at);
  else for (let k = 0; k < count; k++) target[at + k] = source[from + k];
}

/** Adds a row to a run that holds it. The run begins with column `first` at target[at], and goes on by `step`. */
export function addRow(
  target: Float64Array,
  at: number,
  step: number,
  first: number,
  scale: number,
  source: RowRanges,
  row: number,
): void {
  const count = source.counts[row];
  if (count === 0) return;
  const offset = wrapped(source.firsts[row] - first, source.columns);
  const head = Math.min(count, source.columns - offset);
  addRun(target, at + step * offset, step, scale, source.values, source.starts[row], head);
  if (head < count) addRun(target, at, step, scale, source.values, source.starts[row] + head, count - head);
}

export function entryCount({ counts }: Runs): number {
  let total = 0;
  for (let row = 0; row < counts.length; row++) total += counts[row];
  return total;
}
