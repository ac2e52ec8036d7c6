// How a search finds its way, and the cheaper runs from which it takes its derivatives.
import { expect, test } from 'vitest';
import { Coordinates } from '../../solver/fit/coordinates';
import { indices, sumOf } from '../../solver/numerics/arrays';
import { shortcutOf } from '../../solver/run/general/course';
import { fitted } from '../support/fits';
import { expectRelative, seeded } from '../support/numbers';

test('a search leaves a bound on which another parameter has no effect and the wrong sign', async () => {
  const problem = {
    parameters: { a: '2 in [1, 2]', b: '1 in [-1, 1]' },
    domain: { t: [0, 2] },
    equation: 'dt(u) = (2 - a)*(b + 0.3*t)',
    initial: 0,
  };
  const rows = indices(10).map((k) => 0.2 * (k + 1));
  const { parameters } = await fitted(
    problem,
    {},
    't,u',
    rows.map((t) => [t, 0.5 * (-0.8 * t + 0.15 * t * t)]),
  );
  expectRelative(parameters.a.value, 1.5, 1e-4);
  expectRelative(parameters.b.value, -0.8, 1e-4);
});

test('a range over decades has logarithmic coordinates, which give back the start and the bounds exactly', () => {
  const variables = [
    { start: 0.0031, min: 1e-5, max: 0.7, grain: 0 },
    { start: 3, min: 1, max: 7, grain: 0 },
  ];
  const coordinates = new Coordinates(variables, [0.0031, 3]);
  for (const key of ['start', 'min', 'max']) {
    const values = variables.map((own) => own[key]);
    expect(coordinates.valuesAt(coordinates.of(values))).toEqual(values);
  }
  expect(coordinates.of([0.031, 5])).toEqual([expect.closeTo(Math.LN10, 12), 5]);
  expect(coordinates.columnsAt([0.5, 5], [[4], [4]])).toEqual([[2], [4]]);
});

test('a shortcut takes the step and the shortest element of the first reading from the start', () => {
  const element = (from, to) => ({ from, to, degree: 5 });
  const epochs = [
    { until: 1, finest: 0.25, elements: [element(0, 0.25), element(0.25, 8)] },
    { until: 10, finest: 2, elements: [element(0, 2), element(2, 8)] },
  ];
  const course = { epochs, steps: [0.01, 0.1, 0.3, 0.6, 1, 2, 4, 6, 8, 10], edges: [0, 10], loudness: [1, 1] };
  const { steps, epochs: merged } = shortcutOf(course, 7);
  expect(steps).toEqual([2, 4, 6, 8, 10]);
  expect(merged.map(({ elements }) => Math.min(...elements.map(({ from, to }) => to - from)))).toEqual([2]);
  expect(shortcutOf(course, 0.2)).toBeUndefined();
});

const STEEP = 20;

test.each([
  [
    'a point release, which forgets its start',
    { equation: 'dt(c) = D*dxx(c) - dx(c)', initial: 'delta(x)' },
    (D, t) => Math.exp(-((2 - t) ** 2) / (4 * D * t)) / Math.sqrt(4 * Math.PI * D * t),
  ],
  [
    'an early burst of growth, which is not forgotten',
    { equation: `dt(c) = 0.1*dxx(c) + 150*D*${STEEP}*exp(-${STEEP}*t)*c`, initial: '1e-3*sin(pi*(x + 3)/10)' },
    (D, t) => 1e-3 * Math.exp(150 * D * (1 - Math.exp(-STEEP * t)) - 0.001 * Math.PI ** 2 * t),
  ],
])('with late readings of %s, the fit is that of the closed form', async (_, problem, model) => {
  const [times, random] = [indices(25).map((k) => 1.5 + 0.06 * k), seeded(5)];
  const rows = times.map((t) => [t, model(0.05, t) + 0.03 * random()]);
  const { parameters, misfit } = await fitted(
    { parameters: { D: '0.045 in [0.001, 0.1]' }, domain: { x: [-3, 7], t: [0, 3] }, ...problem },
    { at: { x: 2 } },
    't,c',
    rows,
  );
  const { value, stderr } = parameters.D;
  const slopes = times.map((t) => (model(value + 1e-8, t) - model(value, t)) / 1e-8);
  const curvature = sumOf(slopes.map((slope) => slope ** 2));
  const step = sumOf(rows.map(([t, measured], k) => slopes[k] * (measured - model(value, t)))) / curvature;
  expectRelative(stderr, Math.sqrt(misfit / (times.length - 1) / curvature), 0.02);
  expect(Math.abs(step)).toBeLessThan(0.1 * stderr);
});
