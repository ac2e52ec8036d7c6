// Runs of numbers that are added at given places of a matrix; `addTerm` in assembly/band.ts reads the table.
import { runKernel } from './runtime';
import { isVector, type Workspace } from './workspace';

export interface PlacedRuns {
  readonly table: number;
  readonly count: number;
}

/**
 * `runs` holds four numbers for each run: its start in the values, its count, its first place and the step from one
 * place to the next. Values that are in the kernels' memory already are not copied.
 */
export function placedRuns(workspace: Workspace, values: Float64Array, runs: readonly number[]): PlacedRuns {
  const address = (isVector(values) ? values : workspace.copyOf(values)).byteOffset;
  const words = workspace.table(runs.length);
  for (let k = 0; k < runs.length; k += 4) {
    words[k] = address + 8 * runs[k];
    words[k + 1] = runs[k + 1];
    words[k + 2] = 8 * runs[k + 2];
    words[k + 3] = 8 * runs[k + 3];
  }
  return { table: words.byteOffset, count: runs.length / 4 };
}

/** `matrix` is the address of place 0. */
export function addPlaced(matrix: number, scale: number, { table, count }: PlacedRuns): void {
  if (scale !== 0) runKernel('addTerm', count, 0, table, scale, matrix);
}
