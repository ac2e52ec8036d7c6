import { expect, test } from 'vitest';
import { BALL, DEPTH, expectRight, WALL_MODE, WALL_RATE, within } from '../support/curved';
import { solved } from '../support/problems';

const DISC = 'x^2 + y^2 < 1';
const SOLID = { z: [-1, 1] };

test.each(
  Object.entries({
    'a nonlinear flow on a tilted ellipse': {
      domain: within('(x - 0.05)^2/0.8 + (y - 0.3*x)^2/0.2 < 1', { t: [0, 1] }),
      equation: 'dt(u) = (2 + x*y)*laplacian(u) - u*dx(u)',
      exact: 'exp(x - t)*cos(2*y)',
      manufacture: true,
    },
    'a ring whose hole is off its centre': {
      domain: within(`${DISC} and (x - 0.3)^2 + y^2 > 0.04`),
      equation: 'laplacian(u) = 0',
      exact: 'log((x - 0.3)^2 + y^2)',
      boundary: 'exact',
    },
    'a hole in the box': {
      domain: within('(x - 0.1)^2 + y^2 > 0.1'),
      equation: 'laplacian(u) = 0',
      exact: 'log((x - 0.1)^2 + y^2)',
      boundary: 'exact',
    },
    'a triangle with walls': {
      domain: { x: [0, 1.07], y: [0, 1], t: [0, 0.1], inside: 'y < x and x < 1' },
      equation: 'dt(u) = 0.2*laplacian(u)',
      exact: 'exp(-0.2*pi^2*t)*(cos(pi*x) + cos(pi*y))',
      boundary: 'neumann',
    },
    'a wave in a basin': {
      domain: within(DISC, { t: [0, 1] }),
      equation: 'dtt(u) = laplacian(u)',
      exact: `cos(sqrt(${WALL_RATE})*t)*${WALL_MODE}`,
      boundary: 'neumann',
    },
    'a flux that fixes the field up to its mean': {
      domain: within(DISC),
      equation: 'laplacian(u) = 4',
      exact: 'x^2 + y^2 - 0.5',
      boundary: { flux: 2 },
    },
    'a spherical shell': {
      domain: within('abs(x^2 + y^2 + z^2 - 0.55) < 0.45', SOLID),
      equation: 'laplacian(u) = 0',
      exact: '1/sqrt(x^2 + y^2 + z^2) + x',
      boundary: 'exact',
    },
    'an ellipsoid': {
      domain: within('x^2 + 2*y^2 + 3*z^2 < 1', SOLID),
      equation: 'laplacian(u) = -12 - 16*x',
      exact: '(1 - x^2 - 2*y^2 - 3*z^2)*(1 + x)',
    },
    'a cylinder': {
      domain: within(DISC, SOLID),
      equation: 'laplacian(u) = 0',
      exact: 'exp(z)*sin(x + 0.2)',
      boundary: 'exact',
    },
    'memory and a reaction in a ball': {
      domain: within(`${BALL} > 0`, { ...SOLID, t: [0, 1] }),
      equation: `caputo(u, 0.5) = -fractional_laplacian(u, 1) - u^2 + 2*t + t^2*${BALL} + 2*sqrt(t*${BALL}/pi)`,
      exact: `t*sqrt(${BALL})`,
    },
    'jumps and a flow on a disc': {
      domain: within(`${DEPTH} > 0`),
      equation: 'fractional_laplacian(u, 1.4) + 2*dx(u) + u^3 = 0',
      exact: `${DEPTH}^2*(1 + x)`,
      manufacture: true,
    },
    'the spectral Laplacian within a wall': {
      domain: within(DISC, { t: [0, 0.1] }),
      equation: 'dt(u) = -spectral_laplacian(u, 1)',
      exact: `1 + exp(-sqrt(${WALL_RATE})*t)*${WALL_MODE}`,
      boundary: 'neumann',
    },
  }),
)('%s', (_, problem) => expectRight(problem));

test('a wall on an ellipse keeps the mean', async () => {
  const domain = within('x^2 + 4*y^2 < 1', { t: [0, 5] });
  const { fields } = await solved({
    domain,
    equation: 'dt(u) = laplacian(u)',
    initial: 'x^2 + x*y',
    boundary: 'neumann',
  });
  expect([fields.u.min, fields.u.max]).toEqual([expect.closeTo(0.25, 6), expect.closeTo(0.25, 6)]);
});

test('the mean exit time of a Cauchy flight from an ellipse', async () => {
  // For the half axes 1 and b, the operator takes sqrt(1 - x^2 - y^2/b^2) to E(1 - b^2)/b, with the elliptic integral E.
  const exact = 'sqrt(1 - x^2 - 4*y^2)*0.5/1.2110560275684594';
  await expectRight({ domain: within('x^2 + 4*y^2 < 1'), equation: 'fractional_laplacian(u, 1) = 1', exact });
});

test.each([
  // Squares of the zeros of Bessel functions.
  ['-laplacian(u)', [5.783185963, WALL_RATE, WALL_RATE, 26.374616427]],
  ['spectral_laplacian(u, 1)', [2.404825558, 3.83170597, 3.83170597, 5.135622302]],
  // Dyda, Kuznetsov and Kwaśnicki, J. London Math. Soc. 95 (2017).
  ['fractional_laplacian(u, 1)', [2.006119]],
])('the eigenvalues of %s on the unit disc', async (operator, expected) => {
  const { eigenvalues } = await solved({
    domain: within(DISC),
    equation: `${operator} = lambda*u`,
    eigenvalue: 'lambda',
  });
  expect(eigenvalues.slice(0, expected.length).map(([re]) => re)).toEqual(
    expected.map((own) => expect.closeTo(own, 4)),
  );
});

test('the eigenvalues of the L-shaped membrane', async () => {
  const { eigenvalues, estimatedError } = await solved({
    domain: within('x < 0 or y < 0'),
    equation: '-laplacian(u) = lambda*u',
    eigenvalue: 'lambda',
    output: { modes: 3 },
  });
  // Trefethen and Betcke, Computed eigenmodes of planar regions (2006).
  [9.6397238, 15.197252, 2 * Math.PI ** 2].forEach((expected, k) =>
    expect(Math.abs(eigenvalues[k][0] - expected)).toBeLessThan(Math.min(1e-4, 3 * estimatedError)),
  );
});

test.each([
  // A comparison that changes nothing keeps these discs from being taken for ones.
  ['fractional_laplacian(u, 1.2) = 2^1.2*gamma(1.6)^2', '(0.9 - x^2 - y^2)^0.6'],
  ['left(u, x, 1.5) = -gamma(2.5)', 'sqrt(x + sqrt(0.9 - y^2))*(sqrt(0.9 - y^2) - x)'],
])('on a stencil, %s says by how much it misses the aim', async (equation, exact) => {
  const { error, estimatedError, diagnostics } = await solved({
    domain: within('x^2 + y^2 < 0.9 and x > -5'),
    equation,
    exact,
  });
  expect(error.linf).toBeLessThan(3 * estimatedError);
  expect(diagnostics).toMatchObject([{ severity: 'warning', message: expect.stringMatching(/estimated error of \d/) }]);
});
