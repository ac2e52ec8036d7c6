import { expect, test } from 'vitest';
import { gamma } from '../../solver/numerics/special-functions';
import { solved } from '../support/problems';

test.each([
  ['along an axis', 0],
  ['across the axes', 0.7],
])('a point release in a flow %s is followed by elements', async (_, v) => {
  const { method, error, estimatedError, fields } = await solved({
    domain: { x: [-1, 2.2], y: [-1, 2], t: [0, 1] },
    equation: `dt(u) = -dx(u) - ${v}*dy(u) + 0.02*(dxx(u) + dyy(u))`,
    initial: 'delta(x)*delta(y)',
    exact: `exp(-((x - t)^2 + (y - ${v}*t)^2)/(0.08*t))/(0.08*pi*t)`,
  });
  expect(method.space).toBe('hp');
  expect(error.linf).toBeLessThan(Math.min(2e-4 * fields.u.max, 3 * estimatedError));
});

test('a point release between reflecting walls settles on the steady state of zero flux', async () => {
  const { probes, diagnostics } = await solved({
    domain: { x: [0, 1], t: [0, 8] },
    equation: 'dt(u) = riesz(u, x, 1.6)',
    initial: 'delta(x - 0.3)',
    boundary: 'reflecting',
    output: { probes: [{ x: 0.125 }, { x: 0.3 }, { x: 0.5 }] },
  });
  for (const { at, u } of probes)
    expect(Math.abs(u.at(-1) - ((at.x * (1 - at.x)) ** -0.2 * gamma(1.6)) / gamma(0.8) ** 2)).toBeLessThan(1e-6);
  expect(diagnostics.map(({ message }) => message).join()).not.toMatch(/fewer correct digits/);
});
