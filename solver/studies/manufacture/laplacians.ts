// The fractional and the spectral Laplacian of a known formula.
import { add, multiply, negate, subtract } from '../../formula/arithmetic';
import { dependsOn, type Expression, sameExpression, structureNumbering, ZERO } from '../../formula/expression';
import { differentiate } from '../../formula/transform';
import { sumOf } from '../../numerics/arrays';
import { integrate } from '../../numerics/quadrature';
import { gamma } from '../../numerics/special-functions';
import type { Axis, Laplacian, Side } from '../../problem/problem';
import { InputError } from '../../text/findings';
import { HeatFlow, type Wall } from './heat-flow';
import { axisDerivative, onRays, rieszAlong } from './line-derivatives';
import type { Ray } from './ray';
import { separate } from './separate';
import { type Evaluator, operatorExpression, type Setting } from './setting';

/** The trapezoidal rule in the logarithm of the time errs by exp(-pi^2/step). */
const LOG_STEP = 0.35;
const ANGULAR_TOLERANCE = 1e-10;

export function laplacianPower(operand: Expression, { kind, order }: Laplacian, setting: Setting): Expression {
  const { axes, boundary, inside } = setting;
  if (order === 2) return negate(add(...axes.map(({ name }) => differentiate(differentiate(operand, name), name))));
  const isSpectral = kind === 'spectral-laplacian';
  const sides = boundary.flat();
  if (axes.length === 1 && (!isSpectral || sides[0].kind === 'periodic'))
    return negate(axisDerivative(operand, { kind: 'riesz', axis: 0, order }, setting));
  if (!isSpectral && sides.some((side) => side.kind === 'reflecting'))
    throw new InputError('In 2D and 3D fractional_laplacian has no reflecting walls.');

  // Both operators vanish on a constant that holds on and beyond every side.
  const held = sides.filter((side) => side.kind !== 'periodic' && side.kind !== 'reflecting');
  const exteriors = held.map((side) => (side.kind === 'outside' ? side.value.expression : ZERO));
  if (!isSpectral && exteriors.some((exterior) => !sameExpression(exterior, exteriors[0])))
    throw new InputError("fractional_laplacian needs the same 'outside' value on every side.");
  const shifted = isSpectral ? operand : subtract(operand, exteriors[0] ?? ZERO);

  const wallOf = ({ kind }: Side): Wall =>
    kind === 'periodic' ? kind : !isSpectral ? 'open' : kind === 'reflecting' ? 'even' : 'odd';
  const walls = boundary.map((ends) => ends.map(wallOf));
  const result = inside ? undefined : bySemigroup(shifted, order, walls, setting);
  if (result) return result;
  if (walls.flat().every((wall) => wall === 'open') && axes.length === 2)
    return onRays(shifted, axes, setting, (ray) => byDirections(ray, order, axes));
  const name = kind.replace('-', '_');
  throw new InputError(
    inside
      ? `${name} of the exact solution cannot be derived with 'inside' here.`
      : `${name} can be derived here only if the exact solution is a sum of products f(x)*g(y)*h(z) of smooth factors.`,
  );
}

/** The operand as products with one factor for each axis, and a last that is free of them all. */
function tensorProducts(operand: Expression, axes: readonly Axis[]): Expression[][] | undefined {
  if (axes.length === 0) return [[operand]];
  const [{ name }, ...rest] = axes;
  const all: Expression[][] = [];
  for (const { varying, fixed } of separate(operand, [name])) {
    const others = rest.map((axis) => axis.name);
    const tails = dependsOn(varying, others) ? undefined : tensorProducts(fixed, rest);
    if (!tails) return undefined;
    all.push(...tails.map((tail) => [varying, ...tail]));
  }
  return all;
}

/**
 * With s = order/2, the operator is the integral over T > 0 of T^-s (-laplacian) exp(T laplacian) u/gamma(1 - s), and
 * the heat flow of a product is the product of the flows along each axis.
 */
