// Matrices along one axis. Rows and columns are numbered by node, the boundary nodes included.
import { type LineMap, type Lines, linesOf } from '../kernels/lines';
import { denseProduct, toeplitzProduct } from '../kernels/products';
import type { Workspace } from '../kernels/workspace';
import { tabulate } from '../numerics/arrays';
import type { IndexBox } from '../numerics/box';

export interface AxisMatrix {
  readonly nodes: number;
  /** No entry lies further from the main diagonal than this. */
  readonly reach: number;
  entry(row: number, column: number): number;
  /** The entry at row - column = offset, away from the ends. Preconditioners are built from this. */
  diagonal(offset: number): number;
  /** The product on the lines of `box`, whose range on `axis` gives the rows. It reads every column, so y is not x. */
  product(workspace: Workspace, shape: readonly number[], box: IndexBox, axis: number): LineMap;
}

/** Toeplitz on the interior nodes, with a column of its own for each boundary node, and a row for each that is an unknown. */
export class ToeplitzMatrix implements AxisMatrix {
  readonly reach: number;
  private readonly diagonals: Float64Array;
  private readonly ends: readonly [Float64Array, Float64Array];

  /** The boundary columns continue the diagonals unless `endColumn` is given; `end` is 0 or 1. */
  constructor(
    readonly nodes: number,
    diagonal: (offset: number) => number,
    endColumn = (row: number, end: number) => diagonal(row - end * (nodes - 1)),
    private readonly wallRows: readonly (Float64Array | undefined)[] = [],
  ) {
    const last = nodes - 1;
    this.diagonals = tabulate(2 * last + 1, (k) => diagonal(k - last));
    const column = (end: number) => tabulate(nodes, (row) => (row === 0 || row === last ? 0 : endColumn(row, end)));
    this.ends = [column(0), column(1)];
    let reach = last;
    const isEmpty = (k: number) =>
      !this.diagonal(k) &&
      !this.diagonal(-k) &&
      !this.ends[0][k] &&
      !this.ends[1][last - k] &&
      !wallRows[0]?.[k] &&
      !wallRows[1]?.[last - k];
    while (reach > 0 && isEmpty(reach)) reach--;
    this.reach = reach;
  }

  diagonal(offset: number): number {
    return this.diagonals[offset + this.nodes - 1] ?? 0;
  }

  entry(row: number, column: number): number {
    if (row === 0 || row === this.nodes - 1) return this.wallRows[Math.sign(row)]?.[column] ?? 0;
    return column === 0
      ? this.ends[0][row]
      : column === this.nodes - 1
        ? this.ends[1][row]
        : this.diagonal(row - column);
  }

  product(workspace: Workspace, shape: readonly number[], box: IndexBox, axis: number): LineMap {
    const lines = linesOf(
      workspace,
      shape,
      { first: box.first.with(axis, 1), last: box.last.with(axis, this.nodes - 2) },
      axis,
    );
    const interior = withEndColumns(
      toeplitzProduct(workspace, lines, (offset) => this.diagonal(offset)),
      lines,
      this.ends,
    );
    const walls = [box.first[axis] === 0, box.last[axis] === this.nodes - 1].map((isUnknown, end) =>
      isUnknown ? (this.wallRows[end] ?? new Float64Array(this.nodes)) : undefined,
    );
    return walls.some(Boolean) ? withWallRows(interior, lines, walls, this.reach) : interior;
  }
}

/** On a periodic axis, whose last node repeats the first and is neither read nor written. */
export class CirculantMatrix implements AxisMatrix {
  readonly nodes: number;
  readonly reach: number;

  constructor(private readonly column: Float64Array) {
    this.reach = column.length;
    this.nodes = column.length + 1;
  }

  /** Each diagonal appears once, nearest to the main one. */
  diagonal(offset: number): number {
    const twice = 2 * Math.abs(offset);
    return twice > this.column.length ? 0 : this.column.at(offset)! / (twice === this.column.length ? 2 : 1);
  }

  entry(row: number, column: number): number {
    return column < this.column.length ? this.column.at(row - column)! : 0;
  }

  product(workspace: Workspace, shape: readonly number[], box: IndexBox, axis: number): LineMap {
    return toeplitzProduct(workspace, linesOf(workspace, shape, box, axis), (offset) => this.column.at(offset)!);
  }
}

/** Any matrix with interior rows only. */
export class DenseMatrix implements AxisMatrix {
  readonly reach: number;

  constructor(
    readonly nodes: number,
    readonly entry: (row: number, column: number) => number,
  ) {
    this.reach = nodes - 1;
  }

  diagonal(offset: number): number {
    const row = (this.nodes + offset) >> 1;
    return this.entry(row, row - offset);
  }

  product(workspace: Workspace, shape: readonly number[], box: IndexBox, axis: number): LineMap {
    const lines = linesOf(workspace, shape, box, axis);
    const last = this.nodes - 1;
    const column = (node: number) =>
      tabulate(this.nodes, (row) => (row === 0 || row === last ? 0 : this.entry(row, node)));
    return withEndColumns(
      denseProduct(workspace, lines, (i, j) => this.entry(i + 1, j + 1)),
      lines,
      [column(0), column(last)],
    );
  }
}

/** Adds the boundary columns on the lines whose ends are not zero, which inside a linear solver is none. */
function withEndColumns(interior: LineMap, lines: Lines, ends: readonly [Float64Array, Float64Array]): LineMap {
  const { stride, length } = lines;
  const origins = Int32Array.from({ length: lines.count }, (_, line) => lines.start(line) - stride);
  const [lower, upper] = ends;
  return (y, x, options = {}) => {
    interior(y, x, options);
    const { scale = 1, weights } = options;
    for (const origin of origins) {
      const [first, last] = [x[origin], x[origin + (length + 1) * stride]];
      if (first === 0 && last === 0) continue;
      for (let row = 1, at = origin + stride; row <= length; row++, at += stride) {
        y[at] += scale * (weights ? weights[at] : 1) * (lower[row] * first + upper[row] * last);
      }
    }
  };
}

function withWallRows(
  interior: LineMap,
  lines: Lines,
  walls: readonly (Float64Array | undefined)[],
  reach: number,
): LineMap {
  const [{ stride }, last] = [lines, lines.length + 1];
  return (y, x, options = {}) => {
    interior(y, x, options);
    const { scale = 1, weights, accumulate } = options;
    walls.forEach((row, end) => {
      for (let line = 0; row && line < lines.count; line++) {
        const origin = lines.start(line) - stride;
        let sum = 0;
        for (let j = end ? last - reach : 0; j <= (end ? last : reach); j++) sum += row[j] * x[origin + j * stride];
        const at = origin + end * last * stride;
        y[at] = (accumulate ? y[at] : 0) + scale * (weights ? weights[at] : 1) * sum;
      }
    });
  };
}
