import { build } from 'esbuild';
import { buildKernels } from './build-kernels.mjs';

const node = { bundle: true, platform: 'node', target: 'node20', format: 'cjs', logLevel: 'warning' };

await buildKernels();
await Promise.all([
  build({ ...node, entryPoints: ['solver/cli/main.ts'], outfile: 'dist/cli.js' }),
  build({ ...node, entryPoints: ['solver/index.ts'], outfile: 'dist/index.js' }),
]);
