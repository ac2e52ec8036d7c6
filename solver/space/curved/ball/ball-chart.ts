// A problem on an ellipsoid whose operators have constant coefficients, in the weighted Jacobi basis of the ball.
import { featuresAlong } from '../../../analysis/features';
import { negate } from '../../../formula/arithmetic';
import { dependsOn, type Expression, ONE, operatorCall, variable, ZERO } from '../../../formula/expression';
import { isOperationCall, type OperationCall, typedName } from '../../../formula/operations';
import { substitute } from '../../../formula/transform';
import type { Problem, Side } from '../../../problem/problem';
import { holdsNonZero, holdsValue, isWall } from '../../../problem/sides';
import { coordinatesOf } from '../../../problem/trial-points';
import { InputError } from '../../../text/findings';
import type { AxisMesh } from '../../general/axis';
import type { TensorSpace } from '../../general/system/tensor-space';
import { isFixedUpToConstant } from '../../general/weak-form/gauge';
import type { DomainCall } from '../../general/weak-form/isotropic';
import type { BallMap } from '../../general/weak-form/weak-form';
import type { Chart, Reader } from '../chart';
import { PolarChart } from '../mapped/polar-chart';
import type { Place } from '../region';
import { dataExpressions, derivativesIn, expressionsOf, hasPointMass, mapGeneral, rewriter } from '../rewriting';
import { conditionOnRim } from '../rim-conditions';
import type { Shape } from '../shape';
import { BALL_AXIS, type BallAxis, BallMesh, type Ellipsoid, type Resolution } from './ball-axis';
import { ballReader, type Ring, ringsOf } from './ball-reader';

type Multiplier = Omit<BallMap, 'kind' | 'exponent'> & { readonly operand: Expression; readonly sign: number };

/** By the number of axes: the most radial functions and the highest degree to which a level refines. */
const MOST: readonly Resolution[] = [
  [0, 0],
  [0, 0],
  [256, 128],
  [96, 24],
];
/** Data may be singular on the rim, as the solution is. So their features count only up to this radius. */
const INTERIOR = 0.97;

export class BallChart implements Chart {
  readonly volume = ONE;
  readonly coordinates: ReadonlyMap<string, Expression>;
  /** Whether the data jump or have a kink within the domain, which polynomials follow no better than a stencil. */
  readonly isRough: boolean;
  private readonly ellipsoid: Ellipsoid;
  private readonly rims: readonly (Side | undefined)[];
  /** The least resolution that shows the features of the data. */
  private readonly least: Resolution;
  /** Every level reads the same places. */
  private readonly rings = new WeakMap<readonly Place[], readonly Ring[]>();

  constructor(shape: Shape, problem: Problem) {
    const { axes, general } = problem;
    const names = axes.map(({ name }) => name);
    if (shape.inner || !shape.outer.isRound || shape.axes.length < axes.length)
      throw new InputError(
        "it can take fractional derivatives on a curved domain only where 'inside' is an ellipse or an ellipsoid",
      );
    if (hasPointMass(general, names) || general.constraint)
      throw new InputError('it cannot take delta or a constraint within a curved rim');
    this.rims = general.unknowns.map((unknown) => conditionOnRim(problem, shape, unknown));
    const all = multipliersIn(expressionsOf(general), names);
    const exponents = general.unknowns.map((unknown, k) => {
      if (isFixedUpToConstant({ ...problem, inside: undefined }, unknown) && this.rims[k] && isWall(this.rims[k]))
        throw new InputError(`within a curved wall it cannot fix the mean of ${unknown.field}`);
      return exponentOf(
        all.filter(({ operand }) => operand.variables.has(unknown.name)),
        this.rims[k],
        shape,
        names,
      );
    });
    this.coordinates = new Map(names.map((name) => [name, variable(name)]));
    this.ellipsoid = { frame: shape.frame, names, exponents };

    const data = new PolarChart(shape, axes).dataOf(problem);
    const coordinates = coordinatesOf(data).with(0, { ...data.axes[0], max: INTERIOR });
    const features = axes.map((_, k) =>
      featuresAlong(dataExpressions(data), coordinates[k], coordinates.toSpliced(k, 1), 1e-2),
    );
    this.isRough = features.some(({ breaks, hasSlantedBreak }) => hasSlantedBreak || breaks.length > 0);
    const [radial, ...angular] = features.map(({ cuts }, k) => {
      const edges = [coordinates[k].min, ...cuts, coordinates[k].max];
      return Math.ceil((k === 0 ? 1 : Math.PI) / Math.min(...edges.slice(1).map((edge, j) => edge - edges[j])));
    });
    this.least = [radial, Math.max(...angular)];
    this.isRough ||= this.least.some((count, k) => count > MOST[names.length][k]);
  }

