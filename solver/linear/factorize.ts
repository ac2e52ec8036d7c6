import type { Vector, Workspace } from '../kernels/workspace';
import { BandedLu } from './banded-lu';
import type { EntryVisitor, Operator } from './operator';

/** Forms and factors the matrix, with its unknowns in the given order. Returns x = matrix^-1 b on the unknowns. */
export function factorize(
  matrix: Operator,
  workspace: Workspace,
  checkpoint = (): void => undefined,
  unknowns = matrix.layout.unknownIndices(),
): (x: Vector, b: Vector) => void {
  const position = new Int32Array(matrix.layout.size).fill(-1);
  unknowns.forEach((index, k) => (position[index] = k));
  const forEachEntry = (visit: EntryVisitor) =>
    matrix.forEachEntry((row, column, value) => {
      if (position[row] >= 0 && position[column] >= 0) visit(position[row], position[column], value);
    });
  const factors = new BandedLu(workspace, unknowns.length, forEachEntry, checkpoint);
  const { side } = factors;
  return (x, b) => {
    for (let k = 0; k < unknowns.length; k++) side[k] = b[unknowns[k]];
    factors.solve();
    for (let k = 0; k < unknowns.length; k++) x[unknowns[k]] = side[k];
  };
}
