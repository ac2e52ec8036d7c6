import { expect, test } from 'vitest';
import { solved } from '../support/problems';

const SQUARE = { x: [-1, 1], y: [-1, 1] };
const ROOT = 'sqrt(1 + x^2 + y^2)';

// Each solution of order 1 is harmonic in the half space above the plane, and the operator is its normal derivative.
test.each([
  ['decays to an offset', 1, `1/${ROOT}^3`, `300 + 1/${ROOT}`],
  ['grows like a logarithm', 1, `-1/${ROOT}`, `log(1 + ${ROOT})`],
  ['grows like a power', 0.6, '0', 'max(x + 3, 0)^0.3 + max(2 - y, 0)^0.3'],
])('a value outside that %s', async (_, order, source, exact) => {
  const equation = `fractional_laplacian(u, ${order}) = ${source}`;
  const { error, estimatedError } = await solved({ domain: SQUARE, equation, boundary: { outside: exact }, exact });
  expect(error.linf).toBeLessThan(Math.min(1e-4, 3 * estimatedError));
});

test('at a low order the centre is the mean of four quadrants that reach to infinity', async () => {
  const { probes } = await solved({
    domain: SQUARE,
    equation: 'fractional_laplacian(u, 0.2) = 0',
    boundary: { outside: '(1 + tanh(x))*(1 + tanh(y))' },
    output: { probes: [{ x: 0, y: 0 }] },
  });
  expect(probes[0].u.at(-1)).toBeCloseTo(1, 4);
});

test('a bell keeps its digits under an order that hardly damps the errors of its start', async () => {
  const { probes, estimatedError } = await solved({
    domain: { x: [0, 1], y: [0, 1], t: [0, 0.5] },
    equation: 'dt(u) = -0.15*fractional_laplacian(u, 0.581)',
    initial: 'exp(-((x - 0.4)^2 + (y - 0.6)^2)/0.01)',
    output: { probes: [{ x: 0.4, y: 0.6 }] },
  });
  // SciPy's value of the Hankel integral on the whole plane. What leaves the square and would come back is far less.
  expect(Math.abs(probes[0].u.at(-1) - 0.6861073)).toBeLessThan(7e-5);
  expect(estimatedError).toBeLessThan(7e-5);
});

test('the mean exit time from an L', async () => {
  const { probes, estimatedError } = await solved({
    domain: { ...SQUARE, inside: 'x < 0 or y < 0' },
    equation: 'fractional_laplacian(u, 1) = 1',
    output: { probes: [-0.4, -0.02].map((at) => ({ x: at, y: at })) },
  });
  // From 47,125 unknowns in NumPy with the gradient form of the operator, which 29,601 confirm to 1e-6.
  [0.5170386, 0.2893396].forEach((value, k) =>
    expect(Math.abs(probes[k].u.at(-1) - value)).toBeLessThan(Math.min(1e-4, estimatedError)),
  );
});

test("Poisson's kernel spreads in time", async () => {
  const exact = '(1 + t)/((1 + t)^2 + x^2 + y^2)^1.5';
  const { error } = await solved({
    domain: { ...SQUARE, t: [0, 0.5] },
    equation: 'dt(u) = -fractional_laplacian(u, 1)',
    boundary: { outside: exact },
    initial: `1/${ROOT}^3`,
    exact,
  });
  expect(error.linf).toBeLessThan(1e-4);
});

test('a Gaussian in three dimensions', async () => {
  const { error, estimatedError } = await solved({
    domain: { x: [-3.5, 3.5], y: [-3.5, 3.5], z: [-3.5, 3.5] },
    equation: 'fractional_laplacian(u, 0.8) = 0',
    exact: 'exp(-x^2 - y^2 - z^2)',
    manufacture: true,
    boundary: 0,
  });
  expect(error.linf).toBeLessThan(Math.min(1e-3, 3 * estimatedError));
});
