import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { spectrum } from '../../solver';
import { expectRelative } from '../support/numbers';
import { succeeded, textOf } from '../support/problems';

const LINE = { x: [0, 1] };
const SQUARE = { x: [0, 1], y: [0, 1] };

function spectrumOf(domain, equation, cells, step, method) {
  const problem = {
    domain: { ...domain, t: [0, step] },
    equation,
    initial: 0,
    grid: { cells, steps: 1 },
    method: { time: 'backward-euler', ...method },
  };
  return succeeded(spectrum, problem);
}

function rangeOf({ eigenvalues }, of = 'modulus') {
  const values = eigenvalues.map(([re, im]) => (of === 'modulus' ? Math.hypot(re, im) : re));
  return [Math.min(...values), Math.max(...values)];
}

function expectRange(found, expected, tolerance) {
  rangeOf(found).forEach((end, k) => expectRelative(end, expected[k], tolerance));
}

describe('spectra from independent implementations', () => {
  test.each([
    ['tau', [0.94965, 1.00003]],
    ['strang', [0.56122, 4.5846]],
    ['chan', [0.54182, 3.5569]],
  ])('a compact line system with %s', async (preconditioner, range) => {
    const method = { space: 'wsgd-compact', time: 'crank-nicolson', solver: 'cg', preconditioner };
    const { system, preconditioned } = await spectrumOf(LINE, 'dt(u) = riesz(u, x, 1.9)', 64, 1 / 64, method);
    expectRange(system, [1.0652, 69.991], 1e-4);
    expectRange(preconditioned, range, 1e-4);
  });

  test.each([
    [1.1, [0.9836, 1.6703], [0.9822, 1.1625]],
    [1.5, [0.9394, 1.111], [0.9499, 1.0334]],
    [1.9, [0.9774, 1.0036], [0.9832, 1.0012]],
  ])('the reversed system of order %f', async (a, inOne, inTwo) => {
    const method = { space: 'grunwald', solver: 'minres', preconditioner: 'tau' };
    const line = await spectrumOf(
      LINE,
      `dt(u) = left(u, x, ${a}) + 10*right(u, x, ${a})`,
      128,
      1 / Math.ceil(127 ** a),
      method,
    );
    const equation = `dt(u) = 2*left(u, x, ${a}) + 0.5*right(u, x, ${a}) + 0.3*left(u, y, ${a}) + right(u, y, ${a})`;
    const square = await spectrumOf(SQUARE, equation, 16, 1 / Math.ceil(15 ** a), method);
    expectRange(line.preconditioned, inOne, 1e-4);
    expectRange(square.preconditioned, inTwo, 1e-4);
    expect(rangeOf(line.system, 'real-part')[0]).toBeLessThan(0);
  });
});

describe('proved bounds hold', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true }).map((value) => Number(value.toFixed(6)));
  const cases = fc.record({
    a: between(1.02, 1.98),
    b: between(1.02, 1.98),
    p: between(0.01, 5),
    logStep: fc.integer({ min: -4, max: 4 }),
    cells: fc.tuple(fc.integer({ min: 3, max: 14 }), fc.integer({ min: 3, max: 8 })),
  });
  const riesz = ({ a, b, p }) => `${p}*riesz(u, x, ${a}) + riesz(u, y, ${b})`;
  const skewed = ({ a, b, p }) => `${p}*left(u, x, ${a}) + right(u, x, ${a}) + left(u, y, ${b})`;

  test.each([
    ['grunwald', 'cg', (own) => `dt(u) = ${riesz(own)}`],
    ['centered', 'cg', (own) => `dt(u) = ${riesz(own)}`],
    ['finite-volume', 'cg', (own) => `dt(u) = ${riesz(own)}`],
    ['finite-volume', 'gmres', (own) => `dt(u) = ${skewed(own)}`],
    ['grunwald', 'gmres', (own) => `dt(u) = ${skewed(own)}`],
    ['grunwald', 'minres', (own) => `dt(u) = ${skewed(own)}`],
    ['centered-compact', 'gmres', (own) => `(${own.p} + x*y)*dt(u) = ${riesz(own)}`],
  ])('%s with %s and tau', async (space, solver, equationOf) => {
    const holds = async (own) => {
      const { preconditioned } = await spectrumOf(SQUARE, equationOf(own), own.cells, 10 ** own.logStep, {
        space,
        solver,
        preconditioner: 'tau',
      });
      const { of, low, high } = preconditioned.bounds;
      if (of === 'real-part') expect([low, high]).toEqual([0.5, 1.5]);
      const [least, most] = rangeOf(preconditioned, of);
      expect(least).toBeGreaterThan(low);
      expect(most).toBeLessThan(high);
    };
    await fc.assert(fc.asyncProperty(cases, holds), { seed: 3, numRuns: 12 });
  });

  test('and none is claimed for a varying coefficient', async () => {
    const { preconditioned } = await spectrumOf(LINE, 'dt(u) = exp(3*x)*riesz(u, x, 1.5)', 20, 1, {
      preconditioner: 'tau',
    });
    expect(preconditioned.bounds).toBeUndefined();
  });
});

test.each([
  [200, true],
  [3000, false],
])('on %i cells both ends of the second difference are right', async (cells, complete) => {
  const { system, preconditioner } = await succeeded(spectrum, {
    domain: LINE,
    equation: 'dxx(u) + 1 = 0',
    grid: { cells },
    method: { space: 'centered' },
  });
  const ends = [1, cells - 1].map((k) => (2 * cells * Math.sin((Math.PI * k) / (2 * cells))) ** 2);
  expect([system.complete, preconditioner]).toEqual([complete, 'tau']);
  expectRange(system, ends, complete ? 1e-10 : 1e-3);
  expectRelative(system.condition, ends[1] / ends[0], 1e-3);
});

test('Ritz values of the reversed system keep clear of zero', async () => {
  const method = { space: 'grunwald', solver: 'minres', preconditioner: 'tau' };
  const { system, preconditioned } = await spectrumOf(LINE, 'dt(u) = left(u, x, 1.5)', 1300, 1e-3, method);
  // The symmetric part of the matrix is at least the identity.
  expect(rangeOf(system)[0]).toBeGreaterThan(1);
  expect(rangeOf(preconditioned)[0]).toBeGreaterThan(0.5);
});

test('a start at a solution of the nonlinear step still has a spectrum', async () => {
  const { system } = await spectrumOf(LINE, 'dt(u) = riesz(u, x, 1.5) + u*(1 - u)', 20, 0.01, {});
  expect(system.eigenvalues).toHaveLength(19);
});

test('the discrete symbol of a long wave is the exact one', async () => {
  const { symbols } = await spectrumOf(LINE, 'dt(u) = 2*left(u, x, 1.6)', 400, 0.1, { space: 'wsgd' });
  const [{ wavenumbers, discrete, exact }] = symbols;
  const expected = [Math.cos, Math.sin].map((part) => 2 * wavenumbers[1] ** 1.6 * part(0.8 * Math.PI));
  expected.forEach((value, part) => {
    expectRelative(exact[1][part], value, 1e-12);
    expectRelative(discrete[1][part], value, 1e-2);
  });
});

test('it can be cancelled inside the eigenvalue iteration', async () => {
  const text = textOf({ domain: LINE, equation: 'left(u, x, 1.5) + 1 = 0', grid: { cells: 101 } });
  let calls = 0;
  const checkpoint = () => {
    if (++calls === 250) throw new Error('cancelled');
  };
  await expect(spectrum({ text }, { checkpoint })).rejects.toThrow('cancelled');
});
