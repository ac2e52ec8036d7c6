import { expect } from 'vitest';
import { converge } from '../../solver';
import { succeeded } from './problems';

/** The engine must declare this order, and show it between the last two of three levels. */
export async function expectDeclaredOrder(problem, refine, declared) {
  const { expectedOrder, levels } = await succeeded(converge, problem, { refine, levels: 3 });
  expect(expectedOrder).toBeCloseTo(declared, 10);
  expect(levels.at(-1).order.linf).toBeGreaterThan(declared - 0.15);
  expect(levels.at(-1).order.linf).toBeLessThan(declared + 0.3);
}
