// Checks on coefficients that need no grid: they are tried at points spread over the domain.
import { add, multiply, negate, scaled } from '../formula/arithmetic';
import { type Expression, ONE, ZERO } from '../formula/expression';
import { evaluate } from '../formula/transform';
import { indices } from '../numerics/arrays';
import type { Findings, Span } from '../text/findings';
import { brief } from '../text/wording';
import type { FormTerm } from './operator-terms';
import type { Axis, Component, Interval, LinearTerm, Problem } from './problem';

type Point = ReadonlyMap<string, number>;

const TRIAL_POINTS = 48;
/** Steps of an additive sequence that fills a box evenly in up to four dimensions. */
const IRRATIONAL_STEPS = [0.6180339887498949, 0.4142135623730951, 0.7320508075688772, 0.3166247903554];

export function trialPoints(axes: readonly Axis[], time: Interval | undefined, inside: Expression = ONE): Point[] {
  const intervals = time ? [...axes, { ...time, name: 't' }] : axes;
  return indices(TRIAL_POINTS)
    .map(
      (n) =>
        new Map(
          intervals.map(({ name, min, max }, k) => [name, min + (max - min) * ((0.5 + n * IRRATIONAL_STEPS[k]) % 1)]),
        ),
    )
    .filter((point) => evaluate(inside, point));
}

export function describePoint(point: Iterable<readonly [string, number]>): string {
  return [...point].map(([name, value]) => `${name} = ${brief(value)}`).join(', ');
}

/** A term's coefficient, signed so that positive means smoothing. */
export function diffusionSign({
  operator,
  coefficient,
  inner = ONE,
}: Pick<FormTerm, 'operator' | 'coefficient' | 'inner'>): Expression {
  if (operator.kind === 'fractional-laplacian' || operator.kind === 'spectral-laplacian')
    return negate(multiply(coefficient, inner));
  if (operator.kind !== 'left' && operator.kind !== 'right' && operator.kind !== 'riesz') return ZERO;
  return multiply(coefficient, inner, operator.flux ?? ONE);
}

export function checkWellPosed(problem: Problem, findings: Findings): void {
  const points = trialPoints(problem.axes, problem.time, problem.inside?.expression);
  const whereNegative = (expression: Expression, allowsZero: boolean): string | undefined => {
    const isBad = (value: number) => value < 0 || (value === 0 && !allowsZero);
    const point = (expression.kind === 'constant' ? points.slice(0, 1) : points).find((trial) =>
      isBad(evaluate(expression, trial)),
    );
    const varying = [...(point ?? [])].filter(([name]) => expression.variables.has(name));
    return point && (varying.length > 0 ? ` at ${describePoint(varying)}` : '');
  };
  problem.components.forEach((component, index) => {
    const [leading] = component.timeTerms;
    const place = leading && whereNegative(leading.coefficient, false);
    if (place !== undefined)
      findings.error(`The coefficient of the time derivative vanishes or changes sign${place}.`, leading.span);
    for (const { diffusivity, span } of leadingDiffusion(problem, component, index)) {
      const where = whereNegative(diffusivity, true);
      if (where === undefined) continue;
      const signs = 'riesz, left, right and dxx diffuse with a plus sign, the two Laplacian powers with a minus sign';
      findings.error(
        `The diffusivity of ${component.field} is negative${where}, so the problem is ill-posed. Opposite dt, ${signs}.`,
        span,
      );
    }
  });
}

/** For each axis, the summed coefficient of the highest order: that alone decides whether short waves grow. */
function leadingDiffusion(
  { axes }: Problem,
  component: Component,
  index: number,
): { diffusivity: Expression; span: Span }[] {
  const orderOf = ({ operator }: LinearTerm) =>
    'order' in operator && operator.kind !== 'advection' ? operator.order : 0;
  const own = [component, ...component.memories]
    .flatMap(({ terms }) => terms)
    .filter((term) => term.component === index && orderOf(term) > 0);
  return axes.flatMap((_, axis) => {
    const along = own.filter(({ operator }) => !('axis' in operator) || operator.axis === axis);
    const order = Math.max(...along.map(orderOf));
    const highest = along.filter((term) => orderOf(term) === order);
    // The real part of the symbol of left and of right is |cos(pi a/2)| times that of riesz.
    const share = ({ operator }: LinearTerm) =>
      operator.kind === 'left' || operator.kind === 'right' ? -Math.cos((Math.PI * order) / 2) : 1;
    const diffusivity = add(...highest.map((term) => scaled(share(term), diffusionSign(term))));
    return highest.length > 0 ? [{ diffusivity, span: highest[0].span }] : [];
  });
}
