import { withWorkspace, type Workspace } from '../kernels/workspace';
import { spectrumOfMap } from '../linear/eigenvalues';
import type { Operator } from '../linear/operator';
import type { SolverContext } from '../linear/solver';
import type { Plan } from '../plan/plan';
import type { Result } from '../results/common';
import type { SpectrumReport } from '../results/reports';
import { InputError } from '../text/findings';
import { IterationLog } from './iteration-log';
import { prepareRun } from './run';
import { type Observer, runStudy, type StudyRequest } from './study';

/** The eigenvalues of the first step's matrix, with and without the preconditioner. */
export function spectrum(request: StudyRequest, observer: Observer = {}): Promise<Result<SpectrumReport>> {
  return runStudy<SpectrumReport>(request, observer, (context) => {
    const plan = context.plan();
    return withWorkspace((workspace) => {
      const { matrix, solverContext } = firstMatrix(plan, workspace, observer);
      const { layout } = matrix;
      const preconditioner = plan.preconditioner.create(matrix, solverContext);
      const image = workspace.vector(layout.size);
      const system = spectrumOfMap((y, x) => matrix.apply(y, x), layout, workspace);
      const preconditioned = spectrumOfMap(
        (y, x) => (matrix.apply(image, x), preconditioner.apply(y, image)),
        layout,
        workspace,
      );
      return { report: { ...plan.report, system, preconditioned, preconditioner: plan.preconditioner.name } };
    });
  });
}

class MatrixFound extends Error {
  constructor(
    readonly matrix: Operator,
    readonly solverContext: SolverContext,
  ) {
    super();
  }
}

/** Starts the run with a solver that only catches the first matrix it is given. */
function firstMatrix(plan: Plan, workspace: Workspace, observer: Observer): MatrixFound {
  try {
    const run = prepareRun(plan, workspace, new IterationLog(observer.checkpoint), (solverContext) => ({
      hasCostlySetup: false,
      setMatrix(matrix) {
        throw new MatrixFound(matrix, solverContext);
      },
      solve: () => undefined,
    }));
    run.advance(run.system.initialState(), 0);
  } catch (error) {
    if (error instanceof MatrixFound) return error;
    throw error;
  }
  throw new InputError(
    'The first step solves no linear system, so it has no spectrum.',
    plan.choices.problem.spanOf('method.time'),
  );
}
