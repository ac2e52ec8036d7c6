// What the iterative solvers share: the preconditioner's lifetime, the record of residuals, and failure.
import { copy, norm } from '../../kernels/vectors';
import type { Vector } from '../../kernels/workspace';
import { RunFailure } from '../../text/findings';
import { brief } from '../../text/wording';
import type { Operator } from '../operator';
import { type LinearSolver, MAX_ITERATIONS, type Preconditioner, type SolverContext } from '../solver';

export interface System {
  readonly matrix: Operator;
  readonly preconditioner: Preconditioner;
  readonly x: Vector;
  readonly b: Vector;
}

/** Takes the relative residual at the start and after each iteration, and says whether to stop. */
export type StopTest = (residual: number) => boolean;

export function iterativeSolver(
  name: string,
  context: SolverContext,
  iterate: (system: System, isDone: StopTest, tolerance: number) => void,
  countsOwnSolves = false,
): LinearSolver {
  const { choices, log } = context;
  const scope = context.workspace.scope();
  const mostIterations = choices.option(MAX_ITERATIONS);
  let prepared: Pick<System, 'matrix' | 'preconditioner'>;
  return {
    hasCostlySetup: false,
    setMatrix(matrix) {
      scope.release();
      prepared = { matrix, preconditioner: context.preconditioner.create(matrix, { ...context, workspace: scope }) };
    },
    solve(x, b, tolerance) {
      const residuals: number[] = [];
      const isDone: StopTest = (residual) => {
        log.checkpoint();
        if (!Number.isFinite(residual))
          throw new RunFailure(
            `${name} met a value that is not finite: the system is singular or its numbers overflow.`,
          );
        residuals.push(residual);
        if (residual <= tolerance || residuals.length <= mostIterations) return residual <= tolerance;
        const advice = "Try another preconditioner, more steps, or a larger 'max-iterations'.";
        throw new RunFailure(
          `${name} did not converge: after ${mostIterations} iterations the residual is ${brief(residual, 3)}, not ${brief(tolerance, 3)}. ${advice}`,
        );
      };
      try {
        if (norm(b) === 0) x.fill(0);
        else iterate({ ...prepared, x, b }, isDone, tolerance);
      } finally {
        log.record(countsOwnSolves ? undefined : Math.max(0, residuals.length - 1), residuals);
      }
    },
  };
}

/** residual = b - matrix x, without the product when x is zero. Says whether it was. */
export function startResidual(residual: Vector, { matrix, x, b }: System): boolean {
  const startsAtZero = norm(x) === 0;
  copy(residual, b);
  if (!startsAtZero) matrix.apply(residual, x, -1, 1);
  return startsAtZero;
}
