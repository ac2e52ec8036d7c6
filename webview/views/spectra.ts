import type { Spectrum, SymbolCurve } from '../../solver/results/reports';
import { brief } from '../../solver/text/wording';
import { cached, type Child, element, note } from '../dom';
import { LinePlot, type Series } from '../plots/line-plot';
import type { Model } from '../protocol';
import { facts, invitation, type View } from './view';

function eigenvaluePlot(
  plot: LinePlot,
  title: string,
  { eigenvalues, complete, condition, bounds }: Spectrum,
  colour: number,
): HTMLElement {
  const [re, im] = [0, 1].map((part) => eigenvalues.map((value) => value[part]));
  const label = complete ? 'eigenvalues' : 'Ritz estimates';
  const isReal = eigenvalues.every(([real, imaginary]) => Math.abs(imaginary) <= 1e-8 * Math.abs(real));
  const isLog = re[0] > 0 && re[re.length - 1] > 30 * re[0];
  const limits = bounds
    ? [bounds.low, bounds.high].flatMap((limit) => (bounds.of === 'modulus' && re[0] < 0 ? [limit, -limit] : [limit]))
    : [];
  const guide = (x: number[], y: number[]): Series => ({ label: 'proved bounds', x, y, style: 'guide' });
  const reach = Math.max(...im);
  const angles = Array.from({ length: 61 }, (_, k) => (Math.PI * (k - 30)) / 60);
  const inPlane = (limit: number) =>
    bounds?.of === 'modulus'
      ? guide(
          angles.map((angle) => limit * Math.cos(angle)),
          angles.map((angle) => limit * Math.sin(angle)),
        )
      : guide([limit, limit], [-reach, reach]);
  const figure = isReal
    ? plot.show({
        title,
        x: { title: `${label}, sorted` },
        y: { title: 'λ', isLog },
        series: [
          { label, x: re.map((_, k) => k + 1), y: re, style: 'points', colour },
          ...limits.map((limit) => guide([1, re.length], [limit, limit])),
        ],
      })
    : plot.show({
        title,
        x: { title: 'Re λ' },
        y: { title: 'Im λ' },
        series: [{ label, x: re, y: im, style: 'points', colour }, ...limits.map(inPlane)],
      });
  const proved =
    bounds &&
    `${bounds.of.replace('-', ' ')} in (${brief(bounds.low, 4)}, ${brief(bounds.high, 4)}); ${bounds.reference}`;
  return element(
    'div',
    {},
    figure,
    facts(['Condition', `${brief(condition, 5)}${complete ? '' : ', from Ritz estimates'}`], ['Proved', proved]),
  );
}

function symbolPlot(plot: LinePlot, symbols: readonly SymbolCurve[]): HTMLElement {
  const series = symbols.flatMap(({ axis, field, wavenumbers: x, discrete, exact }, colour): Series[] => [
    { label: `${field} along ${axis}`, x, y: discrete.map((value) => Math.hypot(...value)), colour },
    {
      label: `exact, ${field} along ${axis}`,
      x,
      y: exact.map((value) => Math.hypot(...value)),
      style: 'dashed',
      colour,
    },
  ]);
  return plot.show({ title: "The operator's symbol", x: { title: 'wavenumber' }, y: { title: 'modulus' }, series });
}

function matrices(plots: readonly LinePlot[], result: Model['results']['spectrum']): Child[] {
  if (!result?.system || !result.preconditioned)
    return [
      invitation('spectrum', "See the eigenvalues of the first step's matrix, with and without the preconditioner."),
    ];
  const { system, preconditioned, preconditioner = 'none', symbols = [] } = result;
  const pair = [
    eigenvaluePlot(plots[0], 'The system', system, 0),
    preconditioner !== 'none' && eigenvaluePlot(plots[1], `Preconditioned by ${preconditioner}`, preconditioned, 1),
  ];
  return [element('div', { className: 'pair' }, ...pair), symbols.length > 0 && symbolPlot(plots[2], symbols)];
}

function fourier(plot: LinePlot, spectra: Model['fourier'], isSolved: boolean): Child[] {
  if (spectra.length === 0)
    return [!isSolved && invitation('solve', "Solve the problem to see the solution's Fourier spectrum.")];
  const series = spectra.map(({ field, axis, amplitudes }) => ({
    label: `${field} along ${axis}`,
    x: amplitudes.map((_, k) => k / (amplitudes.length - 1)),
    y: amplitudes,
  }));
  const tail = Math.max(...spectra.flatMap(({ amplitudes }) => amplitudes.slice(Math.floor(0.75 * amplitudes.length))));
  return [
    plot.show({
      title: 'Fourier spectrum of the last frame',
      x: { title: "wavenumber, as a share of the grid's highest" },
      y: { title: 'relative amplitude', isLog: true },
      series,
    }),
    note(
      `The shortest waves have ${tail.toExponential(0)} of the largest amplitude: ${tail < 1e-3 ? 'away from its ends, the grid resolves the solution' : 'more cells would help'}.`,
    ),
  ];
}

export const spectra: View = {
  title: 'Spectra',
  studies: ['spectrum', 'solve'],
  create() {
    const plots = [0, 1, 2, 3].map(() => new LinePlot());
    const [ofMatrices, ofSolution] = [cached(matrices), cached(fourier)];
    return (model) => [
      ...ofMatrices(plots, model.results.spectrum),
      ...ofSolution(plots[3], model.fourier, model.playback !== null),
    ];
  },
};
