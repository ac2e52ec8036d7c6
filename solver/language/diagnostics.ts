import { makePlan } from '../plan/plan';
import { readProblem } from '../problem/read';
import type { Diagnostic } from '../results/common';
import { type Finding, Findings } from '../text/findings';
import { positionsIn } from '../text/positions';

export function toDiagnostics(text: string, findings: readonly Finding[]): Diagnostic[] {
  const rangeOf = positionsIn(text);
  return findings
    .toSorted((first, second) => first.span.start - second.span.start)
    .map(({ severity, message, span, replacement }) => ({ severity, message, ...rangeOf(span), replacement }));
}

/** Everything that can be said of a file without building a grid; quick enough to run as the user types. */
export function diagnose(text: string): Diagnostic[] {
  const findings = new Findings();
  const problem = readProblem({ text }, findings);
  if (problem) findings.attempt(() => makePlan(problem, findings));
  return toDiagnostics(text, findings.all);
}
