#!/usr/bin/env node
// Compiling the engine is a good part of a small problem's time, so the build keeps V8's compiled code beside it.
// Another version of V8 rejects that code, and compiles as usual.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { switchRelaxedSimd } from '../kernels/relaxed-simd';

const [program, cache] = ['program.js', 'program.cache'].map((name) => join(__dirname, name));
const script = new Script(`(function (require, __dirname) {${readFileSync(program, 'utf8')}\n})`, {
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
