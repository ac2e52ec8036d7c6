import type { FitObservation } from '../../solver/results/reports';
import { tableOf } from '../../solver/results/tables';
import { brief } from '../../solver/text/wording';
import { button, checkbox } from '../controls';
import { cached, row } from '../dom';
import { post, preferences } from '../host';
import { LinePlot, type Series } from '../plots/line-plot';
import type { Model } from '../protocol';
import { describePlace } from './solution';
import { facts, tableSection, type View } from './view';

const MOST_CURVES = 8;

/** The data run along the coordinate with the most distinct values; the other coordinates and the field tell curves apart. */
function curvesOf(observations: readonly FitObservation[]) {
  const distinct = (name: string) => new Set(observations.map(({ at }) => at[name])).size;
  const [along, ...others] = Object.keys(observations[0].at).sort((a, b) => distinct(b) - distinct(a));
  const labelOf = ({ at, field }: FitObservation) =>
    [
      field,
      describePlace(Object.fromEntries(others.filter((name) => distinct(name) > 1).map((name) => [name, at[name]]))),
    ]
      .filter(Boolean)
      .join(', ');
  const labels = observations.map(labelOf);
  const groups = new Set(labels).size > MOST_CURVES ? undefined : [...new Set(labels)];
  const curves = (groups ?? ['all']).map((label) => ({
    label,
    points: observations.filter((_, k) => !groups || labels[k] === label).sort((a, b) => a.at[along] - b.at[along]),
  }));
  return { along, curves, isScattered: !groups };
}

export const fit: View = {
  title: 'Fit',
  studies: ['fit'],
  applies: ({ results }) => !!results.fit?.observations?.length,
  create(redraw) {
    const [dataPlot, residualPlot, log] = [new LinePlot(), new LinePlot(), checkbox('Log scale', 'logFit', redraw)];
    const render = cached((result: Model['results']['fit'], isLog: boolean) => {
      const { observations = [], parameters = {}, misfit = NaN } = result ?? {};
      const { along, curves, isScattered } = curvesOf(observations);
      const seriesOf = (prefix: string, value: (point: FitObservation) => number, style: Series['style'], shift = 0) =>
        curves.map(({ label, points }, colour): Series => ({
          label: `${prefix}${label}`,
          x: points.map(({ at }) => at[along]),
          y: points.map(value),
          style,
          colour: colour + shift,
        }));
      const model = seriesOf(
        'model ',
        (point) => point.model,
        isScattered ? 'points' : 'line',
        curves.length === 1 ? 1 : 0,
      );
      const values = Object.fromEntries(
        Object.entries(parameters).map(([name, { value }]) => [name, Number(value.toPrecision(6))]),
      );
      return [
        dataPlot.show({
          title: 'Data and model',
          x: { title: along },
          y: { title: observations[0].field, isLog },
          series: [...seriesOf('measured ', (point) => point.measured, 'points'), ...model],
          tools: [log],
        }),
        tableSection('Fitted parameters', tableOf('fit', result ?? {})),
        row(
          facts(['Misfit', `${brief(misfit)} over ${observations.length} observations`]),
          button('Write the values to the file', () => post({ kind: 'write', values })),
        ),
        residualPlot.show({
          title: 'Residuals',
          x: { title: along },
          y: { title: 'model − measured' },
          series: seriesOf('', (point) => point.model - point.measured, 'points'),
        }),
      ];
    });
    return ({ results }) => render(results.fit, preferences.logFit === true);
  },
};
