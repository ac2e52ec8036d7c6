import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { splitComplex } from '../../solver/formula/complex';
import { parseFormula } from '../../solver/formula/parse';
import { plainText, print } from '../../solver/formula/print';
import { Resolver } from '../../solver/formula/resolve';
import { Sampler } from '../../solver/formula/sampler';
import { differentiate, evaluate } from '../../solver/formula/transform';
import { scalarAt } from '../../solver/problem/document';
import { formulaKernel } from '../../solver/kernels/formulas';
import { withWorkspace } from '../../solver/kernels/workspace';
import { seeded } from '../support/numbers';

function compile(text) {
  const resolver = new Resolver({ definitions: new Map(), variables: ['x', 'y', 't', 'u'], axes: ['x', 'y'], seed: 0 });
  return resolver.resolve(parseFormula(scalarAt(text, { start: 0, end: 0 })));
}

const valueOf = (expression, point = {}) =>
  evaluate(expression, new Map(Object.entries({ x: 0.3, y: 1.7, t: 0.6, u: 0.9, ...point })));

test.each([
  ['2^3^2', 512],
  ['-2^2', -4],
  ['2^-1', 0.5],
  ['2**3', 8],
  ['8/4/2 - 1 - 1', -1],
  ['(1 < 2) + (2 <= 1) + (not 0) + (1 and 0) + (0 or 5)', 3],
  ['0 < x < 1', 1],
  ['1 < y < 1.5', 0],
  ['if(x > 1, sqrt(-1), 4)', 4],
  ['sum(k, 1, 4, k^2) + sum(k, 1, 0, 9)', 30],
  ['max(1, x, 3) + min(2, 5) + |1 - 4|', 8],
  ['gamma(5) + binom(5, 2) + binom(0.5, 2)', 33.875],
  ['gamma(0.5)^2', Math.PI],
  ['erf(1) + erfc(1) + erfcx(0) + sech(0)', 3],
  ['2·π − 3×2⁻¹', 2 * Math.PI - 1.5],
  ['np.sin(pi/2) + ln(e) + 1E-3 + .5', 2.501],
  ['2.*x.^2./3', 0.06],
  ['x² + y³', 0.09 + 4.913],
])('%s', (text, expected) => expect(valueOf(compile(text))).toBeCloseTo(expected, 13));

test.each([
  ['(1 + 2*i)*(3 - i)', [5, 5]],
  ['(1 + i)/(1 - i)', [0, 1]],
  ['exp(i*pi/2)', [0, 1]],
  ['i^i', [Math.exp(-Math.PI / 2), 0]],
  ['sqrt(2*i)', [1, 1]],
  ['abs(3 + 4*i)^2 + conj(i) + im(2*i)', [27, -1]],
  ['sin(1 + i)^2 + cos(1 + i)^2 + cosh(2 - i)^2 - sinh(2 - i)^2', [2, 0]],
])('complex %s', (text, expected) => {
  const { re, im } = splitComplex(compile(text), []);
  expect([valueOf(re), valueOf(im)]).toEqual(expected.map((value) => expect.closeTo(value, 12)));
});

test('random() is uniform, and repeats at the same point', () => {
  const random = compile('random()');
  const values = Array.from({ length: 4000 }, (_, k) => valueOf(random, { x: k / 4096 }));
  const quarters = [0, 1, 2, 3].map((quarter) => values.filter((value) => Math.floor(4 * value) === quarter).length);
  for (const count of quarters) expect(Math.abs(count - 1000)).toBeLessThan(4 * Math.sqrt(750));
  expect(valueOf(compile('random()'), { x: 5 / 4096 })).toBe(values[5]);
  expect(valueOf(compile('random() - random()'))).not.toBe(0);
});

const [XS, YS] = [Float64Array.of(0.2, 0.7, 1.1), Float64Array.of(0.4, 1.3)];
const lattice = (xs, ys) => ({
  shape: [xs.length, ys.length],
  coordinates: [
    { name: 'x', dimension: 0, values: xs },
    { name: 'y', dimension: 1, values: ys },
  ],
});

test.each(['exp(x - y)', '1/(1 + exp(x - y))'])('%s survives factors that would overflow', (text) => {
  const values = new Float64Array(1);
  expect(new Sampler([compile(text)], lattice(Float64Array.of(720), Float64Array.of(719))).run(0, [], [values])).toBe(
    true,
  );
  expect(values[0]).toBeCloseTo(text[0] === 'e' ? Math.E : 1 / (1 + Math.E), 14);
});

