import { describe, expect, test } from 'vitest';
import { SPACE_SCHEMES } from '../../solver/space/schemes';
import { expectDeclaredOrder } from '../support/orders';
import { solved } from '../support/problems';

// The source comes from the power rule, so it shares nothing with the stencils or with `manufacture`.
// On [0, 1], P is s^8 (1 - s)^8 and D its left derivative; by symmetry the right one is D(1 - s).
const define = {
  a: 'sqrt(3)',
  b: '(1 + sqrt(5))/2',
  X: '(x + 0.3)/1.7',
  Y: '(y - 2)/0.9',
  'P(s)': '(4*s*(1 - s))^8',
  'D(s, c)': '4^8*sum(k, 0, 8, (-1)^k*binom(8, k)*gamma(9 + k)/gamma(9 + k - c)*s^(8 + k - c))',
  'R(s, c)': '-(D(s, c) + D(1 - s, c))/(2*cos(pi*c/2))',
  U: 'P(X)*P(Y)',
};
const RIESZ_Y = 'riesz(u, y, b) - P(X)*R(Y, b)/0.9^b';
const OPERATORS = {
  symmetric: `riesz(u, x, a) - R(X, a)*P(Y)/1.7^a + ${RIESZ_Y}`,
  skewed: `2*left(u, x, a) + right(u, x, a)/2 - (2*D(X, a) + D(1 - X, a)/2)*P(Y)/1.7^a + ${RIESZ_Y}`,
};
const steady = (kind, method, cells) => ({
  define,
  domain: { x: [-0.3, 1.4], y: [2, 2.9] },
  equation: `${OPERATORS[kind]} = u + u^3 - U - U^3`,
  exact: 'U',
  grid: { cells },
  method: { ...method, tolerance: 1e-12 },
});

const STENCILS = [
  ['skewed', { space: 'grunwald' }, 1],
  ['skewed', { space: 'wsgd' }, 2],
  ['skewed', { space: 'wsgd', shifts: [1, -1] }, 2],
  ['skewed', { space: 'wsgd', shifts: [1, 0, -1] }, 3],
  ['skewed', { space: 'wsgd', gamma1: 0.8 }, 2],
  ['skewed', { space: 'wsgd-compact' }, 4],
  ['skewed', { space: 'fractional-compact' }, 3],
  ['skewed', { space: 'fractional-compact', shifts: [-1, 1] }, 4],
  ['skewed', { space: 'fractional-compact', shifts: [-1, 0] }, 4],
  ['symmetric', { space: 'finite-volume' }, 2],
  ['symmetric', { space: 'centered' }, 2],
  ['symmetric', { space: 'centered-compact' }, 4],
  ['symmetric', { space: 'centered-6' }, 6],
];

test('every space scheme is held to its order here', () => {
  const tested = [...STENCILS.map(([, { space }]) => space), 'legendre', 'ldg', 'fourier'];
  expect(new Set(tested)).toEqual(new Set(SPACE_SCHEMES.map(({ name }) => name)));
});

// On a finer grid the sixth order would meet the rounding in D.
test.each(STENCILS)('a %s operator by %j has order %d', (kind, method, order) =>
  expectDeclaredOrder(steady(kind, method, order < 6 ? [60, 50] : [36, 30]), 'space', order),
);

// The error in h^2 hides this one on coarse grids.
test('a skewed operator by finite volumes has order 3 - a', () =>
  expectDeclaredOrder(
    {
      define,
      domain: { x: [-0.3, 1.4] },
      equation: '2*left(u, x, a) + right(u, x, a)/2 = (2*D(X, a) + D(1 - X, a)/2)/1.7^a',
      exact: 'P(X)',
      grid: { cells: 1500 },
      method: { space: 'finite-volume' },
    },
    'space',
    3 - Math.sqrt(3),
  ));

describe('spectral bases', () => {
  test.each(['symmetric', 'skewed'])('legendre is exact for a polynomial under a %s operator', async (kind) => {
    const [coarse, fine] = await Promise.all(
      [
        [10, 8],
        [26, 24],
      ].map((cells) => solved(steady(kind, { space: 'legendre' }, cells))),
    );
    expect(coarse.error.linf).toBeGreaterThan(1e-3);
    expect(fine.error.linf).toBeLessThan(1e-7);
  });

  test('fourier converges faster than any power', async () => {
    // U is the Poisson kernel, whose mode k has the size 2^-k.
    const problem = {
      define: { a: 'sqrt(3)', U: '(4 - 2*cos(x))/(5 - 4*cos(x))', LU: '-sum(k, 1, 60, k^a*cos(k*x)/2^k)' },
      domain: { x: [1, '1 + 2*pi'] },
      equation: 'riesz(u, x, a) - LU = u + u^3 - U - U^3',
      exact: 'U',
      boundary: 'periodic',
      method: { space: 'fourier', tolerance: 1e-13 },
    };
    for (const cells of [15, 32, 61]) {
      const { error } = await solved({ ...problem, grid: { cells } });
      expect(error.linf).toBeLessThan(4 * 2 ** (-cells / 2));
    }
  });
});

test.each([
  [{ degree: 1, theta: 0.5 }, 2],
  [{ degree: 1, theta: 1 }, 2],
  [{ degree: 2, theta: 0.5 }, 3],
  [{ degree: 2, theta: 0, penalty: 3 }, 3],
])('ldg with %j has order %d', (method, order) =>
  expectDeclaredOrder(
    {
      define: { U: 'exp(x/2)*sin(pi*(x + 0.3)/1.7)*(y - 2)*(2.9 - y)' },
      domain: { x: [-0.3, 1.4], y: [2, 2.9] },
      equation: '2*dxx(u - U) + dyy(u - U) = u^3 - U^3',
      exact: 'U',
      grid: { cells: [13, 11] },
      method: { space: 'ldg', ...method },
    },
    'space',
    order,
  ),
);
