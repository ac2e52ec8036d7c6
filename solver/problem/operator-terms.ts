// What each operator of the formula language makes of one term of its argument.
import { multiply, negate } from '../formula/arithmetic';
import { dependsOn, type Expression, ONE, type OperatorCall } from '../formula/expression';
import { describeRange, findOperator, isWithin, type OrderRange } from '../formula/operators';
import { InputError, type Span } from '../text/findings';
import { brief, listed } from '../text/wording';
import type { AxisOperator, SpatialOperator } from './problem';

export interface Context {
  readonly axes: readonly string[];
  readonly fields: readonly string[];
}

/** coefficient * rl_time(operator(inner * field), memory), before complex fields are split. */
export interface FormTerm {
  readonly field: string;
  readonly operator: SpatialOperator | { readonly kind: 'time'; readonly order: number };
  readonly coefficient: Expression;
  readonly inner?: Expression;
  readonly memory?: number;
  readonly span: Span;
}

/** Inside dx, left and right are fluxes, one order lower. */
const FLUX_ORDERS: OrderRange = { low: 0, high: 1, includes: 'high' };

export function applyOperator(call: OperatorCall, term: FormTerm, context: Context): FormTerm[] {
  if (call.name === 'rl_time') return [remembered(call, term)];
  if (/^d[xyz]$/.test(call.name) && term.operator.kind !== 'identity') return [divergence(call, term, context)];
  if (term.operator.kind !== 'identity' || term.memory !== undefined) throw nested(call);

  return operatorsOf(call, context).map((operator) => {
    const across = 'axis' in operator ? [context.axes[operator.axis]] : operator.kind === 'time' ? ['t'] : context.axes;
    const { field, coefficient } = term;
    if (!dependsOn(coefficient, across)) return { field, operator, coefficient, span: call.span };
    if (operator.kind !== 'time') return { field, operator, coefficient: ONE, inner: coefficient, span: call.span };
    throw new InputError(`A factor inside '${call.name}' may not depend on t. Put it outside.`, call.span);
  });
}

function operatorsOf(call: OperatorCall, context: Context): FormTerm['operator'][] {
  const { name, args } = call;
  const everyAxis = (order: number) => context.axes.map((_, axis): AxisOperator => ({ kind: 'riesz', axis, order }));
  switch (name) {
    case 'dt':
      return [{ kind: 'time', order: 1 }];
    case 'caputo':
      return [{ kind: 'time', order: orderOf(call, 1) }];
    case 'laplacian':
      return everyAxis(2);
    case 'fractional_laplacian':
      return [{ kind: 'fractional-laplacian', order: orderOf(call, 1) }];
    case 'spectral_laplacian':
      return [{ kind: 'spectral-laplacian', order: orderOf(call, 1) }];
    case 'riesz':
      if (args.length === 2) return everyAxis(orderOf(call, 1));
      return [{ kind: 'riesz', axis: axisOf(call, context), order: orderOf(call, 2) }];
    case 'left':
    case 'right':
    case 'tempered_left':
    case 'tempered_right':
      return [oneSided(call, context)];
    default: {
      const axis = namedAxis(name[1], call.span, context);
      return [name.length === 2 ? { kind: 'advection', axis, order: 1 } : { kind: 'riesz', axis, order: 2 }];
    }
  }
}

/** An order up to 1 is let through as a flux; `checkNotFlux` refuses it if no dx takes it up. */
function oneSided(call: OperatorCall, context: Context): AxisOperator {
  const axis = axisOf(call, context);
  const kind = call.name.endsWith('left') ? 'left' : 'right';
  const isTempered = call.args.length === 4;
  const typed = constantArgument(call, 2, 'order');
  const order = !isTempered && isWithin(typed, FLUX_ORDERS) ? typed : orderOf(call, 2);
  const tempering = isTempered ? constantArgument(call, 3, 'tempering') : 0;
  if (!(tempering >= 0 && tempering < Infinity))
    throw new InputError('The tempering lambda must be at least 0.', call.argumentSpans[3]);
  if (order === 2) return { kind: 'riesz', axis, order };
  return tempering > 0 ? { kind, axis, order, tempering } : { kind, axis, order };
}

export function checkNotFlux({ operator, span }: FormTerm): void {
  if ((operator.kind !== 'left' && operator.kind !== 'right') || operator.order > 1) return;
  const flux = `An order below 1 is valid only in a flux, as in dx(${operator.kind}(u, x, 0.5)).`;
  throw new InputError(`'${operator.kind}' needs 1 < order <= 2; it is ${brief(operator.order)}. ${flux}`, span);
}

function divergence(call: OperatorCall, term: FormTerm, context: Context): FormTerm {
  const axis = namedAxis(call.name[1], call.span, context);
  const { operator } = term;
  const isFlux = 'axis' in operator && operator.axis === axis && operator.kind !== 'riesz' && operator.order <= 1;
  if (!isFlux || term.memory !== undefined) throw nested(call);
  const factor = operator.kind === 'right' ? negate(term.coefficient) : term.coefficient;
  const order = operator.order + 1;
  const plain: AxisOperator = { kind: order === 2 ? 'riesz' : operator.kind, axis, order };
  return dependsOn(factor, [context.axes[axis]])
    ? { ...term, operator: { ...plain, flux: factor }, coefficient: ONE }
    : { ...term, operator: plain, coefficient: factor };
}

function remembered(call: OperatorCall, term: FormTerm): FormTerm {
  if (term.operator.kind === 'time' || term.memory !== undefined) throw nested(call);
  const flux = 'flux' in term.operator ? term.operator.flux : undefined;
  if (dependsOn(multiply(term.coefficient, term.inner ?? ONE, flux ?? ONE), ['t'])) {
    throw new InputError("A coefficient inside 'rl_time' may not depend on t.", call.span);
  }
  const order = orderOf(call, 1);
  return order === 0 ? term : { ...term, memory: order };
}

function nested({ name, span }: OperatorCall): InputError {
  const valid =
    'a flux such as dx(k*dx(u)) or dx(p*left(u, x, 0.5)) along one axis, and rl_time around space derivatives';
  return new InputError(`'${name}' cannot act on this derivative. The only nested forms are ${valid}.`, span);
}

function constantArgument({ args, argumentSpans }: OperatorCall, index: number, what: string): number {
  const argument = args[index];
  if (argument.kind === 'constant') return argument.value;
  throw new InputError(`The ${what} must be a real constant: a number or a parameter.`, argumentSpans[index]);
}

function orderOf(call: OperatorCall, index: number): number {
  const order = constantArgument(call, index, 'order');
  const range = findOperator(call.name)?.orders;
  if (!range || isWithin(order, range)) return order;
  throw new InputError(
    `'${call.name}' needs ${describeRange(range)}; it is ${brief(order)}.`,
    call.argumentSpans[index],
  );
}

function axisOf({ args, argumentSpans }: OperatorCall, context: Context): number {
  if (args[1].kind === 'variable' && context.axes.includes(args[1].name)) return context.axes.indexOf(args[1].name);
  throw new InputError(`The second argument is the axis: ${listed(context.axes)}.`, argumentSpans[1]);
}

function namedAxis(name: string, span: Span, { axes }: Context): number {
  if (axes.includes(name)) return axes.indexOf(name);
  throw new InputError(`'${name}' is not in the domain. Add it there, as in ${name}: [0, 1].`, span);
}
