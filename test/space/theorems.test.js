// What the papers prove about the weights and matrices, for seeded random orders.
import fc from 'fast-check';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { generatedWeights } from '../../solver/space/stencils/fractional-compact';
import { withLevels } from '../support/levels';
import { planOf } from '../support/linear';

const orders = fc.integer({ min: 1001, max: 1999 }).map((thousandths) => thousandths / 1000);
const forAnyOrder = (holds, numRuns = 40) => fc.assert(fc.asyncProperty(orders, holds), { seed: 11, numRuns });

/** t(k) multiplies u(x - k h), in the left derivative if the stencil has one, and else in Riesz's. */
function stencilOf(method, a, count) {
  const { space, choices } = planOf({ domain: { x: [0, 1] }, equation: `riesz(u, x, ${a}) = 1`, method });
  const average = space.averaging?.(a, choices) ?? 0;
  if (!space.left) {
    const weights = space.riesz(a, count, choices);
    return { average, t: (k) => weights[Math.abs(k)] ?? 0 };
  }
  const { weights, shift } = space.left(a, count, choices);
  return { average, t: (k) => weights[k + shift] ?? 0 };
}

const STABLE = [
  { space: 'grunwald' },
  { space: 'wsgd' },
  { space: 'wsgd', shifts: [1, -1] },
  { space: 'wsgd-compact' },
  { space: 'centered' },
  { space: 'centered-compact' },
  { space: 'centered-6' },
  { space: 'fractional-compact' },
  { space: 'finite-volume' },
];

test.each([
  [{ space: 'grunwald' }, 1],
  [{ space: 'centered' }, 1],
  [{ space: 'wsgd' }, 2],
  [{ space: 'finite-volume' }, 2],
])('%j has a negative diagonal, and positive weights from offset %d on', (method, from) =>
  forAnyOrder(async (a) => {
    const { t } = stencilOf(method, a, 300);
    expect(t(0)).toBeLessThan(0);
    expect(t(1) + t(-1)).toBeGreaterThan(0);
    for (let k = from; k < 290; k++) expect(t(k)).toBeGreaterThan(0);
  }),
);

test.each(STABLE)('the weights of %j sum to zero, from below, like n^-a', (method) =>
  forAnyOrder(async (a) => {
    const { t } = stencilOf(method, a, 2002);
    const sumUpTo = (n) => Array.from({ length: 2 * n + 1 }, (_, k) => t(k - n)).reduce((sum, value) => sum + value);
    expect(sumUpTo(1000)).toBeLessThan(0);
    expect(Math.log2(sumUpTo(1000) / sumUpTo(2000))).toBeCloseTo(a, 1);
  }),
);

const largestEigenvalue = ({ t }, size) =>
  Math.max(
    ...new EigenvalueDecomposition(
      Matrix.from1DArray(
        size,
        size,
        Array.from({ length: size ** 2 }, (_, at) => {
          const offset = Math.floor(at / size) - (at % size);
          return t(offset) + t(-offset);
        }),
      ),
    ).realEigenvalues,
  );

test.each(STABLE)('%j gives a negative definite matrix, and a positive definite average', (method) =>
  forAnyOrder(async (a) => {
    const stencil = stencilOf(method, a, 40);
    expect(largestEigenvalue(stencil, 24)).toBeLessThan(0);
    expect(stencil.average).toBeLessThan(1 / 4);
  }),
);

// On the whole line the left derivative of exp(x) is exp(x).
test.each([0, 0.5, 1, -0.25])('weights from a generating function have any order with the shift %d', (shift) => {
  const errorOn = (n, accuracy) => {
    const weights = generatedWeights(Math.SQRT2, accuracy, shift, 40 * n);
    return weights.reduce((sum, weight, l) => sum + weight * Math.exp(-(l + shift) / n), 0) * n ** Math.SQRT2 - 1;
  };
  for (const accuracy of [1, 2, 3, 4, 5])
    expect(Math.abs(Math.log2(errorOn(16, accuracy) / errorOn(32, accuracy)) - accuracy)).toBeLessThan(0.15);
});

test('third-order WSGD is definite only above 1.5907', () => {
  const largestAt = (a) => largestEigenvalue(stencilOf({ space: 'wsgd', shifts: [1, 0, -1] }, a, 130), 120);
  expect(largestAt(1.58)).toBeGreaterThan(0);
  expect(largestAt(1.6)).toBeLessThan(0);
});

test.each([
  { space: 'grunwald' },
  { space: 'wsgd' },
  { space: 'wsgd', shifts: [1, -1] },
  { space: 'wsgd', splitting: 'adi' },
])('with unequal sides and %j, Crank-Nicolson lowers the norm at any step size', (method) =>
  forAnyOrder(async (a) => {
    const { levels } = await withLevels({
      domain: { x: [0, 1], y: [0, 2], t: [0, 10 ** ((Math.round(1000 * a) % 9) - 4)] },
      equation: `dt(u) = 3*left(u, x, ${a}) + right(u, x, ${a}) + right(u, y, ${3 - a})`,
      initial: 'random() - 0.5',
      grid: { cells: [9, 7], steps: 6 },
      method: { ...method, time: 'crank-nicolson' },
    });
    const norms = levels.map((level) => Math.hypot(...level));
    expect(norms).toHaveLength(7);
    norms.slice(1).forEach((norm, n) => expect(norm).toBeLessThanOrEqual(norms[n] * (1 + 1e-9)));
  }, 15),
);