function bySemigroup(operand: Expression, order: number, walls: readonly Wall[][], setting: Setting) {
  const { axes, domain } = setting;
  const products = tensorProducts(operand, axes);
  if (!products) return undefined;
  const lengths = axes.map(({ min, max }) => max - min);
  const [shortest, longest] = [1e-18 * Math.min(...lengths) ** 2, 1e11 * Math.max(...lengths) ** 2];
  const count = Math.ceil(Math.log(longest / shortest) / LOG_STEP);
  const durations = Array.from({ length: count }, (_, k) => shortest * Math.exp(k * LOG_STEP));
  const exponent = 1 - order / 2;
  const weights = durations.map((duration) => (LOG_STEP * duration ** exponent) / gamma(exponent));
  // Before the first duration nothing has diffused yet, so the remaining weights are a geometric series.
  weights[0] /= -Math.expm1(-exponent * LOG_STEP);

  const numberOf = structureNumbering();
  const known = new Map<string, HeatFlow>();
  const flowsOf = (factors: readonly Expression[]) =>
    axes.map((axis, k) => {
      const key = `${k} ${numberOf(factors[k])}`;
      if (!known.has(key)) known.set(key, new HeatFlow(factors[k], axis, walls[k], durations, domain));
      return known.get(key)!;
    });
  const end = domain[domain.length - 1].max;
  if (!products.every((factors) => flowsOf(factors).every((flow) => flow.isSmooth(end)))) return undefined;

  const build = (product: Expression): Evaluator => {
    const terms = tensorProducts(product, axes)!.map((factors) =>
      flowsOf(factors.with(0, multiply(factors[0], factors[axes.length]))),
    );
    return {
      names: [...axes.map(({ name }) => name), ...(product.variables.has('t') ? ['t'] : [])],
      at: (point) =>
        -sumOf(
          terms.map((flows) =>
            weightedCurvature(
              flows.map((flow, k) => flow.at(point[k], point[axes.length] ?? 0)),
              weights,
            ),
          ),
        ),
    };
  };
  return add(
    ...products.map((factors) =>
      multiply(factors[axes.length], operatorExpression(multiply(...factors.slice(0, -1)), setting, build)),
    ),
  );
}

/** The weighted sum over the durations of the Laplacian of the product of the flows. */
function weightedCurvature(tables: readonly Float64Array[], weights: readonly number[]): number {
  let sum = 0;
  for (let k = 0; k < weights.length; k++) {
    let value = 1;
    let curvature = 0;
    for (const table of tables) {
      curvature = curvature * table[2 * k] + value * table[2 * k + 1];
      value *= table[2 * k];
    }
    sum += weights[k] * curvature;
  }
  return sum;
}

/** In the plane, norm(k)^a is a multiple of the mean of abs(k . direction)^a, so the operator is a mean of riesz. */
function byDirections(ray: Ray, order: number, [across, up]: readonly Axis[]): Evaluator['at'] {
  const riesz = rieszAlong(ray, order);
  const scale = -gamma(1 + order / 2) / (Math.sqrt(Math.PI) * gamma((1 + order) / 2));
  const tolerance = ANGULAR_TOLERANCE * ray.size * ray.extent ** -order;
  return (point) => {
    const [x, y] = point;
    const along = (angle: number) => riesz(point, [Math.cos(angle), Math.sin(angle)], false, false);
    // The integrand has a kink toward each corner of the box.
    const corners = [across.min, across.max].flatMap((cornerX) =>
      [up.min, up.max].map((cornerY) => (Math.atan2(cornerY - y, cornerX - x) + Math.PI) % Math.PI),
    );
    const angles = [...new Set(corners)].sort((first, second) => first - second);
    return (
      scale * sumOf(angles.map((from, k) => integrate(along, from, angles[k + 1] ?? angles[0] + Math.PI, tolerance)))
    );
  };
}
