#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { Command, Option } from 'commander';
import { STUDIES } from '../studies';
import type { ConvergeRequest } from '../studies/converge';
import { decodeText } from '../text/decode';

const EXIT_STATUS = { ok: 0, failed: 1, invalid: 2 };

const program = new Command('fracpde').description('Solves fractional partial differential equations.');
for (const [name, study] of Object.entries(STUDIES)) {
  const command = program
    .command(`${name} <file>`)
    .option(
      '--set <path=value>',
      'replace a part of the file',
      (setting, earlier: string[]) => [...earlier, setting],
      [],
    )
    .option('--json', 'print one JSON object')
    .action(async (file: string, options: Omit<ConvergeRequest, 'text'>) => {
      const result = await study({
        ...options,
        text: decodeText(readFileSync(file)),
        directory: dirname(resolve(file)),
      });
      console.log(JSON.stringify(result));
      process.exitCode = EXIT_STATUS[result.status];
    });
  if (name === 'converge') {
    command
      .addOption(new Option('--refine <what>').choices(['space', 'time', 'both']))
      .addOption(new Option('--levels <count>').argParser(Number))
      .addOption(new Option('--reference <what>').choices(['exact', 'next', 'finest']));
  }
}
void program.parseAsync();
