import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gamma } from '../../solver/numerics/special-functions';
import { ExponentialSum } from '../../solver/time/memory/weights';
import { expectRelative } from '../support/numbers';
import { observedOrder, solved } from '../support/problems';

const orders = fc.double({ min: 0.005, max: 0.999, noNaN: true });
const summed = ({ rates }, weights, t) => weights.reduce((sum, weight, k) => sum + weight * Math.exp(-rates[k] * t), 0);

test('the sum of exponentials gives the Caputo kernel over twenty decades', () => {
  const sum = new ExponentialSum(1e-17, 1e3);
  const property = fc.property(orders, fc.integer({ min: -170, max: 30 }), (order, tenths) => {
    const t = 10 ** (tenths / 10);
    expectRelative(summed(sum, sum.caputoWeights(order), t), t ** -order / gamma(1 - order), 1e-9);
  });
  fc.assert(property, { seed: 1 });
});

test('Grünwald weights follow their recurrence: negative, with a sum above -1', () => {
  const sum = new ExponentialSum(1, 200);
  const property = fc.property(orders, (order) => {
    const weights = sum.grunwaldWeights(order);
    let [expected, total] = [-order, -order];
    for (let l = 2; l <= 200; l++) {
      expected *= 1 - (1 + order) / l;
      const computed = summed(sum, weights, l - 2);
      if (l < 5 || l % 50 === 0) expectRelative(computed, expected, 1e-8);
      total += computed;
    }
    expect(total).toBeGreaterThan(-1);
    expect(Math.max(...weights)).toBeLessThanOrEqual(0);
  });
  fc.assert(property, { seed: 2, numRuns: 30 });
});

test('ten times the steps add only a few modes to the history', () => {
  const [fewer, more] = [1e4, 1e5].map((steps) => new ExponentialSum(1, steps).rates.length);
  expect(more / fewer).toBeLessThan(1.15);
});

const relaxation = { domain: { x: [0, 1], t: [0, 0.2] }, initial: 'sin(pi*x)' };

test.each(['caputo(u, 0.5) = dxx(u)', 'dt(u) = rl_time(dxx(u), 0.5)'])(
  '%s decays as the Mittag-Leffler function, with no method or grid given',
  async (equation) => expectRelative((await solved({ ...relaxation, equation })).fields.u.max, 0.124767745, 2e-5),
);

test('grunwald leaves the initial level out of its sum', async () => {
  // An independent computation with the compact formula gives 0.057405; the published sum gives 0.145168.
  const problem = { ...relaxation, domain: { x: [0, 1], t: [0, 1] }, equation: 'dt(u) = rl_time(dxx(u), 0.5)' };
  const { fields } = await solved({ ...problem, grid: { steps: 40 }, method: { time: 'grunwald' } });
  expectRelative(fields.u.max, 0.057405, 1e-4);
});

test('Caputo with Riesz converges at second order', async () => {
  const problem = {
    domain: { x: [0, 1], t: [0, 1] },
    equation: 'caputo(u, 0.6) = riesz(u, x, 1.5)',
    exact: 't^2*x^2*(1 - x)^2',
    manufacture: true,
    grid: { cells: 16, steps: 16 },
  };
  expect(Math.abs((await observedOrder(problem, { refine: 'both' })) - 2)).toBeLessThan(0.25);
});
