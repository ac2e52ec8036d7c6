import { describe, expect, test } from 'vitest';
import { EXPONENTIAL_SCHEMES } from '../../solver/time/exponential';
import { withLevels } from '../support/levels';
import { expectDeclaredOrder } from '../support/orders';
import { solved } from '../support/problems';

// Three-point differences are exact for these solutions, and the grid is too coarse to be stiff.
const define = { p: 'x*(3 - x)', q: '(y + 1)*(3 - y)', U: '(2 + sin(1.3*t))*p*q/20', V: 'exp(-t)*p*q/9' };
const base = {
  define,
  domain: { x: [0, 3], y: [-1, 3], t: [0.2, 1.1] },
  grid: { cells: [4, 5], steps: 24 },
};
const PROBLEMS = {
  'one exponential per axis': { equation: 'dt(u - U) = dxx(u - U)/3 + dyy(u - U)/2 + sin(u) - sin(U)', exact: 'U' },
  'a Krylov exponential': {
    equation: 'dt(u - U) = (1 + x*y/9)*dxx(u - U)/3 + dyy(u - U)/2 + sin(u) - sin(U)',
    exact: 'U',
  },
  'a complex field and one without diffusion': {
    equation: ['dt(u - U) = i*laplacian(u - U)/3 + i*(v*u - V*U)', 'dt(v - V) = abs(u)^2*v - U^2*V'],
    exact: { u: 'U', v: 'V' },
  },
};
const ORDERS = { iif2: 2, iif3: 3, iif4: 4, 'iif-pade': 2, etdrk4: 4 };

test('the table covers every exponential scheme', () =>
  expect(new Set(Object.keys(ORDERS))).toEqual(new Set(EXPONENTIAL_SCHEMES.map(({ name }) => name))));

describe.each(Object.entries(PROBLEMS))('with %s', (kind, problem) => {
  // etdrk4 needs an operator that it can diagonalise.
  const schemes = Object.entries(ORDERS).filter(([time]) => time !== 'etdrk4' || !kind.includes('Krylov'));
  test.each(schemes)('%s has order %d', (time, order) =>
    expectDeclaredOrder({ ...base, ...problem, method: { time, tolerance: 1e-13 } }, 'time', order),
  );
});

test.each(['iif2', 'iif4', 'etdrk4'])('%s takes a linear problem exactly, in 3D', async (time) => {
  const { error } = await solved({
    domain: { x: [0, '2*pi'], y: [0, 'pi'], z: [0, '2*pi'], t: [0, 0.4] },
    equation: 'dt(u) = riesz(u, x, 0.7) + 2*riesz(u, y, 1.3) - dz(u)',
    exact: 'exp(-(3^0.7 + 2*2^1.3)*t)*sin(3*x)*cos(2*y)*sin(z - t)',
    boundary: 'periodic',
    grid: { cells: [9, 6, 7], steps: 5 },
    method: { space: 'fourier', time },
  });
  expect(error.linf).toBeLessThan(1e-12);
});

describe.each([
  ['adi', 'crank-nicolson'],
  ['lod', 'crank-nicolson'],
  ['adi', 'three-level'],
])('%s with %s', (splitting, time) => {
  const method = { splitting, time };
  test('has second order in 2D, with boundary values that move', () =>
    expectDeclaredOrder(
      {
        define: { U: '(2 + sin(1.3*t))*(1 + x - x^2/3)*(1 + y^2)/9' },
        domain: { x: [-0.3, 1.4], y: [0, 1.1], t: [0.2, 1.1] },
        equation: 'dt(u - U) = dxx(u - U) + dyy(u - U)/2 + sin(u) - sin(U)',
        exact: 'U',
        boundary: 'exact',
        grid: { cells: [6, 5], steps: 48 },
        method,
      },
      'time',
      2,
    ));

  test('and in 3D, with fractional orders', () =>
    expectDeclaredOrder(
      {
        domain: { x: [0, 2], y: [0, 3], z: [-1, 1], t: [0, 0.5] },
        equation: 'dt(u) = left(u, x, sqrt(3)) + riesz(u, y, e/2) + right(u, z, 1.9)/2 + u - u^2',
        initial: 'x*(2 - x)*y*(3 - y)*(1 - z^2)/3',
        grid: { cells: [5, 6, 4], steps: 48 },
        method,
      },
      'time',
      2,
    ));
});

describe('the maximum principle of iif-pade with centered-6', () => {
  const largestWith = async (order, step) => {
    const { levels } = await withLevels({
      domain: { x: [0, 1], t: [0, step] },
      equation: `dt(u) = 0.01*riesz(u, x, ${order}) + u - u^3`,
      initial: 'if(abs(x - 0.5) < 0.001, -1, 1)',
      grid: { cells: 100, steps: 1 },
      method: { space: 'centered-6', time: 'iif-pade' },
    });
    return Math.max(...levels[1].map(Math.abs));
  };
  // The central weight g0 is 1.85 at this order.
  test('holds up to order 1.47 for a step below 2 h^a/(K g0)', async () =>
    expect(await largestWith(1.4, (2 * 0.01 ** 1.4) / (0.01 * 1.86))).toBeLessThanOrEqual(1));
  test('fails beyond that', async () => expect(await largestWith(1.8, 0.1)).toBeCloseTo(1.6166, 3));
});
