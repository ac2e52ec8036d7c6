import { expect, test } from 'vitest';
import { reproduce } from '../../solver';
import { paperNames } from '../../solver/catalogue/published';
import { expectRelative } from '../support/numbers';
import { example, solved } from '../support/problems';

async function rowsOf(request, isWanted = () => true) {
  const { papers } = await reproduce(request);
  return papers[0].tables.filter(isWanted).flatMap(({ name, rows }) => rows.map((row) => ({ table: name, ...row })));
}

test('all seventeen papers have tables', () => expect(paperNames()).toHaveLength(17));

test.each(paperNames())('the coarse rows of %s match', async (paper) => {
  const run = (await rowsOf({ paper })).filter(({ status }) => status !== 'skipped');
  expect(run.length).toBeGreaterThanOrEqual(3);
  expect(run.filter(({ status }) => status !== 'matches')).toEqual([]);
});

test('every row of Tables 2 to 4 of wsgd comes out within 1%', async () => {
  const rows = await rowsOf({ paper: 'wsgd', full: true }, ({ name }) => /^Table [234]\b/.test(name));
  expect(new Set(rows.map(({ table }) => table[6])).size).toBe(3);
  for (const { computed, published, corrected } of rows.flatMap(({ values }) => values))
    expectRelative(computed, corrected ?? published, 0.01);
});

test('a row that would outlast the time cap is skipped, not failed', async () => {
  const rows = await rowsOf({ paper: 'tempered', timeCap: 1e-6 });
  expect(new Set(rows.map(({ status }) => status))).toEqual(new Set(['skipped']));
});

test('a preconditioned test stops where published, though the true residual lags far behind', async () => {
  const set = ['grid={cells: 1025, steps: 1}', `domain.t=[0, ${1 / 1025}]`];
  const { iterations } = await solved(example('tempered/singular-coefficient'), ...set);
  expect(Math.abs(iterations.mean - 11)).toBeLessThanOrEqual(1);
});

test('with tau, finite volumes take at most 2 more iterations on 1024 cells than on 64', async () => {
  // One step of the paper's length, which is eight cells.
  const iterationsOn = async (cells) => {
    const set = [`grid={cells: ${cells}, steps: 1}`, `domain.t=[0, ${8 / cells}]`];
    return (await solved(example('finite-volume/square'), ...set)).iterations.mean;
  };
  expect((await iterationsOn(1024)) - (await iterationsOn(64))).toBeLessThanOrEqual(2);
});

// A radial computation gives 12.9 at t = 0.03, about 102 at t = 0.04, and the collapse at 0.04029.
test('LDG on the disc collapses near t = 0.0403', async () => {
  const set = ['domain.t=[0, 0.04]', 'grid={cells: 8, steps: 200}'];
  const { probes, invariants } = await solved(example('nls-ldg/one-point-collapse'), ...set);
  const [{ t, u }] = probes;
  expectRelative(invariants.mass[0], 36 * Math.PI, 1e-3);
  expectRelative(invariants.energy[0], -1809.56, 0.01);
  expectRelative(u[150], 12.9, 0.02);
  // Near a collapse 1/u^2 falls along a line.
  const [before, last] = [u[195] ** -2, u[200] ** -2];
  expect(t[200] + ((t[200] - t[195]) * last) / (before - last)).toBeCloseTo(0.0403, 3);
});
