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
  /** On the interval [lo, hi]. */
  readonly definition?: string;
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
    definition: 'd²/dx² ∫[lo, x] (x - s)^(1 - order) u(s) ds / Γ(2 - order)',
    signatures: [['u', 'axis', 'order']],
    orders: upTo(1, 2),
    summary: 'The Riemann-Liouville derivative from the lower end of the axis; dxx at order 2.',
  },
  {
    name: 'right',
    definition: 'd²/dx² ∫[x, hi] (s - x)^(1 - order) u(s) ds / Γ(2 - order)',
    signatures: [['u', 'axis', 'order']],
    orders: upTo(1, 2),
    summary: 'The Riemann-Liouville derivative from the upper end of the axis; dxx at order 2.',
  },
  {
    name: 'riesz',
    definition: '-(left + right)/(2 cos(π order/2))',
    signatures: [
      ['u', 'axis', 'order'],
      ['u', 'order'],
    ],
    orders: upTo(0, 2),
    summary:
      'The symmetric derivative with symbol -abs(k)^order, so it diffuses with a plus sign. Without an axis, the sum over all axes.',
  },
  {
    name: 'tempered_left',
    definition: 'exp(-λx) left(exp(λx) u) - order λ^(order - 1) dx(u) - λ^order u',
    signatures: [['u', 'axis', 'order', 'lambda']],
    orders: upTo(1, 2),
    summary: 'The left derivative with jumps longer than 1/lambda cut off. It has no drift and keeps mass.',
  },
  {
    name: 'tempered_right',
    definition: 'exp(λx) right(exp(-λx) u) + order λ^(order - 1) dx(u) - λ^order u',
    signatures: [['u', 'axis', 'order', 'lambda']],
    orders: upTo(1, 2),
    summary: 'The mirror image of tempered_left.',
  },
  {
    name: 'fractional_laplacian',
    definition: 'c p.v. ∫ (u(x) - u(s))/|x - s|^(d + order) ds,  c = 2^order Γ((d + order)/2)/(π^(d/2) |Γ(-order/2)|)',
    signatures: [['u', 'order']],
    orders: upTo(0, 2),
    summary: 'The isotropic integral operator with symbol +norm(k)^order. Diffusion is minus this.',
  },
  {
    name: 'spectral_laplacian',
    definition: 'Σ μ^(order/2) ⟨u, φ⟩ φ  over the eigenpairs -Δφ = μφ',
    signatures: [['u', 'order']],
    orders: upTo(0, 2),
    summary:
      "The power order/2 of minus the Laplacian with the problem's boundary conditions. Diffusion is minus this.",
  },
  {
    name: 'caputo',
    definition: '∫[start, t] (t - s)^(-order) dt(u)(s) ds / Γ(1 - order)',
    signatures: [['u', 'order']],
    orders: upTo(0, 1),
    summary: 'The Caputo derivative in time; dt at order 1.',
  },
  {
    name: 'rl_time',
    definition: 'd/dt ∫[start, t] (t - s)^(-order) expression(s) ds / Γ(1 - order)',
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
