import { describe, expect, test } from 'vitest';
import { solve } from '../../solver';
import { everyPlan, planOf, solveFirstMatrix } from '../support/linear';
import { expectRelative } from '../support/numbers';
import { solved, textOf } from '../support/problems';

const SQUARE = { x: [0, 1], y: [0, 1] };

function step(domain, equation, cells, method = {}, rest = {}) {
  return {
    domain: { ...domain, t: [0, 0.25] },
    equation,
    initial: 1,
    grid: { cells, steps: 1 },
    method: { time: 'backward-euler', space: 'wsgd', ...method },
    ...rest,
  };
}

const iterationsOf = (problem, options) =>
  solveFirstMatrix(planOf(problem), { recompute: false, ...options }).iterations;

describe('iterations stay flat when the grid is refined eightfold', () => {
  const skewed = 'dt(u) = 2*left(u, x, 1.57) + right(u, x, 1.57) + riesz(u, y, 1.83)';
  test.each([
    [
      'CG with tau, finite volumes',
      'dt(u) = riesz(u, x, 1.57) + riesz(u, y, 1.23)',
      { space: 'finite-volume', solver: 'cg', preconditioner: 'tau' },
    ],
    ['GMRES with tau', skewed, { solver: 'gmres', preconditioner: 'tau' }],
    ['tau on a complex field', 'i*dt(u) = -riesz(u, 1.7)', { solver: 'gmres', preconditioner: 'tau' }],
    [
      'tau at reflecting walls',
      'dt(u) = riesz(u, 1.7)',
      { solver: 'gmres', preconditioner: 'tau' },
      { boundary: { x: 'reflecting', 'y-min': 'reflecting' } },
    ],
    [
      'tau on a periodic axis',
      'dt(u) = riesz(u, 1.7)',
      { solver: 'cg', preconditioner: 'tau' },
      { boundary: { y: 'periodic' } },
    ],
    [
      'interpolated tau at a contrast of 3000',
      'dt(u) = 0.01*exp(4*x + 4*y)*riesz(u, 1.7)',
      { preconditioner: 'tau-interpolated' },
    ],
  ])('%s', (_, equation, method, rest) => {
    const [coarse, fine] = [24, 192].map((cells) =>
      iterationsOf(step(SQUARE, equation, cells, method, rest), { tolerance: 1e-8 }),
    );
    expect(fine).toBeLessThanOrEqual(coarse + 2);
    expect(fine).toBeLessThan(25);
  });
});

// From an independent implementation of the same cycle.
test.each([
  [1.5, 16, 10, 118],
  [1.8, 16, 12, 161],
  [1.5, 32, 11, 337],
])('order %f on %i cells takes %i V-cycles or %i sweeps', (order, cells, cycles, sweeps) => {
  const counts = ['multigrid', 'gauss-seidel'].map((solver) => {
    const equation = `dt(u) = riesz(u, x, ${order}) + riesz(u, y, 1.5) - u`;
    const problem = {
      ...step(SQUARE, equation, cells, { space: 'grunwald', time: 'nonstandard', solver }),
      domain: { ...SQUARE, t: [0, 0.1] },
    };
    return iterationsOf(problem, { tolerance: 1e-8, side: () => 1 });
  });
  expect(counts).toEqual([cycles, sweeps]);
});

describe('auto', () => {
  test.each([
    ['a degenerate coefficient', 'dt(u) = x^2*riesz(u, x, 1.8)'],
    ['a jump of 1000', 'dt(u) = if(x < 0.4, 1e-3, 1)*riesz(u, x, 1.7)'],
    ['a region without diffusion', 'dt(u) = if(x < 0.4, 0, 1)*riesz(u, x, 1.7)'],
    ['a steep coefficient on dt', 'exp(8*x)*dt(u) = 0.1*riesz(u, x, 1.6)'],
    ['a deep potential', 'dt(u) = 0.01*riesz(u, x, 1.5) - 1e4*(x - 0.5)^2*u'],
    ['a complex field in a deep potential', 'i*dt(u) = -0.01*riesz(u, x, 1.5) + 1e4*(x - 0.5)^2*u'],
    ['dominant advection', 'dt(u) = 1e-3*(1 + x)*riesz(u, x, 1.5) - (1 + 4*x)*dx(u)'],
    ['a one-sided order near 1', 'dt(u) = 10*(1 + x)*left(u, x, 1.1)'],
  ])('needs few iterations with %s', (_, equation) => {
    expect(iterationsOf(step({ x: [0, 1] }, equation, 1024))).toBeLessThan(35);
  });

  test.each([
    [{ x: [0, 1] }, 'dt(u) = riesz(u, x, 1.4)', 5000, { preconditioner: 'toeplitz' }],
    [SQUARE, 'dt(u) = riesz(u, 1.4)', 400, { solver: 'eigen' }],
    [SQUARE, 'dt(u) = riesz(u, 1.4)', 1024, { solver: 'cg', preconditioner: 'tau' }],
    [{ ...SQUARE, z: [0, 1] }, 'dt(u) = left(u, x, 1.4) + right(u, y, 1.6) + dzz(u)', 48, { solver: 'eigen' }],
    [SQUARE, 'dt(u) = x^2*left(u, x, 1.8) + y^2*left(u, y, 1.6)', 200, { solver: 'eigen' }],
    [SQUARE, 'dt(u) = (1 + x)*riesz(u, 1.4)', 64, { solver: 'gmres', preconditioner: 'tau-interpolated' }],
  ])('on %j, %s with %i cells takes %j', (domain, equation, cells, chosen) => {
    expect(planOf({ ...step(domain, equation, cells), grid: { cells, steps: 50 } }).choices.chosen).toMatchObject(
      chosen,
    );
  });
});

