import { expect, test } from 'vitest';
import { expectRelative } from '../support/numbers';
import { solved } from '../support/problems';

const drift = (series) => Math.max(...series.map((value) => Math.abs(value - series[0])));
const waves = { domain: { x: [-8, 8], t: [0, 2] }, initial: '1.5*exp(-x^2 + i*x)', grid: { cells: 48, steps: 200 } };

test.each([
  'i*dt(u) + riesz(u, 1.7) + abs(u)^2*u = 0',
  'i*dt(u) = riesz(u, 1.7) + abs(u)^4*u/4 - cos(x)*u',
  'i*dt(u) + dxx(u) + 3*abs(u)^2/(1 + abs(u)^2)*u = 0',
  'i*dt(u) + dxx(u) = x^2*u',
  ['i*dt(u) + dxx(u) + (abs(u)^2 + 2*abs(v)^2)*u + v = 0', 'i*dt(v) + 2*dxx(v) + 2*abs(u)^2*v + u = 0'],
])('auto keeps mass and energy of %s', async (equation) => {
  const { invariants, method } = await solved({ ...waves, equation, method: { space: 'wsgd' } });
  expect(method.reaction).toBe('conservative');
  expect(invariants.t).toHaveLength(201);
  expect(drift(invariants.mass)).toBeLessThan(1e-10);
  expect(drift(invariants.energy)).toBeLessThan(1e-10);
});

test.each([
  ['periodic', 'riesz(u, 1.7)'],
  ['reflecting', 'dxx(u)'],
])('%s ends keep them under %s', async (boundary, operator) => {
  const equation = `i*dt(u) + ${operator} + abs(u)^2*u = 0`;
  const { invariants } = await solved({
    ...waves,
    domain: { x: [-3, 3], t: [0, 2] },
    grid: { cells: 16, steps: 40 },
    equation,
    boundary,
  });
  expect(Math.max(drift(invariants.mass), drift(invariants.energy))).toBeLessThan(1e-10);
});

test.each(['legendre', 'ldg'])('so does %s', async (space) => {
  const { invariants } = await solved({
    domain: { x: [-3, 3], y: [-3, 3], t: [0, 1] },
    equation: 'i*dt(u) + laplacian(u) + abs(u)^2*u = 0',
    initial: 'exp(-(x - 0.5)^2 - y^2)',
    grid: { cells: 4, steps: 200 },
    method: { space },
  });
  expect(Math.max(drift(invariants.mass), drift(invariants.energy))).toBeLessThan(1e-10);
});

test.each(['i*dt(u) + dxx(u) + 2*abs(u)^2*u = 0', 'i*dt(u) = dxx(u) + 2*abs(u)^2*u'])(
  'the soliton sech(x) of %s has mass 2 and energy -2/3',
  async (equation) => {
    const domain = { x: [-15, 15], t: [0, 0.01] };
    const { invariants } = await solved({ domain, equation, initial: 'sech(x)', grid: { cells: 1000, steps: 1 } });
    expectRelative(invariants.mass[0], 2, 1e-9);
    expectRelative(invariants.energy[0], -2 / 3, 1e-3);
  },
);

// From sin(pi x) the gradient gives 0.01 pi^2/4. The mean of cos(sin(pi x)) is the Bessel value J0(1).
test.each([
  ['u - u^3', 3 / 32],
  ['u*(1 - u)', 4 / (9 * Math.PI) - 1 / 4],
  ['sin(u)', 0.7651976866 - 1],
])('the gradient flow of %s starts at its energy and loses it', async (reaction, potential) => {
  const equation = `dt(u) = 0.01*dxx(u) + ${reaction}`;
  const problem = { domain: { x: [0, 1], t: [0, 20] }, equation, initial: 'sin(pi*x)', grid: { steps: 20 } };
  const { invariants } = await solved({ ...problem, method: { time: 'crank-nicolson', reaction: 'conservative' } });
  const { energy } = invariants;
  expect(energy[0]).toBeCloseTo((0.01 * Math.PI ** 2) / 4 + potential, 5);
  expect(Math.max(...energy.slice(1).map((value, n) => value - energy[n]))).toBeLessThan(1e-10);
  expect(invariants.mass).toBeUndefined();
});

test.each([
  [['dt(u) = dxx(u) - u*v^2', 'dt(v) = dxx(v) - u^2*v'], {}, ['energy']],
  [['dt(u) = dxx(u) - u*v^2', 'dt(v) = dxx(v) + u*v^2'], {}, []],
  ['dt(u) = dxx(u) - u^3 + 1', {}, []],
  ['dt(u) = dxx(u) - u^3', { boundary: 't' }, []],
  ['dt(u) = riesz(u, x, 1.5) - u^3', { boundary: 'reflecting' }, []],
  ['dt(u) = left(u, x, 1.5) - u^3', {}, []],
  ['i*dt(u) + dxx(u) = t*x*u', {}, ['mass']],
  ['i*dt(u) + dxx(u) + i*u = 0', {}, []],
])('%j with %j records %j', async (equation, data, names) => {
  const domain = { x: [0, 1], t: [0, 0.1] };
  const { invariants = {} } = await solved({
    domain,
    equation,
    initial: 'sin(pi*x)',
    grid: { cells: 8, steps: 2 },
    ...data,
  });
  expect(Object.keys(invariants).filter((name) => name !== 't')).toEqual(names);
});
