import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describeFileError } from '../text/file-errors';
import { RunFailure } from '../text/findings';

export type Write = (chunk: string | Uint8Array) => void;

/** Writes beside `path` and renames at the end, so that a failure leaves the old file as it was. */
export function writeAtomically(path: string, produce: (write: Write) => void): void {
  const partial = join(dirname(path), `.${basename(path)}.${process.pid}.partial`);
  let descriptor: number | undefined;
  try {
    const file = (descriptor = openSync(partial, 'w'));
    try {
      produce((chunk) => writeFileSync(file, chunk));
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(partial, path);
  } catch (error) {
    if (descriptor !== undefined) rmSync(partial, { force: true });
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new RunFailure(`Cannot write '${path}': ${describeFileError(error)}.`);
  }
}
