// Every Toeplitz factor becomes the tau matrix of its symmetric part and every coefficient a typical value, which
// makes the whole system diagonal in the sine basis.
import { multiplyAdd } from '../../kernels/vectors';
import type { Vector, Workspace } from '../../kernels/workspace';
import { indices } from '../../numerics/arrays';
import { forEachRow } from '../../numerics/box';
import type { Operator } from '../operator';
import { addTauEigenvalues, sineTransformOf } from '../sine-basis';
import type { PreconditionerPart } from '../solver';

export const tau: PreconditionerPart = {
  name: 'tau',
  summary: 'The nearest system that sine transforms diagonalise. Iterations do not grow with the grid.',
  reference: 'Bini and Di Benedetto, SPAA (1990)',
  refuse: ({ traits }) =>
    traits.basis === 'toeplitz' ? undefined : 'it needs Toeplitz matrices on a uniform grid between walls',
  prefer: () => ({ rank: 20, reason: 'it keeps the iterations from growing with the grid' }),
  create(matrix, { workspace }) {
    const { layout } = matrix;
    const solves = indices(layout.boxes.length).map((component) => diagonalSolve(matrix, component, workspace));
    const applyPower = (power: 'inverse' | 'root') => (y: Vector, x: Vector) => {
      solves.forEach((solve, component) => solve(layout.part(y, component), layout.part(x, component), power));
      layout.clearKnown(y);
    };
    return { apply: applyPower('inverse'), applyRoot: applyPower('root') };
  },
};

/** One component's own block; couplings to the others are left to the iteration. */
function diagonalSolve(matrix: Operator, component: number, workspace: Workspace) {
  const { layout } = matrix;
  const terms = matrix.terms.filter(({ row, column }) => row === component && column === component);
  const inverse = workspace.vector(layout.nodes);
  for (const term of terms) addTauEigenvalues(inverse, layout, term, matrix.frozenScale(term));
  // A reaction can make an eigenvalue negative or zero; the preconditioner stays positive definite.
  forEachRow(layout.shape, layout.boxes[component], (start, end) => {
    for (let node = start; node < end; node++) inverse[node] = 1 / (Math.abs(inverse[node]) || 1);
  });
  const transform = terms.some(({ block }) => block)
    ? sineTransformOf(layout, component, indices(layout.shape.length))
    : undefined;
  let root: Vector | undefined;
  return (y: Vector, x: Vector, power: 'inverse' | 'root') => {
    const weights = power === 'inverse' ? inverse : (root ??= workspace.copyOf(inverse.map(Math.sqrt)));
    if (!transform) return multiplyAdd(y, 1, weights, x, 0);
    transform(y, x, { weights });
    transform(y, y);
  };
}
