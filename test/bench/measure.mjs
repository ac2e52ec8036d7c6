// Each measurement is a fresh process, as a user's run is.
import { execFileSync } from 'node:child_process';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';

export const REPEATS = Number(process.env.FRACPDE_BENCH_REPEATS ?? 3);

export const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
export const CLI = pathOf('../../dist/cli.js');

/** Modules of `solver` that the library does not export. The bundle lies beside the add-on. */
export async function importEngine(...modules) {
  const contents = modules.map((name) => `export * from './${name}';`).join('\n');
  const outfile = pathOf(`../../build/bench-${modules[0].replace('/', '-')}.mjs`);
  await build({
    stdin: { contents, resolveDir: pathOf('../../solver') },
    bundle: true,
    platform: 'node',
    format: 'esm',
    outfile,
  });
  return import(pathToFileURL(outfile));
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function jsonFrom(command, args, options = {}) {
  return JSON.parse(
    execFileSync(command, args, {
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
      stdio: ['ignore', 'pipe', 'ignore'],
      ...options,
    }),
  );
}

export function solveOnce(file, threads, set = [], flags = []) {
  return jsonFrom(process.execPath, [
    CLI,
    'solve',
    file,
    '--json',
    '--threads',
    String(threads),
    ...flags,
    ...set.flatMap((setting) => ['--set', setting]),
  ]);
}

/** The result of a run, with the median time of several as `median`. */
export function solveTimed(file, threads, set, flags) {
  const results = Array.from({ length: REPEATS }, () => solveOnce(file, threads, set, flags));
  return { ...results[0], median: median(results.map(({ seconds }) => seconds.total)) };
}

export function report(what, figure, target) {
  const verdict = target ? `  (target ${target.text}: ${target.isMet ? 'met' : 'MISSED'})` : '';
  console.log(`  ${what.padEnd(58)} ${figure}${verdict}`);
}

export const atLeast = (value, limit) => ({ text: `at least ${limit}`, isMet: value >= limit });
export const atMost = (value, limit) => ({ text: `at most ${limit}`, isMet: value <= limit });
