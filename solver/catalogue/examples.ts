// The example files that ship with the engine.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'yaml';

/** Found by walking up, since this code runs from the source tree, from dist/ and from an installed package. */
export function examplesFolder(): string {
  let folder = __dirname;
  while (!existsSync(join(folder, 'examples')) && dirname(folder) !== folder) folder = dirname(folder);
  return join(folder, 'examples');
}

/** Each is `folder/name`, without the extension. */
export function exampleNames(): string[] {
  const paths = readdirSync(examplesFolder(), { recursive: true, encoding: 'utf8' });
  return paths
    .filter((path) => path.endsWith('.fpde'))
    .map((path) => path.replaceAll('\\', '/').slice(0, -'.fpde'.length))
    .sort();
}

export function readExample(name: string): string {
  return readFileSync(join(examplesFolder(), `${name}.fpde`), 'utf8');
}

export function describeExample(name: string): { title: string; description?: string } {
  const { title = name, description } = parse(readExample(name), { schema: 'failsafe' }) as Record<
    string,
    string | undefined
  >;
  return { title, description: description?.trim() };
}
