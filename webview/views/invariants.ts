import { brief } from '../../solver/text/wording';
import { cached, type Child } from '../dom';
import { LinePlot } from '../plots/line-plot';
import type { Model } from '../protocol';
import { facts, type View } from './view';

/** A change too small to see in the value itself is drawn as a drift from the start. */
const CONSERVED = 1e-4;

function history(plot: LinePlot, name: string, t: readonly number[], values?: readonly number[]): Child[] {
  if (!values) return [];
  const [first, last] = [values[0], values[values.length - 1]];
  const change = values.reduce((largest, value) => Math.max(largest, Math.abs(value - first)), 0);
  const isConserved = change <= CONSERVED * Math.abs(first);
  const series = [{ label: name, x: t, y: isConserved ? values.map((value) => value - first) : values }];
  return [
    plot.show({
      title: name,
      x: { title: 't' },
      y: { title: isConserved ? 'change from the start' : name.toLowerCase() },
      series,
    }),
    facts(
      ['At the start', brief(first, 10)],
      ['At the end', brief(last, 10)],
      ['Largest change', change.toExponential(2)],
    ),
  ];
}

export const invariants: View = {
  title: 'Invariants',
  studies: ['solve'],
  applies: ({ results }) => results.solve?.invariants !== undefined,
  create() {
    const plots = [new LinePlot(), new LinePlot()];
    const render = cached((result: Model['results']['solve']) => {
      const { t = [], mass, energy } = result?.invariants ?? {};
      return [...history(plots[0], 'Mass', t, mass), ...history(plots[1], 'Energy', t, energy)];
    });
    return ({ results }) => render(results.solve);
  },
};
