// Gauss-Seidel, alone and as the smoother of a V(1, 1) cycle.
import { norm } from '../../kernels/vectors';
import type { Workspace } from '../../kernels/workspace';
import type { Choices } from '../../method/part';
import { gaussSeidelSweep } from '../multigrid/gauss-seidel';
import {
  correcting,
  type Cycle,
  rediscretize,
  refuseUnlessHalving,
  refuseUnlessOneOrder,
  refuseUnlessPlain,
  type Smoother,
  vCycle,
} from '../multigrid/levels';
import type { Operator } from '../operator';
import type { SolverPart } from '../solver';
import { iterativeSolver, startResidual } from './iterative';

const CYCLE: Cycle = {
  fewestCells: 4,
  coarsen: rediscretize,
  smoothers: (matrix) => [gaussSeidelSweep(matrix), gaussSeidelSweep(matrix)],
};

const refuseAverages = ({ traits }: Choices) =>
  traits.identityMass ? undefined : 'its sweeps are for stencils without an average over neighbours';

function stationary(
  name: string,
  improver: (matrix: Operator, workspace: Workspace) => Smoother,
): SolverPart['create'] {
  return (context) => {
    const residual = context.workspace.vector(context.layout.size);
    const preconditioner = {
      ...context.preconditioner,
      create: (matrix: Operator, { workspace }: { workspace: Workspace }) => ({ apply: improver(matrix, workspace) }),
    };
    return iterativeSolver(name, { ...context, preconditioner }, (system, isDone) => {
      const size = norm(system.b);
      for (startResidual(residual, system); !isDone(norm(residual) / size); startResidual(residual, system))
        system.preconditioner.apply(system.x, system.b);
    });
  };
}

export const gaussSeidel: SolverPart = {
  name: 'gauss-seidel',
  summary: 'Gauss-Seidel sweeps. Slow; a baseline for comparisons.',
  refuse: (choices) => refuseUnlessPlain(choices) ?? refuseAverages(choices),
  create: stationary('Gauss-Seidel', gaussSeidelSweep),
};

export const multigrid: SolverPart = {
  name: 'multigrid',
  summary: 'V-cycles with Gauss-Seidel smoothing and rediscretized coarse grids.',
  reference: 'Cai, Guo, Li, Ying, Gao and Luo, Int. J. Numer. Anal. Model. 16 (2019)',
  refuse: (choices) =>
    refuseUnlessHalving(choices, CYCLE.fewestCells) ?? refuseAverages(choices) ?? refuseUnlessOneOrder(choices),
  create: stationary('Multigrid', (matrix, workspace) => {
    const [cycle, change] = [vCycle(matrix, CYCLE, workspace), workspace.vector(matrix.layout.size)];
    return correcting(matrix, workspace, 1, (residual) => {
      cycle(change, residual);
      residual.set(change);
    });
  }),
};
