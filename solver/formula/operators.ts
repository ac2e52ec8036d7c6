// The differential operators that an equation may use. Name resolution, analysis and hover all read this table.
import type { FunctionEntry } from './functions';

/** The orders low < a <= high, or low <= a < high. */
export interface OrderRange {
  readonly low: number;
  readonly high: number;
  readonly includes: 'low' | 'high';
}

export interface OperatorEntry extends Omit<FunctionEntry, 'build'> {
  readonly orders?: OrderRange;
}

const upTo = (low: number, high: number): OrderRange => ({ low, high, includes: 'high' });

function classical(name: string, summary: string): OperatorEntry {
  return { name, signatures: [['u']], summary };
}

export const OPERATORS: readonly OperatorEntry[] = [
  classical('dt', 'The time derivative. It may carry a coefficient, as in i*dt(u).'),
  ...['x', 'y', 'z'].flatMap((axis) => [
    classical(
      `d${axis}`,
      `The first derivative along ${axis}. Around a flux, as in d${axis}(k*d${axis}(u)), it is the conservative form.`,
    ),
    classical(`d${axis}${axis}`, `The second derivative along ${axis}.`),
  ]),
  classical('laplacian', 'The sum of the second derivatives along all axes.'),
  {
    name: 'left',
    signatures: [['u', 'axis', 'order']],
    orders: upTo(1, 2),
    summary: 'The Riemann-Liouville derivative from the lower end of the axis; dxx at order 2.',
  },
  {
    name: 'right',
    signatures: [['u', 'axis', 'order']],
    orders: upTo(1, 2),
    summary: 'The Riemann-Liouville derivative from the upper end of the axis; dxx at order 2.',
  },
  {
    name: 'riesz',
    signatures: [
      ['u', 'axis', 'order'],
      ['u', 'order'],
    ],
    orders: upTo(0, 2),
    summary: '-(left + right)/(2*cos(pi*order/2)), with symbol -abs(k)^order. Without an axis, the sum over all axes.',
  },
  {
    name: 'tempered_left',
    signatures: [['u', 'axis', 'order', 'lambda']],
    orders: upTo(1, 2),
    summary: 'exp(-lambda*x)*left(exp(lambda*x)*u) - order*lambda^(order-1)*dx(u) - lambda^order*u.',
  },
  {
    name: 'tempered_right',
    signatures: [['u', 'axis', 'order', 'lambda']],
    orders: upTo(1, 2),
    summary: 'exp(lambda*x)*right(exp(-lambda*x)*u) + order*lambda^(order-1)*dx(u) - lambda^order*u.',
  },
  {
    name: 'fractional_laplacian',
    signatures: [['u', 'order']],
    orders: upTo(0, 2),
    summary: 'The isotropic integral operator with symbol +norm(k)^order. Diffusion is minus this.',
  },
  {
    name: 'spectral_laplacian',
    signatures: [['u', 'order']],
    orders: upTo(0, 2),
    summary:
      "The power order/2 of minus the Laplacian with the problem's boundary conditions. Diffusion is minus this.",
  },
  {
    name: 'caputo',
    signatures: [['u', 'order']],
    orders: upTo(0, 1),
    summary: 'The Caputo derivative in time; dt at order 1.',
  },
  {
    name: 'rl_time',
    signatures: [['expression', 'order']],
    orders: { low: 0, high: 1, includes: 'low' },
    summary: 'The Riemann-Liouville derivative in time of an expression that is linear in the fields.',
  },
];

export function findOperator(name: string): OperatorEntry | undefined {
  return OPERATORS.find((entry) => entry.name === name);
}

export function isWithin(order: number, { low, high, includes }: OrderRange): boolean {
  return includes === 'high' ? low < order && order <= high : low <= order && order < high;
}

export function describeRange({ low, high, includes }: OrderRange): string {
  return includes === 'high' ? `${low} < order <= ${high}` : `${low} <= order < ${high}`;
}
