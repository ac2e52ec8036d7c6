import type { Result } from '../results/common';
import type { SolveReport } from '../results/reports';
import { InputError } from '../text/findings';
import { warnOfDataMismatch } from './manufacture/data-mismatch';
import { simulate } from './simulate';
import { type Observer, runStudy, type StudyRequest } from './study';

/** Solves the problem. A run that fails reports the last level it reached. */
export function solve(request: StudyRequest, observer: Observer = {}): Promise<Result<SolveReport>> {
  return runStudy<SolveReport>(request, observer, (context) => {
    const { problem } = context;
    if (problem.grid.accuracy) throw new InputError("'accuracy' is not available.", problem.spanOf('grid.accuracy'));
    warnOfDataMismatch(problem, context.findings);
    return simulate(context.plan(), observer);
  });
}
