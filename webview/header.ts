// The title, the main buttons, and the equation and method as the engine understood them.
import katex from 'katex';
import type { PlanReport } from '../solver/results/common';
import { tableOf } from '../solver/results/tables';
import { brief } from '../solver/text/wording';
import { button } from './controls';
import { cached, type Child, element, row, setChildren } from './dom';
import { post, prefer, preferences, runCommand } from './host';
import type { Model } from './protocol';
import { bareTable } from './views/view';

const SLOTS = ['space', 'time', 'splitting', 'solver', 'preconditioner'];

function typeset(latex: string): HTMLElement {
  const node = element('div', { className: 'equation' });
  // A user's name may hold letters that KaTeX has no metrics for; they still show.
  katex.render(`\\displaystyle ${latex}`, node, { throwOnError: false, strict: false });
  return node;
}

function methodOf({ method, reasons }: Pick<PlanReport, 'method' | 'reasons'>): HTMLElement {
  const names = SLOTS.map((slot) => method[slot]).filter((name) => name && name !== 'none');
  const details = element(
    'details',
    { open: preferences.method === true },
    element('summary', {}, names.join(' · ')),
    bareTable(tableOf('check', { method, reasons })),
  );
  details.ontoggle = () => prefer('method', details.open);
  return details;
}

export function createHeader(): (model: Model) => Child[] {
  let pinLabel = '';
  const [title, bar] = [element('h1'), row()];
  const solve = button('Solve', () => runCommand('solve'), 'primary');
  const cancel = button('Cancel', () => runCommand('cancel'));
  const pin = button(
    'Pin',
    () => post({ kind: 'pin', label: pinLabel }),
    'secondary',
    'Keep this run, to compare it with the next',
  );
  const unpin = button('Unpin', () => post({ kind: 'pin', label: null }));
  const exporter = button('Export', () => runCommand('export'), 'secondary', 'Write the fields as .npz, .csv or .vtk');
  const equations = cached((latex: string) => element('div', {}, ...latex.split('\n').map(typeset)));
  const method = cached((plan: string) => methodOf(JSON.parse(plan) as PlanReport));

  return ({ file, summary, sliders, results, stale, running, playback, pinned }) => {
    if (file === null) return [];
    const solved = stale.includes('solve') ? undefined : results.solve;
    const adjustable = summary?.parameters.filter(({ range }) => range) ?? [];
    pinLabel =
      (stale.includes('solve')
        ? ''
        : adjustable.map(({ name, value }) => `${name} = ${brief(sliders[name] ?? value, 4)}`).join(', ')) ||
      'earlier run';
    Object.assign(title, { textContent: summary?.title ?? file, title: file });
    setChildren(bar, title, playback && (pinned ? unpin : pin), playback && exporter, running ? cancel : solve);
    const plan = solved?.method ? solved : summary;
    return [
      bar,
      summary && equations(summary.equations.map(({ latex }) => latex).join('\n')),
      plan && method(JSON.stringify({ method: plan.method, reasons: plan.reasons })),
    ];
  };
}
