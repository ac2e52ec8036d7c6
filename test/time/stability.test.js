import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withLevels } from '../support/levels';
import { expectRelative } from '../support/numbers';
import { solved } from '../support/problems';

const cases = fc.record({
  alpha: fc.integer({ min: 105, max: 200 }).map((hundredths) => hundredths / 100),
  g: fc.integer({ min: 5, max: 99 }).map((hundredths) => hundredths / 100),
  end: fc.integer({ min: -4, max: 5 }).map((power) => 10 ** power),
  shift: fc.integer({ min: 0, max: 1000 }),
});

/** Calls `check` with the levels of runs from rough, positive data at any step size. */
function forAnyStep(equation, method, check) {
  const property = fc.asyncProperty(cases, async ({ end, shift, ...parameters }) => {
    const { status, said, levels } = await withLevels({
      parameters,
      equation,
      method,
      domain: { x: [0, 1], t: [0, end] },
      initial: `1 + sin(1000*x^2 + ${shift})`,
      grid: { cells: 12, steps: 12 },
    });
    expect(status, said).toBe('ok');
    check(levels);
  });
  return fc.assert(property, { seed: 3, numRuns: 12 });
}

const DIFFUSION = 'dt(u) = riesz(u, x, alpha)';
const norm = (values) => Math.hypot(...values);

test.each(['backward-euler', 'crank-nicolson', 'nonstandard'])('%s lowers the norm in every step', (time) =>
  forAnyStep(DIFFUSION, { time }, (levels) =>
    levels.slice(1).forEach((level, n) => expect(norm(level)).toBeLessThanOrEqual(norm(levels[n]) * (1 + 1e-9))),
  ),
);

test.each([
  ['bdf2', DIFFUSION],
  ['three-level', DIFFUSION],
  ['bvm', DIFFUSION],
  ['grunwald', 'dt(u) = rl_time(riesz(u, x, alpha) - u, g)'],
  ['product-trapezoid', 'dt(u) = rl_time(riesz(u, x, alpha) - u, g)'],
  ['l2-1sigma', 'caputo(u, g) = riesz(u, x, alpha)'],
  ['l2-1sigma', 'dt(u) + caputo(u, g) = riesz(u, x, alpha)'],
])('%s never exceeds the initial norm of %s', (time, equation) =>
  forAnyStep(equation, { time }, (levels) =>
    expect(Math.max(...levels.map(norm))).toBeLessThanOrEqual(norm(levels[0]) * (1 + 1e-9)),
  ),
);

test.each([
  ['nonstandard', DIFFUSION],
  ['l1', 'caputo(u, g) = riesz(u, x, alpha)'],
])('%s keeps the maximum principle', (time, equation) =>
  forAnyStep(equation, { time, space: 'grunwald' }, (levels) => {
    expect(Math.min(...levels.flat())).toBeGreaterThanOrEqual(-1e-9);
    expect(Math.max(...levels.flat())).toBeLessThanOrEqual(Math.max(...levels[0]) + 1e-9);
  }),
);

// On two cells of width 1, dxx(u)/2 is -u. The errors are those of an independent solve of the whole system in time.
const scalar = {
  domain: { x: [0, 2], t: [0, 1] },
  equation: 'dt(u) = dxx(u)/2',
  initial: 'x*(2 - x)',
  method: { time: 'bvm' },
};

test.each([
  [4, 8.375e-6],
  [8, 1.141e-7],
  [64, 1.635e-10],
])('bvm in %d steps misses exp(-1) by %d', async (steps, error) => {
  const { fields } = await solved({ ...scalar, grid: { cells: 2, steps } });
  expectRelative(Math.abs(fields.u.max - Math.exp(-1)), error, 0.02);
});

test('bvm keeps its accuracy from window to window', async () => {
  const { fields } = await solved({ ...scalar, domain: { x: [0, 2], t: [0, 10] }, grid: { cells: 2, steps: 515 } });
  // The relative error above, scaled by the time and the fourth power of the step.
  expectRelative(Math.abs(fields.u.max / Math.exp(-10) - 1), 1.635e-10 * Math.E * 10 * (640 / 515) ** 4, 0.2);
});
