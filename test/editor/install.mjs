// Installs code-server without the scripts that download binaries. It needs python3, make, a C++ compiler and ripgrep.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { onPath, SERVER_FOLDER } from './server-folder.mjs';

const vscode = join(SERVER_FOLDER, 'node_modules/code-server/lib/vscode');
const ripgrep = join(vscode, 'node_modules/@vscode/ripgrep/bin/rg');

function npm(cwd, ...args) {
  // `npm run` passes this project's folder down, and npm would install there.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_(config_local_prefix|package_|lifecycle_)/.test(name),
  );
  const env = { ...Object.fromEntries(inherited), JOBS: 'max', npm_config_build_from_source: 'true' };
  execFileSync('npm', args, { cwd, env, stdio: ['ignore', 'ignore', 'inherit'] });
}

function link(target, path) {
  mkdirSync(dirname(path), { recursive: true });
  rmSync(path, { force: true });
  symlinkSync(target, path);
}

// The ripgrep link is made last, so it marks a finished installation.
if (!existsSync(ripgrep)) {
  console.log(`Installing code-server into ${SERVER_FOLDER}`);
  mkdirSync(SERVER_FOLDER, { recursive: true });
  writeFileSync(join(SERVER_FOLDER, 'package.json'), '{"private": true}');
  npm(SERVER_FOLDER, 'install', '--ignore-scripts', '--save-exact', 'code-server@4.100.3');
  for (const folder of [vscode, join(vscode, 'extensions')]) npm(folder, 'install', '--ignore-scripts', '--omit=dev');
  npm(SERVER_FOLDER, 'rebuild', 'argon2');
  npm(vscode, 'rebuild', '@vscode/spdlog', 'native-watchdog');
  link('node_modules', join(vscode, 'node_modules.asar'));
  link(onPath('rg'), ripgrep);
}
