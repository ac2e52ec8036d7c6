import type { ProbeReport } from '../../solver/results/reports';
import { describeCells, tableOf } from '../../solver/results/tables';
import { brief } from '../../solver/text/wording';
import { checkbox, Choice } from '../controls';
import { cached, element, note, row, setChildren } from '../dom';
import { preferences } from '../host';
import { LinePlot, type Series } from '../plots/line-plot';
import type { Model } from '../protocol';
import { FieldPlots } from './field-plots';
import { Player } from './player';
import { extentOf, PARTS, type Quantity, SOURCES } from './quantities';
import { bareTable, facts, invitation, type View } from './view';

export function describePlace(at: Readonly<Record<string, number>>): string {
  return Object.entries(at)
    .map(([name, value]) => `${name} = ${brief(value, 4)}`)
    .join(', ');
}

function summaryOf(result: Model['results']['solve']): HTMLElement | undefined {
  if (!result?.grid) return undefined;
  const { grid, time = 0, error, estimatedError, iterations, seconds } = result;
  return element(
    'section',
    { className: 'summary' },
    element('h3', {}, grid.steps === undefined ? 'Summary' : `At t = ${brief(time)}`),
    bareTable(tableOf('solve', result)),
    facts(
      ['Error', error && `${error.linf.toExponential(4)} (max), ${error.l2.toExponential(4)} (L2)`],
      ['Estimated error', estimatedError?.toExponential(1)],
      ['Grid', `${describeCells(grid)} cells${grid.steps === undefined ? '' : `, ${grid.steps} steps`}`],
      [
        'Iterations',
        iterations && iterations.max > 0 && `${iterations.mean.toFixed(1)} per solve, at most ${iterations.max}`,
      ],
      ['Time taken', seconds && `${brief(seconds.total, 2)} s`],
    ),
  );
}

export const solution: View = {
  title: 'Solution',
  studies: ['solve', 'check'],
  create(redraw) {
    const [field, part, source] = ['Field', 'Part', 'Show'].map((label) => new Choice(label, redraw));
    const switches = [checkbox('Log scale', 'log', redraw), checkbox('Rescale each frame', 'rescale', redraw)];
    const [toolbar, player, plots, probePlot] = [row(), new Player(redraw), new FieldPlots(redraw), new LinePlot()];
    const logTime = checkbox('Log time', 'logTime', redraw);
    const summary = cached(summaryOf);
    const empty = invitation('solve', 'Solve the problem to see it here. Shift+Enter in the file does the same.');
    const waiting = note('The first frame will appear here.');

    const probes = cached(
      (
        own: readonly ProbeReport[] | undefined,
        pinned: Model['pinned'],
        name: string,
        isLog: boolean,
        isLogTime: boolean,
      ) => {
        const seriesOf = (list: readonly ProbeReport[], prefix: string, style: Series['style']) =>
          list.flatMap((probe, colour): Series[] =>
            name in probe
              ? [{ label: prefix + describePlace(probe.at), x: probe.t, y: probe[name] as number[], style, colour }]
              : [],
          );
        const series = [...seriesOf(own ?? [], '', 'line'), ...seriesOf(pinned?.probes ?? [], 'pinned: ', 'dashed')];
        const title = own?.length === 1 ? `${name} at ${describePlace(own[0].at)}` : `${name} at the probes`;
        return (
          (own?.[0]?.t.length ?? 0) > 1 &&
          probePlot.show({
            title,
            x: { title: 't', isLog: isLogTime },
            y: { title: name, isLog },
            series,
            tools: [logTime],
          })
        );
      },
    );

    return ({ playback, pinned, results, running }) => {
      if (!playback) return [running?.study === 'solve' ? waiting : empty];
      const { frames } = playback;
      const frame = player.over(frames);
      const { fields } = frames[frame];
      const name = field.among(fields.map((own) => own.name));
      const { im, exact } = fields.find((own) => own.name === name)!;
      const quantity: Quantity = {
        field: name,
        part: part.among(im ? PARTS : ['value']),
        source: source.among(exact ? SOURCES : ['computed']),
      };
      setChildren(
        toolbar,
        field.node,
        quantity.source !== 'error' && part.node,
        source.node,
        switches[0],
        frames.length > 1 && switches[1],
      );

      const [all, own] = [extentOf(playback, [...frames.keys()], quantity), extentOf(playback, [frame], quantity)];
      // On the scale of a point release, every later frame would look empty; colours fade sooner than a curve does.
      const isCurve = playback.geometry.kind === 'grid' && playback.geometry.axes.length === 1;
      const isDwarfed = own.max - own.min < (all.max - all.min) / (isCurve ? 12 : 3);
      const isLog = preferences.log === true;
      const { main, below } = plots.show({
        playback,
        frame,
        quantity,
        isLog,
        pinned,
        extent: preferences.rescale || isDwarfed ? own : all,
      });
      return [
        toolbar,
        ...main,
        frames.length > 1 && player.node,
        ...below,
        probes(results.solve?.probes, pinned, name, isLog, preferences.logTime === true),
        summary(results.solve),
      ];
    };
  },
};
