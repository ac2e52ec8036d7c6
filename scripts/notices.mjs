// The licence of every package that the bundles contain.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export function writeNotices(inputs, path) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const packagesByText = new Map();
  for (const folder of [...folders].sort()) {
    const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    const text =
      files.map((file) => readFileSync(join(folder, file), 'utf8').trim()).join('\n\n') ||
      fromReadme(folder) ||
      `${license} licence. Copyright ${author?.name ?? author}.`;
    packagesByText.set(text, [...(packagesByText.get(text) ?? []), `${name} ${version}`]);
  }
  const sections = [...packagesByText].map(([text, names]) => `${'='.repeat(78)}\n${names.join('\n')}\n\n${text}\n`);
  writeFileSync(path, ['FracPDE bundles the following packages.\n', ...sections].join('\n'));
}

/** Some packages print their licence at the end of their README. */
function fromReadme(folder) {
  const readme = readdirSync(folder).find((file) => /^readme/i.test(file));
  return readme && /^#+ *licen[cs]e[^]*/im.exec(readFileSync(join(folder, readme), 'utf8'))?.[0].trim();
}
