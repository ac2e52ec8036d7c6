import erfc from '@stdlib/math-base-special-erfc';
import { expect, test } from 'vitest';
import { indices, sumOf } from '../../solver/numerics/arrays';
import { fitted } from '../support/fits';
import { expectRelative, seeded } from '../support/numbers';

const messages = ({ diagnostics }) => diagnostics.map(({ message }) => message).join('\n');

const COUPLE = {
  parameters: { D: 0.5, x0: 5.1 },
  domain: { x: [0, 10], t: [0, 1] },
  equation: 'dt(c) = D*dxx(c)',
  initial: 'if(x < x0, 0, 1)',
  boundary: 'reflecting',
};
const PROFILE = indices(21).map((k) => [k / 2, (erfc(6 - k / 2) / 2).toFixed(4)]);

test('the position of a step is found, from a profile without a time', async () => {
  const result = await fitted(COUPLE, {}, 'x,c', PROFILE);
  expectRelative(result.parameters.D.value, 0.25, 3e-4);
  expectRelative(result.parameters.x0.value, 6, 1e-5);
  expect(messages(result)).toMatch(/^'data.csv' has no column for t, so its rows are taken at the final time[^\n]*$/);
  expect(messages(await fitted(COUPLE, {}, 'x,c,hour', PROFILE))).toMatch(/no column 't'/);
});

test("a pulse's length has the standard error that the closed form gives", async () => {
  const rise = (D, t) => (t > 0 ? erfc(0.5 / Math.sqrt(D * t)) : 0);
  const [times, random] = [indices(30).map((k) => 0.1 * (k + 1)), seeded(3)];
  const curve = (D, length) => times.map((t) => rise(D, t) - rise(D, t - length));
  const rows = curve(0.8, 0.75).map((value, k) => [times[k], value + 0.01 * (random() - 0.5)]);
  const problem = {
    parameters: { D: 0.5, length: 1.03 },
    domain: { x: [0, 12], t: [0, 3] },
    equation: 'dt(c) = D*dxx(c)',
    initial: 0,
    boundary: { 'x-min': 'if(t < length, 1, 0)' },
  };
  const { parameters, misfit } = await fitted(problem, { at: { x: 1 } }, 't,c', rows);
  const [D, length] = [parameters.D.value, parameters.length.value];
  const slopes = [curve(D + 1e-7, length), curve(D, length + 1e-7)].map((moved) =>
    curve(D, length).map((value, k) => (moved[k] - value) / 1e-7),
  );
  const product = (i, j) => sumOf(slopes[i].map((value, k) => value * slopes[j][k]));
  const scale = misfit / (times.length - 2) / (product(0, 0) * product(1, 1) - product(0, 1) ** 2);
  expectRelative(parameters.D.stderr, Math.sqrt(scale * product(1, 1)), 0.01);
  expectRelative(parameters.length.stderr, Math.sqrt(scale * product(0, 0)), 0.01);
  // A step of Gauss and Newton on the closed form has little left to do.
  const gaps = curve(D, length).map((value, k) => rows[k][1] - value);
  const pull = (i) => sumOf(slopes[i].map((value, k) => value * gaps[k]));
  const step =
    (product(0, 0) * pull(1) - product(0, 1) * pull(0)) / (product(0, 0) * product(1, 1) - product(0, 1) ** 2);
  expect(Math.abs(step)).toBeLessThan(0.1 * parameters.length.stderr);
});

test('a published scheme finds it to within a cell, and says so', async () => {
  const result = await fitted({ ...COUPLE, grid: { cells: 200, steps: 40 } }, { at: { t: 1 } }, 'x,c', PROFILE);
  expect(result.status).toBe('ok');
  expectRelative(result.parameters.D.value, 0.25, 0.02);
  expect(Math.abs(result.parameters.x0.value - 6)).toBeLessThanOrEqual(0.0501);
  expect(messages(result)).toMatch(/x0 is found only to within 0.05/);
});

test('the radius of a disc is found, and a row outside the fitted disc gets a warning', async () => {
  const disc = {
    parameters: { R: '1.4 in [0.9, 1.45]' },
    domain: { x: [-1.5, 1.5], y: [-1.5, 1.5], inside: 'x^2 + y^2 < R^2' },
    equation: '-laplacian(u) = 1',
    grid: { cells: 24 },
  };
  const rows = [0, 0.25, 0.5].map((x) => [x, 0.25, (1.1 ** 2 - x ** 2 - 0.25 ** 2) / 4]);
  const result = await fitted(disc, {}, 'x,y,u', [...rows, [1.3, 0, 0]]);
  expectRelative(result.parameters.R.value, 1.1, 0.005);
  expect(messages(result)).toMatch(/For 1 of the observations, such as that on line 5, the place is outside/);
});

