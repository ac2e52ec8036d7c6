// Sparse matrices of small dense blocks; assembly/blocks.ts describes the tables.
import { runShared } from './threads';
import type { Vector, Workspace } from './workspace';

/** For each row of blocks, a map from a column of blocks to its entries, row after row. */
export type BlockRows = readonly ReadonlyMap<number, Float64Array>[];

/** Returns y += scale * matrix x, for blocks of size 3 or 6. */
export function blockProduct(
  workspace: Workspace,
  rows: BlockRows,
  size: number,
): (y: Vector, x: Vector, scale: number) => void {
  const [blocks, height] = [rows.flatMap((row) => [...row]), size + (size % 2)];
  const values = workspace.vector(blocks.length * size * height);
  blocks.forEach(([, block], k) => {
    for (let at = 0; at < block.length; at++)
      values[(k * size + (at % size)) * height + Math.floor(at / size)] = block[at];
  });
  const starts = [0];
  for (const row of rows) starts.push(starts[starts.length - 1] + row.size);
  const tables = [size, workspace.words(starts), workspace.words(blocks.map(([column]) => column)), values.byteOffset];
  return (y, x, scale) =>
    void runShared('blockRows', rows.length, 0.3 * values.length, [...tables, x.byteOffset, y.byteOffset, scale]);
}