describe('on seeded random formulas', () => {
  const formulas = (templates) =>
    fc.letrec((tie) => ({
      formula: fc.oneof(
        { maxDepth: 4, depthSize: 'large' },
        fc.constantFrom('x', 'y', 't', 'u', '2', '0.37', '-1.5', 'pi'),
        ...[0, 1, 2].map(() =>
          fc
            .tuple(fc.constantFrom(...templates), tie('formula'), tie('formula'))
            .map(([template, a, b]) => template.replaceAll('A', `(${a})`).replaceAll('B', `(${b})`)),
        ),
      ),
    })).formula;
  const bounded = (names, argument) => names.split(' ').map((name) => `${name}(${argument})`);
  const SMOOTH = [
    ...[
      'A + B',
      'A - B',
      'A*B',
      '-A',
      'A/(2 + cos(B))',
      'A^2',
      'A^3',
      '(2 + sin(A))^cos(B)',
      '(2 + sin(A))^-1.5',
      'atan2(A, 2 + sin(B))',
    ],
    'exp(-(x - t)^2/2 - 3*y)*A',
    ...bounded('sin cos tanh sech atan asinh erf erfc', 'A'),
    ...bounded('exp sinh cosh tan asin acos atanh erfcx', 'sin(A)/2'),
    ...bounded('log log10 log2 sqrt cbrt gamma acosh', '3 + sin(A)'),
  ];
  const ANY = [
    ...SMOOTH,
    'abs(A)',
    'max(A, B)',
    'if(x < y, A, B)',
    '(x > 0.5 or t == y)*A',
    '(not x < 1 and y != 2) + A',
    'A - (B - A)',
    'A/(y/x)',
  ];
  const check = (templates, holds) =>
    fc.assert(
      fc.property(formulas(templates), (text) => void holds(compile(text))),
      { seed: 20261, numRuns: 300 },
    );
  const expectNear = (actual, expected, tolerance) =>
    expect(Math.abs(actual - expected)).toBeLessThanOrEqual(tolerance * (1 + Math.abs(expected)));

  test('printing and parsing again keeps the value', () =>
    check(ANY, (expression) =>
      expectNear(valueOf(compile(print(expression, plainText()))), valueOf(expression), 1e-13),
    ));

  test('the compiled loop agrees with the interpreter, at one time after another', () =>
    check(ANY, (expression) => {
      const sampler = new Sampler([expression], lattice(XS, YS), ['u']);
      const values = new Float64Array(6);
      for (const t of [0.1, 0.8]) {
        const u = values.map((_, k) => Math.cos(k + t));
        sampler.run(t, [u], [values]);
        values.forEach((value, k) =>
          expectNear(value, valueOf(expression, { x: XS[k % 3], y: YS[Math.floor(k / 3)], t, u: u[k] }), 1e-10),
        );
      }
    }));

  test('so does the SIMD kernel, bad values included, and it writes only on its box', () => {
    const ARITHMETIC = ['A + B', 'A - B', 'A*B', 'A/B', '-A', 'A^3', 'sqrt(A)', 'abs(A)', 'min(A, B)', 'max(A, B)'];
    const CONDITIONS = ['A < B', 'A > B', 'A <= B', 'A >= B', 'if(A, B, u)', 'if(A < 0, u, B)'];
    const [shape, box, names] = [[40, 9, 11], { first: [1, 2, 1], last: [37, 7, 10] }, ['x', 'y', 't', 'u']];
    check([...ARITHMETIC, ...CONDITIONS], (expression) =>
      withWorkspace((workspace) => {
        const random = seeded(3);
        const inputs = names.map(() =>
          workspace.copyOf(Array.from({ length: 3960 }, () => Math.round(4 * random()) / 2)),
        );
        const [values, expected] = [workspace.vector(3960).fill(7), new Float64Array(3960).fill(7)];
        const isFinite = new Sampler([expression], { shape, coordinates: [] }, names, box).run(0, inputs, [expected]);
        expect(formulaKernel(workspace, [expression], names, shape, box)(inputs, [values])).toBe(isFinite);
        expect(values.findIndex((value, k) => !Object.is(value + 0, expected[k] + 0))).toBe(-1);
      }),
    );
  });

  test('the symbolic derivative agrees with a fourth-order difference', () =>
    check(SMOOTH, (expression) => {
      const at = (steps) => valueOf(expression, { x: 0.3 + steps * 1e-4 });
      expectNear(valueOf(differentiate(expression, 'x')), (8 * (at(1) - at(-1)) - at(2) + at(-2)) / 12e-4, 1e-6);
    }));
});