test('the adaptive guess saves iterations and changes nothing else', async () => {
  const problem = {
    ...step({ x: [0, 1] }, 'dt(u) = 0.1*(1 + x)*riesz(u, x, 1.6) + sin(3*t)', 400),
    initial: 'x*(1 - x)',
    grid: { cells: 400, steps: 60 },
  };
  const [plain, adaptive] = await Promise.all(
    ['extrapolated', 'adaptive'].map((guess) => solved(problem, `method={time: crank-nicolson, guess: ${guess}}`)),
  );
  expect(adaptive.iterations.mean).toBeLessThan(plain.iterations.mean - 1);
  expectRelative(adaptive.fields.u.integral, plain.fields.u.integral, 1e-8);
});

test('the Toeplitz inverse solves a skewed system alone', () => {
  const plan = planOf(step({ x: [0, 1] }, 'dt(u) = left(u, x, 1.2) - dx(u)', 401, { preconditioner: 'toeplitz' }));
  const { iterations, residual } = solveFirstMatrix(plan);
  expect(iterations).toBe(1);
  expect(residual).toBeLessThan(1e-11);
});

test.each(['cg', 'gmres', 'minres', 'eigen', 'multigrid'])(
  '%s follows a decay far below where squares underflow',
  async (solver) => {
    const problem = {
      ...step({ x: [0, 1] }, 'dt(u) = 400*dxx(u)', 8, { solver }),
      initial: '1e-140*sin(pi*x)',
      grid: { cells: 8, steps: 20 },
    };
    const factor = 1 + (400 * 0.25 * (16 * Math.sin(Math.PI / 16)) ** 2) / 20;
    expectRelative((await solved(problem)).fields.u.max, 1e-140 / factor ** 20, 1e-7);
  },
);

describe('no false convergence', () => {
  // The second difference has the eigenvalue -(2/h sin(pi h/2))^2, which the reaction cancels.
  const resonant = { domain: { x: [0, 1] }, equation: 'dxx(u) + (32*sin(pi/32))^2*u + 1 + x = 0', grid: { cells: 16 } };
  const floating = {
    domain: SQUARE,
    equation: 'laplacian(u) + 0*u + x - 0.499 = 0',
    boundary: 'periodic',
    grid: { cells: [8, 6] },
  };

  test.each([
    ['at a resonance', resonant],
    ['with no value on any side', floating],
  ])('a system without a solution fails in every solver: %s', async (_, problem) => {
    const methods = ['direct', 'eigen', 'cg', 'gmres', 'minres', 'multigrid'].flatMap((solver) =>
      ['none', 'tau', 'strang', 'toeplitz'].map((preconditioner) => ({
        space: 'centered',
        'max-iterations': 200,
        solver,
        preconditioner,
      })),
    );
    const results = await Promise.all(methods.map((method) => solve({ text: textOf({ ...problem, method }) })));
    expect(methods.filter((_, k) => results[k].status === 'ok')).toEqual([]);
    expect(results.filter(({ status }) => status === 'failed').length).toBeGreaterThan(10);
  });

  test('a tolerance below rounding ends at rounding, and the history says so', async () => {
    const problem = {
      domain: { x: [0, 1] },
      equation: 'riesz(u, x, 1.8) + 1 + x = 0',
      grid: { cells: 64 },
      method: { space: 'centered' },
    };
    for (const plan of everyPlan(problem).filter(({ solver }) => solver.name !== 'gauss-seidel')) {
      const { residual, iterations } = solveFirstMatrix(plan, { tolerance: 1e-16 });
      expect(residual, JSON.stringify(plan.choices.chosen)).toBeLessThan(1e-11);
      expect(iterations, JSON.stringify(plan.choices.chosen)).toBeLessThan(1000);
    }
    const { residualHistories } = await solved(problem, 'method={solver: cg, preconditioner: tau, tolerance: 1e-16}');
    expect(residualHistories[0].residuals.at(-1)).toBeGreaterThan(1e-16);
  });

  test("Strang's circulant of the second difference is singular, and still gives the solution", async () => {
    const problem = { domain: { x: [0, 1] }, equation: 'dxx(u) + 2 = 0', exact: 'x*(1 - x)', grid: { cells: 50 } };
    expect((await solved(problem, 'method={solver: gmres, preconditioner: strang}')).error.linf).toBeLessThan(1e-9);
  });

  test('rows that differ in scale by 1e9 are all solved', async () => {
    const problem = {
      domain: { x: [0, 1] },
      equation: 'if(x < 0.5, 1e-9, 1)*(riesz(u, x, 1.5) + 1) = 0',
      grid: { cells: 32 },
    };
    const [reference, run] = await Promise.all(
      ['direct', 'gmres'].map((solver) => solved(problem, `method={solver: ${solver}}`)),
    );
    expectRelative(run.fields.u.integral, reference.fields.u.integral, 1e-8);
  });
});
