// A skyline matrix applied to every line along one axis of an array; kernels/assembly/skyline.ts reads the tables.
import { linesOf, scratchFor } from '../../kernels/lines';
import { addPlaced, placedRuns } from '../../kernels/placed-runs';
import { elementLength } from '../../kernels/runtime';
import { runShared } from '../../kernels/threads';
import { type Vector, withWorkspace, type Workspace } from '../../kernels/workspace';
import { wholeBox } from '../../numerics/box';
import { Hull, type RowRanges, wrapped } from './row-ranges';

/** x has the shape [inner, columns, outer], first index fastest, and y has [inner, rows, outer]. y is not x. */
export type AxisProduct = (y: Vector, x: Vector, inner: number, outer: number, accumulate?: boolean) => void;

/** The rows of a band when lines come in batches. For a lone line they are as many as fill an element. */
const BAND = 4;
/** Rough times for one line: per entry when it is alone, and per entry and per node in a batch. */
const NANOSECONDS = { alone: 0.2, entry: 0.08, node: 0.5 };

export function alongAxis(workspace: Workspace, matrix: RowRanges): AxisProduct {
  const { rows, columns } = matrix;
  const batch = elementLength();
  const packings: ReturnType<typeof packed>[] = [];
  const packedIn = (height: number) => (packings[height] ??= packed(workspace, matrix, height));
  const batchTables = new Map<number, Map<number, number[]>>();
  const loneScratch = scratchFor(workspace, 2);

  const tablesFor = (inner: number, outer: number): number[] => {
    if (!batchTables.has(inner)) batchTables.set(inner, new Map());
    const known = batchTables.get(inner)!;
    if (!known.has(outer)) {
      const shapes = [columns, rows].map((length) => [inner, length, outer]);
      known.set(
        outer,
        shapes.map((shape) => linesOf(workspace, shape, wholeBox(shape), 1).address),
      );
    }
    return known.get(outer)!;
  };
  let batchScratch: typeof loneScratch | undefined;

  return (y, x, inner, outer, accumulate = false) => {
    const lines = inner * outer;
    // A batch costs the same however few lines it holds.
    if (lines <= batch / 2) {
      const { block, starts, bands, entries } = packedIn(batch);
      for (let line = 0; line < lines; line++) {
        const within = line % inner;
        const from = x.byteOffset + 8 * (within + (line - within) * columns);
        const to = y.byteOffset + 8 * (within + (line - within) * rows);
        const args = [block, starts, columns, 8 * inner, from, to, Number(accumulate)];
        runShared('skylineLine', bands, NANOSECONDS.alone * entries, args, loneScratch);
      }
      return;
    }
    const { block, entries, reach } = packedIn(BAND);
    const tables = tablesFor(inner, outer);
    runShared(
      'skylineLines',
      Math.ceil(lines / batch),
      lines * (NANOSECONDS.entry * entries + NANOSECONDS.node * (rows + columns)),
      [block, reach, tables[0], x.byteOffset, tables[1], y.byteOffset, Number(accumulate)],
      (batchScratch ??= scratchFor(workspace, reach + rows + BAND)),
    );
  };
}

function packed(workspace: Workspace, matrix: RowRanges, height: number) {
  const bands = Math.ceil(matrix.rows / height);
  const table = new Uint32Array(2 + 2 * bands);
  const hull = new Hull(matrix.columns);
  let entries = 0;
  let reach = matrix.columns;
  for (let band = 0; band < bands; band++) {
    hull.clear();
    for (let row = height * band; row < Math.min(matrix.rows, height * (band + 1)); row++)
      hull.include(matrix.firsts[row], matrix.counts[row]);
    table[2 + 2 * band] = hull.first;
    table[3 + 2 * band] = hull.first + hull.count;
    reach = Math.max(reach, hull.first + hull.count);
    entries += height * hull.count;
  }
  const values = workspace.vector(entries);
  const starts = new Uint32Array(bands);
  const runs: number[] = [];
  for (let band = 0, at = 0; band < bands; band++) {
    const first = table[2 + 2 * band];
    starts[band] = values.byteOffset + 8 * at;
    for (let row = height * band; row < Math.min(matrix.rows, height * (band + 1)); row++) {
      const offset = wrapped(matrix.firsts[row] - first, matrix.columns);
      const head = Math.min(matrix.counts[row], matrix.columns - offset);
      const rest = matrix.counts[row] - head;
      if (head > 0) runs.push(matrix.starts[row], head, at + (row % height) + height * offset, height);
      if (rest > 0) runs.push(matrix.starts[row] + head, rest, at + (row % height), height);
    }
    at += height * (table[3 + 2 * band] - first);
  }
  withWorkspace((scope) => addPlaced(values.byteOffset, 1, placedRuns(scope, matrix.values, runs)));
  table.set([matrix.rows, values.byteOffset]);
  return { block: workspace.words(table), starts: workspace.words(starts), bands, entries, reach };
}
