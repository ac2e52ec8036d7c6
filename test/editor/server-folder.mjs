import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';

/** code-server is a real VS Code that npm can install. At 330 MB it stays out of the project's own dependencies. */
export const SERVER_FOLDER = process.env.FRACPDE_EDITOR ?? join(homedir(), '.cache', 'fracpde-editor');

export function onPath(...names) {
  const found = names
    .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);
  if (!found) throw new Error(`The editor tests need ${names[0]} on the PATH.`);
  return found;
}

/** Milliseconds to wait for anything in the editor. */
export const PATIENCE = Number(process.env.FRACPDE_PATIENCE ?? 90_000);
