// Text in, expectation out: the helpers through which tests drive the engine.
import { expect } from 'vitest';
import { stringify } from 'yaml';
import { converge, solve } from '../../solver';
import { toDiagnostics } from '../../solver/language/diagnostics';
import { makePlan } from '../../solver/plan/plan';
import { readProblem } from '../../solver/problem/read';
import { Findings } from '../../solver/text/findings';

export { example } from './examples';

/** A problem is the text of a file, or an object with its keys. */
export function textOf(problem) {
  return typeof problem === 'string' ? problem : stringify(problem, { lineWidth: 0, aliasDuplicateObjects: false });
}

/** The result of a study that must succeed. */
export async function succeeded(study, problem, options = {}, observer = {}) {
  const result = await study({ text: textOf(problem), ...options }, observer);
  expect(result.status, JSON.stringify(result.diagnostics)).toBe('ok');
  return result;
}

export function solved(problem, ...set) {
  return succeeded(solve, problem, { set });
}

/** The order in the maximum norm between the last two levels of a convergence study. */
export async function observedOrder(problem, options = {}) {
  const { levels } = await succeeded(converge, problem, { levels: 3, ...options });
  return levels.at(-1).order.linf;
}

/** Each diagnostic, with the text that it underlines as `at`. */
export function diagnosed(problem) {
  const text = textOf(problem);
  const lines = text.split(/\r?\n/);
  const findings = new Findings();
  const read = readProblem({ text }, findings);
  if (read) findings.attempt(() => makePlan(read, findings));
  return toDiagnostics(text, findings.all).map((diagnostic) => {
    const { line, column, endLine, endColumn } = diagnostic;
    return { ...diagnostic, at: lines[line - 1].slice(column - 1, endLine === line ? endColumn - 1 : undefined) };
  });
}
