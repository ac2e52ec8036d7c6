import type { ResidualHistory } from '../../solver/results/reports';
import { describeSolver, tableOf } from '../../solver/results/tables';
import { brief } from '../../solver/text/wording';
import { cached, type Child, note } from '../dom';
import { LinePlot, type Series } from '../plots/line-plot';
import type { Model } from '../protocol';
import { invitation, tableSection, type View } from './view';

type Results = Model['results'];

const residualSeries = (label: string, { residuals }: ResidualHistory): Series => ({
  label,
  x: [...residuals.keys()],
  y: residuals,
  style: residuals.length > 40 ? 'line' : 'marked',
});
const RESIDUAL_AXES = { x: { title: 'iteration' }, y: { title: 'relative residual', isLog: true } };

function orders(plot: LinePlot, result: Results['converge']): Child[] {
  if (!result?.levels?.length)
    return [invitation('converge', 'See how the error falls as the grid is refined. No exact solution is needed.')];
  const { levels, expectedOrder, refine, reference } = result;
  const x = levels.map(({ h, dt }) => (refine === 'time' ? (dt ?? h) : h));
  const series: Series[] = [
    { label: 'max error', x, y: levels.map(({ error }) => error.linf), style: 'marked' },
    { label: 'L2 error', x, y: levels.map(({ error }) => error.l2), style: 'marked' },
  ];
  if (expectedOrder)
    series.push({
      label: `expected slope ${brief(expectedOrder, 3)}`,
      x,
      y: x.map((size) => 2 * levels[0].error.linf * (size / x[0]) ** expectedOrder),
      style: 'guide',
    });
  const title = reference === 'exact' ? 'Error against the exact solution' : 'Difference from the next finer grid';
  const across = { time: 'time step', space: 'cell width', both: 'cell width, with the time step in proportion' }[
    refine ?? 'both'
  ];
  return [
    plot.show({ title, x: { title: across, isLog: true }, y: { title: 'error', isLog: true }, series }),
    tableSection('Observed orders', tableOf('converge', result)),
  ];
}

function iterations(residuals: LinePlot, counts: LinePlot, result: Results['solve']): Child[] {
  if (!result?.iterations) return [invitation('solve', "Solve the problem to see its linear solver's residuals.")];
  const {
    residualHistories = [],
    iterations: { overTime },
    method,
    grid,
  } = result;
  if (residualHistories.length === 0)
    return [
      note(
        `${method?.solver ? 'Each linear system was solved in one go' : 'This time scheme solves no linear system'}, so there is no residual history.`,
      ),
    ];
  const series = residualHistories.map((history, k) =>
    residualSeries(grid?.steps === undefined ? `solve ${k + 1}` : `t = ${brief(history.time, 4)}`, history),
  );
  const perStep = { label: 'iterations', x: overTime.t, y: overTime.mean };
  return [
    residuals.show({ title: 'Residual history', ...RESIDUAL_AXES, series }),
    overTime.t.length > 1 &&
      counts.show({
        title: 'Iterations per solve',
        x: { title: 't' },
        y: { title: 'iterations', min: 0, max: Math.max(...overTime.mean) + 1, isLoose: true },
        series: [perStep],
      }),
  ];
}

function comparison(plot: LinePlot, result: Results['compare']): Child[] {
  if (!result?.runs)
    return [invitation('compare', 'Run every solver and preconditioner that applies to this problem.')];
  const series = result.runs.flatMap(({ method, residualHistories: [first] }) =>
    first ? [residualSeries(describeSolver(method), first)] : [],
  );
  return [
    tableSection('Solvers', tableOf('compare', result)),
    series.length > 0 &&
      plot.show({
        title: 'Residuals of the first solve',
        ...RESIDUAL_AXES,
        x: { title: 'iteration', isLog: series.some(({ x }) => x.length > 100) },
        series,
      }),
  ];
}

export const convergence: View = {
  title: 'Convergence',
  studies: ['converge', 'compare', 'solve'],
  create() {
    const plots = [0, 1, 2, 3].map(() => new LinePlot());
    const [ofOrders, ofIterations, ofComparison] = [cached(orders), cached(iterations), cached(comparison)];
    return ({ results, asked }) => {
      const [first, second, third] = [
        ofOrders(plots[0], results.converge),
        ofIterations(plots[1], plots[2], results.solve),
        ofComparison(plots[3], results.compare),
      ];
      return asked?.study === 'compare' ? [...third, ...first, ...second] : [...first, ...second, ...third];
    };
  },
};
