import type { Diagnostic } from '../results/common';
import type { Finding } from '../text/findings';
import { positionsIn } from '../text/positions';

export function toDiagnostics(text: string, findings: readonly Finding[]): Diagnostic[] {
  const rangeOf = positionsIn(text);
  return findings
    .toSorted((first, second) => first.span.start - second.span.start)
    .map(({ severity, message, span, replacement }) => ({ severity, message, ...rangeOf(span), replacement }));
}
