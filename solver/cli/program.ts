// The commands and flags. All of them are public.
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { version } from '../../package.json';
import { toDiagnostics } from '../language/diagnostics';
import type { Diagnostic, Result, Status, Timed } from '../results/common';
import type { Reports } from '../results/reports';
import { STUDIES } from '../studies';
import type { ReproduceRequest } from '../studies/reproduce/reproduce';
import type { Observer } from '../run/study';
import { decodeText } from '../text/decode';
import { describeFileError } from '../text/file-errors';
import { InputError, RunFailure, START_OF_FILE } from '../text/findings';
import { type Catalogue, listExamples, listMethods } from './catalogues';
import { readable } from './readable';
import type { SweepFlags } from './sweep-command';
import { formatDiagnostic, printable, progressLine, type Terminal } from './terminal';

// These bring in modules of Node that take a twentieth of a small solve to load.
const exporting = () => import('../export/export');
const sweeping = () => import('./sweep-command');
const clusterTasks = () => import('../cluster/folder-sweep');

const EXIT_STATUS: Record<Status, number> = { ok: 0, failed: 1, invalid: 2 };

type FileStudy = Exclude<keyof typeof STUDIES, 'reproduce'>;

function positive(isWhole: boolean): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (value > 0 && (isWhole ? Number.isInteger(value) : Number.isFinite(value))) return value;
    throw new InvalidArgumentError(`It must be a positive ${isWhole ? 'whole ' : ''}number.`);
  };
}

const timeCap = (help: string) => new Option('--time-cap <seconds>', help).argParser(positive(false));

const FILE_COMMANDS: Record<FileStudy, { summary: string; options?: () => Option[] }> = {
  solve: { summary: 'solve the problem' },
  check: { summary: 'read the file, and show the equation and the method without solving' },
  converge: {
    summary: 'solve on finer and finer grids, and report the observed orders',
    options: () => [
      new Option('--refine <what>', 'what to halve (default: both)').choices(['space', 'time', 'both']),
      new Option('--levels <count>', 'the number of grids (default: 4)').argParser(positive(true)),
      new Option('--reference <what>', 'what to compare with (default: exact, or else next)').choices([
        'exact',
        'next',
        'finest',
      ]),
    ],
  },
  spectrum: { summary: "the eigenvalues of the first step's matrix, with and without the preconditioner" },
  verify: { summary: 'test whether exact solves the equation as it is typed' },
  sweep: {
    summary: 'solve for every combination of the values under sweep',
    options: () => [
      new Option('--on <cluster>', 'run as a job array; what follows -- goes to sbatch').choices(['slurm']),
      new Option('--dir <folder>', 'keep the runs there, and resume from them (default with --on: NAME.runs)'),
    ],
  },
  fit: { summary: 'fit parameters to measured data' },
  compare: {
    summary: 'run every solver and preconditioner that applies',
    options: () => [timeCap('stop each run after this long (default: 10)')],
  },
};

