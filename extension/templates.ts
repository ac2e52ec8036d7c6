// FracPDE: New Problem.
import { commands, window } from 'vscode';
import TEMPLATES from './assets/templates.json';
import { openUnsaved } from './gallery';
import type { Feature } from './services';

export const templates: Feature = () => [
  commands.registerCommand('fracpde.newProblem', async () => {
    const items = TEMPLATES.map(({ title, lines }) => ({
      label: title,
      detail: lines.find((line) => line.includes(' = '))?.replace(/^equation: |^ +- /, ''),
      lines,
    }));
    const picked = await window.showQuickPick(items, { placeHolder: 'Start from', matchOnDetail: true });
    if (picked) await openUnsaved([`title: ${picked.label}`, ...picked.lines, ''].join('\n'));
  }),
];
