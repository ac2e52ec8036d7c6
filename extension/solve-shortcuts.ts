// Ways to solve without the palette: the links above the keys, and solving on save.
import { CodeLens, commands, languages, Range, type TextDocument, workspace } from 'vscode';
import { type Feature, LANGUAGE } from './services';

const LENSES: Record<string, [title: string, command: string][]> = {
  equation: [
    ['$(play) Solve', 'solve'],
    ['Convergence', 'converge'],
    ['Spectrum', 'spectrum'],
  ],
  exact: [['Verify', 'verify']],
  method: [['Compare solvers', 'compare']],
  sweep: [['$(play) Sweep', 'sweep']],
  fit: [['$(play) Fit', 'fit']],
};

function provideCodeLenses(document: TextDocument): CodeLens[] {
  return Object.entries(LENSES).flatMap(([key, lenses]) => {
    const offset = document.getText().search(new RegExp(`^${key}\\s*:`, 'im'));
    const start = document.positionAt(offset);
    return offset < 0
      ? []
      : lenses.map(
          ([title, command]) =>
            new CodeLens(new Range(start, start), { title, command: `fracpde.${command}`, arguments: [document.uri] }),
        );
  });
}

export const solveShortcuts: Feature = () => [
  languages.registerCodeLensProvider(LANGUAGE, { provideCodeLenses }),
  workspace.onDidSaveTextDocument((document) => {
    const isWanted =
      document.languageId === LANGUAGE && workspace.getConfiguration('fracpde', document).get('solveOnSave');
    if (isWanted) void commands.executeCommand('fracpde.solve', document.uri);
  }),
];