  rewrite(problem: Problem): Problem {
    const { names, exponents } = this.ellipsoid;
    const fields = problem.general.unknowns.map(({ name }) => name);
    const onRim = new Map(
      fields.flatMap((name, k) =>
        this.rims[k] && holdsValue(this.rims[k]) ? [[name, this.rims[k].value.expression] as const] : [],
      ),
    );
    const walk = rewriter(new Map(), (node, own): Expression | undefined => {
      if (!derivativesIn(node).includes(node)) return undefined;
      const { operand, sign, ...symbol } = multiplierOf(node, names);
      const exponent = Math.min(...exponents.filter((_, k) => operand.variables.has(fields[k])));
      if (exponent > 0 && dependsOn(substitute(operand, onRim), [...names, ...fields]))
        throw new InputError(
          `within a curved rim, the argument of ${typedName(node.operation)} must be constant on that rim`,
          node.span,
        );
      const map: BallMap = { kind: 'ball', exponent, ...symbol };
      const call: DomainCall = {
        ...operatorCall({
          name: JSON.stringify(map),
          args: [own(operand)],
          span: node.span,
          argumentSpans: [node.span],
        }),
        across: map,
      };
      return sign > 0 ? call : negate(call);
    });
    const general = mapGeneral(problem.general, walk);
    const unknowns = general.unknowns.map((unknown) => {
      const value = { ...unknown.equation, expression: onRim.get(unknown.name) ?? ZERO };
      return { ...unknown, boundary: [[[], [{ kind: 'value', value }]]] as const };
    });
    return { ...problem, axes: [BALL_AXIS], inside: undefined, general: { ...general, unknowns } };
  }

  dataOf(problem: Problem): Problem {
    return { ...problem, inside: undefined };
  }

  reader(space: TensorSpace, places: readonly Place[]): Reader {
    const [axis, { frame, exponents }] = [space.axes[0] as BallAxis, this.ellipsoid];
    if (!this.rings.has(places)) this.rings.set(places, ringsOf(places, frame));
    const rings = this.rings.get(places)!;
    const readers = new Map(
      [...new Set(exponents)].map((exponent) => [exponent, ballReader(axis.basisWith(exponent), rings, places.length)]),
    );
    const cost =
      (2 * places.length + Math.min(8 * places.length, 4 * axis.ball.radii.length) * axis.ball.radial) *
      axis.ball.harmonics.count;
    return (unknown, coefficients) => (space.work.spend(cost), readers.get(exponents[unknown])!(coefficients));
  }

  /** The error falls only like a power of the number of radial functions, so each level has half as many again. */
  firstMesh(digits: number, earlier?: AxisMesh): BallMesh {
    const [radial, degree] = earlier instanceof BallMesh ? earlier.resolution : [0, 0];
    const [mostRadial, mostDegree] = MOST[this.ellipsoid.names.length];
    const usual = 4 * 1.6 ** Math.min(digits, 5);
    const first: Resolution = [
      Math.ceil(Math.max(usual, 1.5 * radial, Math.min(this.least[0], mostRadial))),
      Math.ceil(Math.max(2 + digits, degree + 2, Math.min(this.least[1], mostDegree))),
    ];
    return new BallMesh(this.ellipsoid, first, [Math.min(mostRadial, 2 * Math.max(first[0], usual)), mostDegree]);
  }
}

/** The operators that are not inside another one. */
function multipliersIn(expressions: readonly Expression[], names: readonly string[]): Multiplier[] {
  const found: Multiplier[] = [];
  const walk = rewriter(new Map(), (node) =>
    derivativesIn(node).includes(node) ? (found.push(multiplierOf(node, names)), node) : undefined,
  );
  expressions.forEach((expression) => walk(expression));
  return found;
}

function multiplierOf({ operation, args: [typed, order], span }: OperationCall, names: readonly string[]): Multiplier {
  const inner =
    operation.kind === 'derivative' && isOperationCall(typed) && typed.operation.kind === 'derivative'
      ? typed.operation
      : undefined;
  const operand = inner ? (typed as OperationCall).args[0] : typed;
  if (derivativesIn(operand).length > 0)
    throw new InputError('on an ellipsoid it cannot take one operator inside another', span);
  if (operation.kind === 'derivative') {
    const axes = [operation, inner ?? []].flat().map(({ axis }) => names.indexOf(axis));
    return { symbol: 'derivatives', order: axes.length, axes, operand, sign: 1 };
  }
  if (operation.kind === 'riesz' && order.kind === 'constant')
    return { symbol: 'power', order: order.value, axes: [names.indexOf(operation.axis)], operand, sign: -1 };
  if ((operation.kind !== 'fractional-laplacian' && operation.kind !== 'spectral-laplacian') || operation.order > 2)
    throw new InputError(`within a curved rim it cannot take this form of ${typedName(operation)}`, span);
  return {
    symbol: operation.kind === 'spectral-laplacian' ? 'spectral' : 'power',
    order: operation.order,
    axes: [...names.keys()],
    operand,
    sign: 1,
  };
}

/** Half the highest order that acts on an unknown. The spectral Laplacian has the basis of the classical one. */
function exponentOf(
  own: readonly Multiplier[],
  rim: Side | undefined,
  { frame }: Shape,
  names: readonly string[],
): number {
  const spectral = own.filter(({ symbol }) => symbol === 'spectral');
  if (spectral.length > 0 && !frame.radius)
    throw new InputError('it has spectral_laplacian on a disc or a ball, but on no other curved domain');
  if (own.length === 0 || (rim && isWall(rim) && spectral.length === own.length)) return 0;
  if (!rim || !holdsValue(rim) || dependsOn(rim.value.expression, names))
    throw new InputError('on a curved rim these operators need a value that does not vary in space');
  if (holdsNonZero(rim) && rim.kind !== 'outside' && own.some(({ symbol }) => symbol === 'power'))
    throw new InputError(
      'a fractional derivative needs the value beyond a curved rim too: write boundary: {outside: ...}',
    );
  const order = spectral.length > 0 ? 2 : Math.max(...own.map((multiplier) => multiplier.order));
  if (order <= 1 && own.some(({ symbol }) => symbol === 'derivatives'))
    throw new InputError('within a curved rim a flow needs diffusion of an order above 1');
  return order / 2;
}