/** Runs one command and returns the exit status. */
export async function runCommandLine(args: readonly string[], terminal: Terminal): Promise<number> {
  const wantsJson = args.includes('--json');
  let status: Status = 'ok';

  const finish = (
    result: { status: Status; diagnostics: readonly Diagnostic[] },
    text: () => string,
    source?: { path: string; text: string },
  ) => {
    ({ status } = result);
    terminal.out(wantsJson ? `${JSON.stringify(result)}\n` : printable(text()));
    for (const diagnostic of result.diagnostics) terminal.err(formatDiagnostic(diagnostic, source));
  };
  const show = ({ json, text }: Catalogue) => finish({ status: 'ok', diagnostics: [], ...json }, () => text);
  const perform = async <Study extends keyof Reports>(
    study: Study,
    run: (observer: Observer) => Promise<unknown>,
    out?: string,
    source?: { path: string; text: string },
  ) => {
    const progress = progressLine(terminal);
    const [observer, typed] = [
      { progress: progress.update },
      run as (observer: Observer) => Promise<Result<Reports[Study]>>,
    ];
    const running = out === undefined ? typed(observer) : (await exporting()).exportStudy(study, typed, out, observer);
    const result = await running.finally(() => progress.clear());
    finish(result, () => readable(study, result as Partial<Reports[Study]> & Partial<Timed>), source);
  };

  const program = new Command('fracpde')
    .description('Solves fractional partial differential equations from .fpde problem files.')
    .version(version)
    .exitOverride()
    .configureOutput({ writeOut: terminal.out, writeErr: terminal.err, outputError: () => undefined });
  const command = (signature: string, summary: string) =>
    program.command(signature).description(summary).option('--json', 'print one JSON object');
  const studyCommand = (signature: string, summary: string) =>
    command(signature, summary)
      .option(
        '--out <path>',
        'write a .csv, .md, .tex or .json file, or an .svg figure; for solve also .npz, .mat, .vtk or .pvd',
      )
      .option('--threads <count>', 'the threads to use (default: one per core)', positive(true))
      .option('--portable', 'run the kernels as WebAssembly, even where native code would run');

  for (const study of Object.keys(FILE_COMMANDS) as FileStudy[]) {
    const { summary, options } = FILE_COMMANDS[study];
    const own: Command = studyCommand(`${study} <file>`, summary)
      .option(
        '--set <path=value>',
        'replace a part of the file, as in grid.cells=256; may be repeated',
        (setting, earlier: string[] = []) => [...earlier, setting],
      )
      .action((path: string) => {
        const flags = own.opts<{ out?: string } & SweepFlags>();
        const text = readProblemFile(path);
        const request = { ...flags, text, directory: dirname(resolve(path)) };
        const run = async (observer: Observer) =>
          study === 'sweep'
            ? (await sweeping()).sweepCommand(request, observer, { path, options: own.args.slice(1), terminal })
            : STUDIES[study](request, observer);
        return perform(study, run, flags.out, { path, text });
      });
    for (const option of options?.() ?? []) own.addOption(option);
    if (study === 'sweep') own.argument('[sbatch options...]');
  }
  program
    .command('sweep-task <folder> <fingerprint> <job>', { hidden: true })
    .action(async (folder: string, fingerprint: string, job: string) =>
      finish(await (await clusterTasks()).runTask(folder, fingerprint, job), () => ''),
    );
  studyCommand('reproduce [paper]', 'run the published tables of one paper, or of all')
    .option('--full', 'also run the fine rows')
    .addOption(timeCap('skip a row that takes longer'))
    .action((paper: string | undefined, flags: ReproduceRequest & { out?: string }) =>
      perform('reproduce', (observer) => STUDIES.reproduce({ ...flags, paper }, observer), flags.out),
    );
  command('examples [name]', 'list the example files, or print one').action((name?: string) =>
    show(listExamples(name)),
  );
  command('methods', 'list the values and options of method').action(() => show(listMethods()));

  try {
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return 0;
    const isBadInput = error instanceof CommanderError || error instanceof InputError;
    const diagnostics = toDiagnostics('', [{ severity: 'error', message: describeError(error), span: START_OF_FILE }]);
    finish({ status: isBadInput ? 'invalid' : 'failed', diagnostics }, () => '');
  }
  return EXIT_STATUS[status];
}

function readProblemFile(path: string): string {
  try {
    return decodeText(readFileSync(path));
  } catch (error) {
    throw new InputError(`Cannot read '${path}': ${describeFileError(error)}.`);
  }
}

function describeError(error: unknown): string {
  if (error instanceof CommanderError)
    return error.code === 'commander.help'
      ? 'Name a command.'
      : error.message.replace(/^error: /, '').replaceAll('\n', ' ');
  if (error instanceof InputError || error instanceof RunFailure) return error.message;
  return `FracPDE itself failed, which is a bug: ${error instanceof Error ? error.message : String(error)}`;
}
