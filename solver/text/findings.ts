/** Character offsets into the problem file; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export const START_OF_FILE: Span = { start: 0, end: 0 };

/** A diagnostic before its offsets become lines and columns. */
export interface Finding {
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly span: Span;
  /** Text that, put in place of the span, is the likely repair. */
  readonly replacement?: string;
}

/** The input is wrong or asks for what the engine cannot do. Exit status 2. */
export class InputError extends Error {
  constructor(
    message: string,
    readonly span: Span = START_OF_FILE,
    readonly replacement?: string,
  ) {
    super(message);
  }
}

/** The input was acceptable but the run could not finish: no convergence, blow-up. Exit status 1. */
export class RunFailure extends Error {
  constructor(
    message: string,
    readonly span: Span = START_OF_FILE,
  ) {
    super(message);
  }
}

/** Gives `span` to an InputError that was thrown without a position. */
export function locating<T>(span: Span, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError && error.span === START_OF_FILE) throw new InputError(error.message, span);
    throw error;
  }
}

/** Ends a piece of reading whose cause is already recorded elsewhere. */
export class AlreadyReported extends Error {}

/** Collects findings, so that one reading reports every independent mistake. */
export class Findings {
  readonly all: Finding[] = [];

  get hasErrors(): boolean {
    return this.all.some((finding) => finding.severity === 'error');
  }

  error(message: string, span: Span, replacement?: string): void {
    this.add({ severity: 'error', message, span, replacement });
  }

  warn(message: string, span: Span = START_OF_FILE): void {
    this.add({ severity: 'warning', message, span });
  }

  /** Runs one independent piece of reading; an InputError is recorded and gives undefined. */
  attempt<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (error instanceof InputError) this.error(error.message, error.span, error.replacement);
      else if (!(error instanceof AlreadyReported)) throw error;
      return undefined;
    }
  }

  add(finding: Finding): void {
    const repeats = (other: Finding) => other.message === finding.message && other.span.start === finding.span.start;
    if (!this.all.some(repeats)) this.all.push(finding);
  }
}
