import type { Choices } from '../../method/part';
import { BandedLu } from '../banded-lu';
import type { EntryVisitor } from '../operator';
import type { SolverPart } from '../solver';

/** About a minute of elimination, and 1 GB of factors. */
const MOST_OPERATIONS = 1.5e11;
const MOST_ENTRIES = 1.3e8;
const SMALL_SYSTEM = 300;

/** How far from the diagonal the entries reach, with the unknowns numbered x fastest. */
function bandwidth({ traits, grid, problem }: Choices): number {
  const slab = traits.unknowns / (grid.cells[grid.cells.length - 1] - 1);
  return traits.local && traits.basis === 'toeplitz'
    ? Math.min(traits.unknowns, slab + problem.components.length)
    : traits.unknowns;
}

export const direct: SolverPart = {
  name: 'direct',
  summary: 'LU factorization of the formed matrix, banded where it can be.',
  refuse(choices) {
    const [{ unknowns }, band] = [choices.traits, bandwidth(choices)];
    const fits = unknowns * band * band <= MOST_OPERATIONS && unknowns * Math.min(unknowns, 3 * band) <= MOST_ENTRIES;
    return fits ? undefined : `factoring a matrix of ${unknowns} unknowns would take too much time and memory`;
  },
  prefer({ traits, grid }) {
    if (traits.local && grid.cells.length === 1) return { rank: 40, reason: 'the matrix is a narrow band' };
    const isWorthIt = traits.unknowns <= SMALL_SYSTEM && traits.fixedMatrix && !traits.symmetric;
    return isWorthIt ? { rank: 30, reason: 'the system is small, and one factorization serves every step' } : undefined;
  },
  create({ layout, workspace, log }) {
    const scope = workspace.scope();
    const unknowns = layout.unknownIndices();
    const position = new Int32Array(layout.size).fill(-1);
    unknowns.forEach((index, k) => (position[index] = k));
    let factors: BandedLu;
    return {
      hasCostlySetup: true,
      setMatrix(matrix) {
        scope.release();
        const forEachEntry = (visit: EntryVisitor) =>
          matrix.forEachEntry((row, column, value) => {
            if (position[row] >= 0 && position[column] >= 0) visit(position[row], position[column], value);
          });
        factors = new BandedLu(scope, unknowns.length, forEachEntry, () => log.checkpoint());
      },
      solve(x, b) {
        const { side } = factors;
        for (let k = 0; k < unknowns.length; k++) side[k] = b[unknowns[k]];
        factors.solve();
        for (let k = 0; k < unknowns.length; k++) x[unknowns[k]] = side[k];
        log.record(0);
      },
    };
  },
};