/** Weighted linear regression in closed form. */
function line(points) {
  const sum = (term) => sumOf(points.map(([x, y, sigma = 1]) => term(x, y) / sigma ** 2));
  const [n, sx, sy, sxx, sxy] = [() => 1, (x) => x, (_, y) => y, (x) => x * x, (x, y) => x * y].map(sum);
  const slope = (n * sxy - sx * sy) / (n * sxx - sx ** 2);
  const offset = (sy - slope * sx) / n;
  const misfit = sum((x, y) => (y - offset - slope * x) ** 2);
  const slopeError = Math.sqrt(((misfit / (points.length - 2)) * n) / (n * sxx - sx ** 2));
  return { slope, offset, misfit, slopeError, correlation: -sx / Math.sqrt(n * sxx) };
}
const GROWTH = { parameters: { k: 1, A: 1 }, domain: { t: [0, 4] }, initial: 'A' };

test('sigma weights, correlations and AIC are those of linear regression', async () => {
  const random = seeded(3);
  const rows = indices(12).map((k) => [k / 3, 2 + k + 0.1 * (k + 1) * random(), 0.1 * (k + 1)]);
  const result = await fitted({ ...GROWTH, equation: 'dt(u) = k' }, { weights: { sigma: 's' } }, 't,u,s', rows);
  const { slope, slopeError, correlation, misfit } = line(rows);
  expectRelative(result.parameters.k.value, slope, 1e-6);
  expectRelative(result.parameters.k.stderr, slopeError, 1e-4);
  expect(result.correlations.k.A).toBeCloseTo(correlation, 4);
  expect(result.aic).toBeCloseTo(12 * Math.log(misfit / 12) + 4, 4);
});

test('log weights fit a tail of five decades as the regression of its logarithm does', async () => {
  const random = seeded(5);
  const logs = indices(12).map((k) => [k / 3, 1 - k + 0.1 * random()]);
  const rows = [...logs.map(([t, log]) => [t, Math.exp(log)]), [4, 0]];
  const result = await fitted({ ...GROWTH, equation: 'dt(u) = -k*u' }, { weights: 'log' }, 't,u', rows);
  expectRelative(result.parameters.k.value, -line(logs).slope, 1e-4);
  expectRelative(result.misfit, line(logs).misfit, 1e-3);
  expect(messages(result)).toMatch(/^[^\n]*Line 14 has a value of zero or less[^\n]*$/);
});

test('several starts leave a wrong minimum, and report it', async () => {
  const problem = {
    parameters: { w: '1 in [0.5, 6]' },
    domain: { t: [0, 4] },
    equation: 'dt(u) = w*cos(w*t)',
    initial: 0,
  };
  const rows = indices(16).map((k) => [k / 4, Math.sin(k)]);
  const single = await fitted(problem, {}, 't,u', rows);
  expect(single.parameters.w.value).toBeLessThan(3);
  const { parameters, otherMinima } = await fitted(problem, { starts: 6 }, 't,u', rows);
  expectRelative(parameters.w.value, 4, 1e-6);
  expect(otherMinima.map((own) => own.parameters.w)).toContainEqual(expect.closeTo(single.parameters.w.value, 1));
  const unbounded = await fitted({ ...problem, parameters: { w: 1 } }, { starts: 6 }, 't,u', rows);
  expect(messages(unbounded)).toMatch(/need ranges/);
});

const HEAT = { domain: { x: [0, 1], t: [0, 1] }, initial: 'sin(pi*x)' };
const decay = (t) => Math.exp(-0.2 * Math.PI ** 2 * t);

test('a quantity is fitted without a place', async () => {
  const output = { quantities: { mass: 'integral(u)' } };
  const rows = [0.2, 0.5, 1].map((t) => [t, (2 / Math.PI) * decay(t)]);
  const result = await fitted(
    { ...HEAT, parameters: { K: 1 }, equation: 'dt(u) = K*dxx(u)', output },
    {},
    't,mass',
    rows,
  );
  expectRelative(result.parameters.K.value, 0.2, 1e-6);
  expect(result.observations[0].at).toEqual({ t: 0.2 });
});

test('parameters that undo each other are recognized through the noise of adaptive runs', async () => {
  const rows = [0.2, 0.4, 0.6, 0.8, 1].map((t, k) => [t, decay(t) + 0.01 * (-1) ** k]);
  const problem = { ...HEAT, parameters: { a: 1, b: 0.7 }, equation: 'dt(u) = a*b^2*dxx(u)' };
  const result = await fitted(problem, { at: { x: 0.5 } }, 't,u', rows);
  expect(result.status).toBe('ok');
  expect(messages(result)).toMatch(/a cannot be identified: a change in it can be undone by b/);
});
