import { setFlagsFromString } from 'node:v8';

/**
 * Node 20 has no quick optimizer, and a short run is over before the thorough one has reached most of the hot functions.
 * With less inlining it gets to them sooner, which saves a fifth of such a run. Later versions have other flags.
 */
const FLAGS = [
  '--max-inlined-bytecode-size=150',
  '--max-inlined-bytecode-size-cumulative=200',
  '--no-turbo-loop-peeling',
  '--interrupt-budget=150000',
];

/** Only for a process that is the engine's own. */
export function tuneCompiler(): void {
  if (process.versions.v8.startsWith('11.3.')) for (const flag of FLAGS) setFlagsFromString(flag);
}
