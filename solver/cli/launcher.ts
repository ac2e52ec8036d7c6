#!/usr/bin/env node
// Starts the command line: in a Node with the flags that the engine needs, and from compiled code where there is some.
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { engineFlags } from '../child/node-flags';
import { hasGuardRegions } from '../kernels/address-space';
import { switchRelaxedSimd } from '../kernels/relaxed-simd';

async function relaunch(flags: readonly string[]): Promise<void> {
  const { spawn } = await import('node:child_process');
  const child = spawn(process.execPath, [...flags, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: 'inherit',
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => child.kill(signal));
  child.on('exit', (status, signal) => {
    process.exitCode = status ?? 1;
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  });
}

/** Compiling the engine is a good part of a small problem's time, so the build keeps V8's compiled code beside it. */
function runProgram(): void {
  const program = join(__dirname, 'program.js');
  // V8 accepts the code of another build of Node, and then crashes. The size tells two builds of one version apart.
  const node = [process.version, process.platform, process.arch, statSync(process.execPath).size].join('-');
  const cache = join(__dirname, `program-${node}.cache`);
  const script = new Script(`(function (require, __dirname) {${readFileSync(program, 'latin1')}\n})`, {
    filename: program,
    cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
  });
  // Only after a run does the compiled code hold the functions that a run needs.
  if (process.env.FRACPDE_WRITE_CODE_CACHE) {
    process.on('exit', () => {
      // V8 takes the code back only under the flags with which it was written.
      switchRelaxedSimd('off');
      writeFileSync(cache, script.createCachedData());
    });
  }
  (script.runInThisContext() as (load: NodeJS.Require, folder: string) => void)(require, __dirname);
}

const flags = engineFlags();
if (flags.length > 0 && hasGuardRegions()) void relaunch(flags);
else runProgram();
