import { tableOf } from '../../solver/results/tables';
import { Choice } from '../controls';
import { cached, row, setChildren } from '../dom';
import { LinePlot, type Series } from '../plots/line-plot';
import type { Model } from '../protocol';
import { describePlace } from './solution';
import { tableSection, type View } from './view';

export const sweep: View = {
  title: 'Sweep',
  studies: ['sweep'],
  applies: ({ results }) => results.sweep?.runs !== undefined,
  create(redraw) {
    const [plot, toolbar, quantity, against] = [
      new LinePlot(),
      row(),
      new Choice('Quantity', redraw),
      new Choice('Against', redraw),
    ];
    const tabulate = cached((result: Model['results']['sweep']) => {
      const table = tableOf('sweep', result ?? {});
      return { table, section: tableSection('Runs', table) };
    });
    return ({ results }) => {
      const runs = results.sweep?.runs ?? [];
      const { table, section } = tabulate(results.sweep);
      const names = Object.keys(runs[0]?.parameters ?? {});
      const measured = table.columns
        .map(({ title }) => title)
        .slice(names.length)
        .filter((title) => title !== 'note');
      const [shown, across] = [
        quantity.among(measured.toSorted((a, b) => Number(b.startsWith('max')) - Number(a.startsWith('max')))),
        against.among(names),
      ];
      setChildren(toolbar, quantity.node, against.node && 'against', against.node);

      const column = table.columns.findLastIndex(({ title }) => title === shown);
      const points = runs
        .map(({ parameters: { [across]: x, ...others } }, k) => ({
          x,
          y: Number(table.rows[k][column] ?? NaN),
          label: describePlace(others) || shown,
        }))
        .sort((a, b) => a.x - b.x);
      const series = [...new Set(points.map(({ label }) => label))].map((label): Series => {
        const own = points.filter((point) => point.label === label);
        return { label, x: own.map(({ x }) => x), y: own.map(({ y }) => y), style: 'marked' };
      });
      return [
        toolbar,
        column >= 0 &&
          plot.show({
            title: `${shown} against ${across}`,
            x: { title: across },
            y: { title: shown, isLog: shown.endsWith('error') },
            series,
          }),
        section,
      ];
    };
  },
};
