// `fracpde examples` and `fracpde methods`.
import { join } from 'node:path';
import { COMMON_OPTIONS } from '../linear/solver';
import { type Part, SLOTS } from '../method/part';
import { PARTS, SLOT_SUMMARIES } from '../plan/parts';
import { toPlainText } from '../results/table-formats';
import { tableFrom } from '../results/tables';
import { describeExample, exampleNames, examplesFolder, readExample } from '../catalogue/examples';
import { START_OF_FILE } from '../text/findings';
import { unknownWord } from '../text/wording';

export interface Catalogue {
  readonly json: object;
  readonly text: string;
}

export function listExamples(name?: string): Catalogue {
  const names = exampleNames();
  if (name !== undefined) {
    if (!names.includes(name))
      throw unknownWord('example', name, START_OF_FILE, names, "'fracpde examples' lists them.");
    const text = readExample(name);
    return { json: { name, text }, text };
  }
  const examples = names.map((own) => ({
    name: own,
    ...describeExample(own),
    path: join(examplesFolder(), `${own}.fpde`),
  }));
  const table = tableFrom(examples, [
    ['name', (example) => example.name],
    ['title', ({ title }) => title],
  ]);
  return {
    json: { examples },
    text: `${toPlainText(table)}\nFor a copy of one: fracpde examples ${names[0]} > problem.fpde\n`,
  };
}

export function listMethods(): Catalogue {
  const optionsOf = (options: Part['options'] = []) =>
    options.map(({ key, summary, choices }) => ({ key, summary, choices }));
  const slots = SLOTS.map((slot) => {
    const parts: readonly Part[] = PARTS[slot];
    return [
      slot,
      parts.map(({ name, summary, reference, options }) => ({ name, summary, reference, options: optionsOf(options) })),
    ] as const;
  });
  const optionLines = (options: ReturnType<typeof optionsOf>, indent: string) =>
    options
      .map(({ key, summary, choices }) => `${indent}${key}${choices ? ` (${choices.join(', ')})` : ''}: ${summary}\n`)
      .join('');
  const sections = slots.map(([slot, parts]) => {
    const entries = parts.map(
      ({ name, summary, reference, options }) =>
        `  ${name}\n      ${summary}\n${reference ? `      ${reference}\n` : ''}${optionLines(options, '      ')}`,
    );
    return `${slot}: ${SLOT_SUMMARIES[slot]}\n${entries.join('')}`;
  });
  const common = optionsOf(COMMON_OPTIONS);
  return {
    json: { methods: Object.fromEntries(slots), options: common },
    text: [...sections, `With any method:\n${optionLines(common, '  ')}`].join('\n'),
  };
}
