import { execFileSync } from 'node:child_process';
import { copyFile, mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { build } from 'esbuild';
import { buildKernels } from './build-kernels.mjs';
import { writeFrontPages } from './front-pages.mjs';
import { writeNotices } from './notices.mjs';

const ENTRIES = {
  cli: 'solver/cli/launcher.ts',
  program: 'solver/cli/main.ts',
  index: 'solver/index.ts',
  child: 'solver/child/main.ts',
  'job-worker': 'solver/child/job-worker.ts',
  'language-worker': 'solver/child/language-worker.ts',
  'pool-worker': 'solver/studies/pool-worker.ts',
  figure: 'solver/export/figure.ts',
  extension: 'extension/extension.ts',
};

/** KaTeX lists each font three times; the webview's browser needs only WOFF2. */
const oneFontFormat = {
  name: 'one-font-format',
  setup: (bundler) =>
    bundler.onLoad({ filter: /katex\.css$/ }, async ({ path }) => ({
      contents: (await readFile(path, 'utf8')).replace(/,\s*url\([^)]*\.(woff|ttf)\) format\([^)]*\)/g, ''),
      loader: 'css',
    })),
};

/** The plotting code is a bundle of its own, which only a run that draws a figure reads. */
const figureApart = {
  name: 'figure-apart',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\.\/figure$/ }, ({ kind }) =>
      kind === 'dynamic-import' ? { path: './figure.js', external: true } : undefined,
    ),
};

await buildKernels();
await mkdir('dist', { recursive: true });
for (const name of await readdir('dist')) if (/\.(cache|node)$/.test(name)) await rm(`dist/${name}`);
for (const name of await readdir('build')) if (name.endsWith('.node')) await copyFile(`build/${name}`, `dist/${name}`);
// Less text to parse is a faster start; names are kept for profiles and stack traces.
const shared = {
  bundle: true,
  metafile: true,
  logLevel: 'warning',
  minifyWhitespace: true,
  minifySyntax: true,
  legalComments: 'none',
};
const results = await Promise.all([
  build({
    ...shared,
    entryPoints: ENTRIES,
    outdir: 'dist',
    platform: 'node',
    target: 'node20',
    external: ['vscode'],
    define: { 'import.meta.dirname': '__dirname' },
    plugins: [figureApart],
    // The launcher runs the program as a script, which has require but no import.
    supported: { 'dynamic-import': false },
  }),
  build({
    ...shared,
    entryPoints: ['webview/main.ts', 'webview/main.css', 'webview/gallery.ts', 'webview/gallery.css'],
    outdir: 'dist/webview',
    minify: true,
    loader: { '.woff2': 'file' },
    plugins: [oneFontFormat],
  }),
]);
writeFrontPages();
writeNotices(
  results.flatMap(({ metafile }) => Object.keys(metafile.inputs).filter((path) => !path.startsWith('(disabled)'))),
  'dist/THIRD-PARTY-NOTICES.txt',
);

// The launcher reads the program as Latin-1, which is faster. esbuild leaves other characters in regular expressions.
const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
await writeFile('dist/program.js', (await readFile('dist/program.js', 'utf8')).replace(/[\u0080-\uffff]/g, escaped));

execFileSync(process.execPath, ['dist/cli.js', 'solve', 'examples/basics/fisher.fpde'], {
  env: { ...process.env, FRACPDE_WRITE_CODE_CACHE: '1' },
});

if (!process.argv.includes('--no-types')) {
  execFileSync(
    process.execPath,
    [createRequire(import.meta.url).resolve('typescript/bin/tsc'), '-p', 'scripts/tsconfig.types.json'],
    { stdio: 'inherit' },
  );
}
