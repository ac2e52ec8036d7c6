import { tuneCompiler } from './compiler-flags';
import { runCommandLine } from './program';

// V8 takes compiled code back only under the flags with which it was written.
if (!process.env.FRACPDE_WRITE_CODE_CACHE) tuneCompiler();

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

void runCommandLine(process.argv.slice(2), {
  out: (text) => process.stdout.write(text),
  err: (text) => process.stderr.write(text),
  columns: process.stderr.isTTY ? process.stderr.columns : undefined,
}).then((status) => {
  // Left to end by itself, Node would wait for the optimizer to finish code that is no longer needed.
  process.stdout.write('', () => process.stderr.write('', () => process.exit(status)));
});
