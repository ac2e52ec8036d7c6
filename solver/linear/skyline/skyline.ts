// A rectangular matrix whose rows each hold one run of columns: banded, triangular and dense matrices in one form.
import type { Workspace } from '../../kernels/workspace';
import { productOf, transposeOf } from './products';
import { addRow, addRun, fullRows, type RowRanges, trimmed, wrapped, zerosLike, zerosOver } from './row-ranges';

/** It never changes. Zeros at the ends of a run are dropped. */
export class Skyline implements RowRanges {
  readonly rows: number;
  readonly columns: number;
  readonly firsts: Int32Array;
  readonly counts: Int32Array;
  readonly starts: Int32Array;
  readonly values: Float64Array;

  private constructor({ rows, columns, firsts, counts, starts, values }: RowRanges) {
    this.rows = rows;
    this.columns = columns;
    this.firsts = firsts;
    this.counts = counts;
    this.starts = starts;
    this.values = values;
  }

  /** A range may run below 0 or past `columns`. Its columns are taken modulo `columns`, and entries that meet add up. */
  static of(
    rows: number,
    columns: number,
    range: (row: number) => readonly [first: number, end: number],
    entry: (row: number, column: number) => number,
  ): Skyline {
    const ranges = new Int32Array(2 * rows);
    const matrix = zerosOver(rows, columns, (hull, row) => {
      const own = range(row);
      ranges[2 * row] = own[0];
      ranges[2 * row + 1] = own[1];
      hull.include(own[0], own[1] - own[0]);
    });
    const { firsts, starts, values } = matrix;
    for (let row = 0; row < rows && columns > 0; row++) {
      for (let column = ranges[2 * row]; column < ranges[2 * row + 1]; column++)
        values[starts[row] + wrapped(column - firsts[row], columns)] += entry(row, column);
    }
    return new Skyline(trimmed(matrix));
  }

  /** From each row's first column and the entries from there on. They wrap around as in `of`. */
  static ofRuns(columns: number, runs: readonly (readonly [first: number, entries: ArrayLike<number>])[]): Skyline {
    const matrix = zerosOver(runs.length, columns, (hull, row) => hull.include(runs[row][0], runs[row][1].length));
    const { firsts, starts, values } = matrix;
    for (let row = 0; row < runs.length; row++) {
      const entries = runs[row][1];
      const offset = runs[row][0] - firsts[row];
      if (offset === 0 && entries.length <= columns) values.set(entries, starts[row]);
      else for (let k = 0; k < entries.length; k++) values[starts[row] + wrapped(offset + k, columns)] += entries[k];
    }
    return new Skyline(trimmed(matrix));
  }

  /** From the entries row after row, which it keeps: they must not change afterward. */
  static dense(rows: number, columns: number, entries: Float64Array): Skyline {
    return new Skyline(trimmed(fullRows(rows, columns, entries)));
  }

  static identity(size: number): Skyline {
    const matrix = zerosOver(size, size, (hull, row) => hull.include(row, 1));
    matrix.values.fill(1);
    return new Skyline(matrix);
  }

  /** From the entries that `kept` marks with 1 to all entries. */
  static inclusion(kept: Uint8Array): Skyline {
    let count = 0;
    const runs = Array.from(kept, (isKept) => (isKept ? ([count++, [1]] as const) : ([0, []] as const)));
    return Skyline.ofRuns(count, runs);
  }

  /** Whether it holds the same numbers in the same way. */
  equals(other: Skyline): boolean {
    const tables = ['firsts', 'counts', 'starts', 'values'] as const;
    const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView) =>
      Buffer.from(buffer, byteOffset, byteLength);
    return this.columns === other.columns && tables.every((name) => bytesOf(this[name]).equals(bytesOf(other[name])));
  }

  /** Visits each place of each run once. */
  forEachEntry(visit: (row: number, column: number, value: number) => void): void {
    const { rows, columns, firsts, counts, starts, values } = this;
    for (let row = 0; row < rows; row++) {
      for (let k = 0; k < counts[row]; k++) visit(row, wrapped(firsts[row] + k, columns), values[starts[row] + k]);
    }
  }

  transposed(): Skyline {
    return new Skyline(trimmed(transposeOf(this)));
  }

  /** this * diag(weights) * other. With an `owner`, a large product stays in the kernels' memory, and is lost with it. */
  times(other: Skyline, weights?: Float64Array, owner?: Workspace): Skyline {
    if (this.columns !== other.rows) throw new Error('The factors of a product do not fit.');
    if (!weights) return new Skyline(trimmed(productOf(this, other, owner)));
    return this.values.length < other.values.length
      ? this.scaledColumns(weights).times(other, undefined, owner)
      : this.times(other.scaledRows(weights), undefined, owner);
  }

  /** this + scale * other */
  plus(scale: number, other: Skyline): Skyline {
    if (this.rows !== other.rows || this.columns !== other.columns) throw new Error('The terms of a sum do not fit.');
    const sum = zerosOver(this.rows, this.columns, (hull, row) => {
      hull.include(this.firsts[row], this.counts[row]);
      hull.include(other.firsts[row], other.counts[row]);
    });
    for (let row = 0; row < this.rows; row++) {
      addRow(sum.values, sum.starts[row], 1, sum.firsts[row], 1, this, row);
      addRow(sum.values, sum.starts[row], 1, sum.firsts[row], scale, other, row);
    }
    return new Skyline(trimmed(sum));
  }

  /** diag(weights) * this */
  scaledRows(weights: ArrayLike<number>): Skyline {
    const { rows, counts, starts, values } = this;
    const scaled = zerosLike(this);
    for (let row = 0; row < rows; row++)
      addRun(scaled.values, scaled.starts[row], 1, weights[row], values, starts[row], counts[row]);
    return new Skyline(trimmed(scaled));
  }

  /** this * diag(weights) */
  private scaledColumns(weights: Float64Array): Skyline {
    const { rows, columns, firsts, counts, starts, values } = this;
    const scaled = zerosLike(this);
    for (let row = 0; row < rows; row++) {
      for (let k = 0, column = firsts[row]; k < counts[row]; k++, column = column + 1 < columns ? column + 1 : 0)
        scaled.values[scaled.starts[row] + k] = values[starts[row] + k] * weights[column];
    }
    return new Skyline(trimmed(scaled));
  }

  /** For set-up work; `alongAxis` is the fast product. */
  apply(x: Float64Array): Float64Array {
    const { rows, columns, firsts, counts, starts, values } = this;
    const y = new Float64Array(rows);
    for (let row = 0; row < rows; row++) {
      let sum = 0;
      for (let k = 0; k < counts[row]; k++) sum += values[starts[row] + k] * x[wrapped(firsts[row] + k, columns)];
      y[row] = sum;
    }
    return y;
  }
}
