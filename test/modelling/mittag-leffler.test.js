import { expect, test } from 'vitest';
import { MITTAG_LEFFLER } from '../../solver/formula/elementary';
import { call } from '../../solver/formula/arithmetic';
import { constant, variable } from '../../solver/formula/expression';
import { differentiate, evaluate } from '../../solver/formula/transform';
import { mittagLeffler } from '../../solver/numerics/mittag-leffler';
import { erfcx } from '../../solver/numerics/special-functions';
import { expectRelative } from '../support/numbers';
import { solved } from '../support/problems';

const ARGUMENTS = [1e-3, 0.4, 0.6, 1, 1.5, 2.25, 5, 6.8, 7, 20];

test('order 1/2 is erfcx, and orders 1 and 2 are elementary', () => {
  for (const z of [...ARGUMENTS, ...ARGUMENTS.map((value) => -value), -30, -1e3, -1e12]) {
    expectRelative(mittagLeffler(0.5, 1, z), erfcx(-z), 1e-13);
    expectRelative(mittagLeffler(1, 2, z), Math.expm1(z) / z, 1e-13);
  }
  for (const z of [...ARGUMENTS, 300]) {
    expect(mittagLeffler(2, 1, -z * z)).toBeCloseTo(Math.cos(z), 12);
    expectRelative(mittagLeffler(2, 2, z * z), Math.sinh(z) / z, 1e-13);
  }
});

// The series, summed by mpmath with 60 digits.
test.each([
  [0.3, 1, -2, 0.29023222616787536],
  [0.75, 1, -9, 0.0344536279569295],
  [0.9, 0.9, -20, 0.0002840259574119264],
  [1.5, 1, -40, -0.009930965478693434],
  [1.9, 2.5, -3000, 0.00022036323104527048],
  [0.6, 1.3, 7, 83909990482.0406],
  [3.5, 1, -200, -8.912001866770735],
  [0.1, 1, -0.9, 0.5120067796921973],
  [0.8, 12, -15, 7.96118673965436e-9],
])('E(%f, %f, %f)', (a, b, z, expected) => {
  expectRelative(mittagLeffler(a, b, z), expected, 1e-13);
});

test('it is continuous in the order', () => {
  for (const a of [0.5, 1, 2]) {
    for (const z of [-30, -3, -1]) {
      for (const shift of [-1e-13, 1e-13])
        expect(mittagLeffler(a + shift, 1, z)).toBeCloseTo(mittagLeffler(a, 1, z), 11);
    }
  }
});

test('its derivative at order 1/2 is that of erfcx', () => {
  const slope = differentiate(call(MITTAG_LEFFLER, constant(0.5), constant(1), variable('z')), 'z');
  for (const z of [-4, 0, 1.5])
    expectRelative(evaluate(slope, new Map([['z', z]])), 2 * z * erfcx(-z) + 2 / Math.sqrt(Math.PI), 1e-12);
});

test('a formula may call it with two arguments or three', async () => {
  for (const formula of ['mittag_leffler(0.5, -30)', 'mittag_leffler(0.5, 1, -30)']) {
    const { fields } = await solved({
      domain: { x: [0, 1] },
      equation: 'dxx(u) = 0',
      boundary: formula,
      grid: { cells: 2 },
    });
    expectRelative(fields.u.max, 0.0187958888614168, 1e-13);
  }
});
