// Compiles the AssemblyScript kernels and their worker thread into a module that both the bundler and the tests import.
import { mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const WORKER = ['worker', 'jobs', 'formula-rows'].map((name) => `solver/kernels/${name}.ts`);
const SOURCES = 'solver/kernels/assembly';
const OUTPUT = 'build/kernel-binary.mjs';
const FLAGS =
  '-O3 --disableWarning 112 --noAssert --runtime stub --enable simd,relaxed-simd,threads --importMemory --sharedMemory';
const MEMORY = '--initialMemory 1 --maximumMemory 65536';

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

export async function buildKernels() {
  const inputs = ['scripts/build-kernels.mjs', ...WORKER, ...readdirSync(SOURCES).map((name) => join(SOURCES, name))];
  if (inputs.every((path) => modified(path) < modified(OUTPUT))) return;

  const compiler = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await compiler.main(
    [`${SOURCES}/index.ts`, '--outFile', 'kernels.wasm', ...`${FLAGS} ${MEMORY}`.split(' ')],
    { writeFile: (_, contents) => void (binary = contents) },
  );
  // A warning here is a mix of signed and unsigned addresses, which would fail only beyond 2 GB.
  if (error || stderr.toString()) throw new Error(`The kernels do not compile:\n${stderr.toString()}`);
  const { build } = await import('esbuild');
  const worker = await build({ entryPoints: [WORKER[0]], bundle: true, platform: 'node', minify: true, write: false });
  const exports = { binary: Buffer.from(binary).toString('base64'), workerSource: worker.outputFiles[0].text };
  mkdirSync('build', { recursive: true });
  writeFileSync(
    OUTPUT,
    Object.entries(exports)
      .map(([name, text]) => `export const ${name} = ${JSON.stringify(text)};\n`)
      .join(''),
  );
}

export { buildKernels as setup };
