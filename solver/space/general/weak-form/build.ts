// From the general form of a problem to its weak form.
import { add, call, divide, multiply, scaled } from '../../../formula/arithmetic';
import { ABS } from '../../../formula/elementary';
import { constant, dependsOn, type Expression, isZero, ONE, variable, walker, ZERO } from '../../../formula/expression';
import { differentiate, substitute } from '../../../formula/transform';
import { productOf } from '../../../numerics/arrays';
import type { Unknown } from '../../../problem/general-form';
import type { Formula, Problem } from '../../../problem/problem';
import { holdsValue, isFree } from '../../../problem/sides';
import { InputError, locating } from '../../../text/findings';
import { divergenceForm } from './divergence';
import { isFixedUpToConstant } from './gauge';
import type { Graph } from './graph';
import { growthRates } from './growth';
import { Limiter } from './limiter';
import { withFluxes } from './nonlocal';
import { obstacleForce } from './obstacle';
import { withGuardedRoots } from './roots';
import { Row } from './rows';
import { givesFlux, isCumulative, isPeriodicAxis } from './sides';
import { frozen } from './symbol';
import { Translation } from './translation';
import type { Placement, UnknownOnAxis, WeakForm, WeakNode, WeakUnknown } from './weak-form';

/** In units of the domain, a wavenumber so high that the highest order alone decides the sign of the symbol. */
const VERY_SHORT_WAVE = 1e9;
const DERIVATIVE = [{ coefficient: 1, operation: { kind: 'caputo', order: ONE, tempering: 0 } }] as const;

/**
 * Throws an InputError, with a clause that can follow "because", for what has no weak form here. `cells` are those of the
 * axes of differences, and 0 for the others.
 */
export function buildWeakForm(
  problem: Problem,
  digits: number,
  cells: readonly number[] = [],
  placement?: Placement,
): WeakForm {
  const { unknowns, quantities, constraint } = problem.general;
  const names = unknowns.map(({ name }) => name);
  const prepare = (expression: Expression) => withFluxes(expression, problem, digits);
  const translation = new Translation(problem, prepare, cells, placement?.volume);
  const { graph } = translation;
  const translate = (typed: Expression) => graph.merged(translation.translate(prepare(typed)));
  const guards: Formula[] = [];

  const rows = unknowns.map((unknown, index) =>
    locating(unknown.equation.span, () => {
      const { span, expression } = unknown.equation;
      const label = `A root or a fractional power in the equation of ${unknown.field} has a negative base`;
      const guarded = withGuardedRoots(expression, names, (base) =>
        guards.push({ expression: translate(base), label, span }),
      );
      const { rest, fluxes } = divergenceForm(multiply(weightOf(unknown), prepare(guarded)), graph.axes, names);
      const [value, ...own] = [rest, ...fluxes].map((part) => graph.merged(translation.translate(part)));
      return new Row(translation, index, withShiftTerm(problem, graph, value, unknown.name), own);
    }),
  );
  const growth = growthRates(rows, names);
  const limiters = cells.map((count, axis) => count && new Limiter(problem, translation, rows, axis, count).terms());

  const weakUnknowns = unknowns.map((unknown, index): WeakUnknown => {
    const row = rows[index];
    const axes = problem.axes.map((_, axis) => onAxis(problem, graph, row, unknown, axis));
    const isGauged = isFixedUpToConstant(problem, unknown);
    if (isGauged) row.value = add(row.value, meanTerm(problem, translation, row, unknown.name));
    if (constraint?.unknown === index)
      row.value = add(row.value, obstacleForce(problem, graph, row, translate(constraint.bound.expression), digits));
    problem.axes.forEach(({ min, max }, axis) => {
      const diffusivity = row.symbol(axis, constant(VERY_SHORT_WAVE / (max - min))).re;
      if (!cells[axis] && isPeriodicAxis(problem, axis)) row.dampUnseenWave(axis);
      if (!cells[axis] && !axes[axis].isCumulative) row.addUpwinding(axis);
      if (!graph.isKnown(diffusivity) && !row.hasCrossDerivatives()) {
        const label = `The diffusivity of ${unknown.field} has turned negative, so the problem is ill-posed from there on`;
        guards.push({ expression: diffusivity, label, span: unknown.equation.span });
        if (!hasOrderAboveTwo(graph, row, axis)) row.keepDiffusivityPositive(axis);
      }
      if (limiters[axis]) row.gain(axis, limiters[axis][index]);
      if (!cells[axis] && axes[axis].mayFormShocks) row.addShockViscosity(axis);
      row.imposeFluxes(problem, axis, translate, weightOf(unknown));
    });
    const [value, ...fluxes] = [row.value, ...row.fluxes].map((part) => translation.within(part));
    return { name: unknown.name, value, fluxes, axes, growth: growth[index], isGauged };
  });

  const measured = [...quantities].map(
    ([name, { expression, span }]) => [name, locating(span, () => translate(expression))] as const,
  );
  return finished(graph, { problem, placement, unknowns: weakUnknowns, guards, quantities: new Map(measured) });
}

function weightOf({ boundary }: Unknown): Expression {
  return multiply(...boundary.flat(2).map((side) => (side.kind === 'bounded' ? side.weight : ONE)));
}

/**
 * A steady equation gains a time term, whose value is zero in a solve. Its symbol shifts the Jacobian: for continuation,
 * and for the stability of a root. An eigenvalue is that symbol, so there the term is whatever the eigenvalue multiplies.
 */
function withShiftTerm({ time, general }: Problem, graph: Graph, value: Expression, name: string): Expression {
  if (time) return value;
  if (!general.eigenvalue) return add(value, graph.inTime(DERIVATIVE, variable(name)));
  const factor = differentiate(value, general.eigenvalue);
  const without = substitute(value, new Map([[general.eigenvalue, ZERO]]));
  return isZero(factor) ? without : add(without, graph.inTime(DERIVATIVE, factor));
}

function onAxis(problem: Problem, graph: Graph, row: Row, unknown: Unknown, axis: number): UnknownOnAxis {
  const sides = unknown.boundary[axis];
  const [lower, upper] = sides.map((own) => own.find(holdsValue)?.value);
  const cumulative = isCumulative(problem, unknown, axis);
  const isClosedOrAbsorbing = (end: number) =>
    sides[end].some(givesFlux) || isZero([lower, upper][end]?.expression ?? ONE);
  if (cumulative && (problem.inside || !isClosedOrAbsorbing(0) || !isClosedOrAbsorbing(1)))
    throw new InputError(
      'a Riemann-Liouville derivative starts at a wall, and then the opposite side must be a wall too, or have the value 0',
    );
  if (isPeriodicAxis(problem, axis) && sides.flat().some(({ kind }) => kind !== 'periodic' && kind !== 'free'))
    throw new InputError('an axis is periodic for one field and not for another');
  const { re, im } = row.symbol(axis);
  const mayFormShocks = !graph.isKnown(re) || (!isZero(im) && isZero(re));
  const isOpen = sides.map((own) => own.every(isFree));
  const inertia = row.inertia();
  return {
    held: [lower, upper],
    isOpen,
    isAlgebraic: !unknown.initial,
    isCumulative: cumulative,
    damping: re,
    decay: isZero(inertia) ? re : divide(re, inertia),
    mayFormShocks,
  };
}

/** The unknown's mean, as strong as the operator is on the longest wave. */
function meanTerm({ axes }: Problem, translation: Translation, row: Row, name: string): Expression {
  const lengths = axes.map(({ min, max }) => max - min);
  const strength = add(...lengths.map((length, axis) => call(ABS, row.symbol(axis, constant(Math.PI / length)).re)));
  const mean = scaled(1 / productOf(lengths), translation.integral(variable(name)));
  return multiply(isZero(strength) ? ONE : frozen(translation.graph, strength), mean);
}

function hasOrderAboveTwo(graph: Graph, row: Row, axis: number): boolean {
  const isHigher = (node: WeakNode) =>
    node.kind === 'across'
      ? 'order' in node.map && node.map.order > 2
      : node.kind === 'along' && node.map.kind === 'derivative';
  return (
    graph.reaches(row.fluxes[axis], isHigher) ||
    graph.reaches(row.value, (node) => node.kind === 'across' && isHigher(node))
  );
}

/** Keeps the nodes that are in use, and gives each formula of the coordinates alone a node, to be sampled once. */
function finished(graph: Graph, form: Omit<WeakForm, 'nodes' | 'meshVariables'>): WeakForm {
  const nodes = new Map([...graph.nodes].filter(([, { kind }]) => kind === 'value'));
  const coordinates = [...graph.axes, ...(form.placement?.coordinates.keys() ?? []), ...graph.meshVariables.keys()];
  const keep: (expression: Expression) => Expression = walker<Expression>((node, walk) => {
    if (graph.isKnown(node) && !graph.nodeOf(node))
      return dependsOn(node, coordinates) ? walk(graph.node({ kind: 'known', formula: node })) : node;
    if (node.kind === 'application') return call(node.fn, ...node.args.map(walk));
    const own: WeakNode | undefined = graph.nodeOf(node);
    if (own && node.kind === 'variable' && !nodes.has(node.name)) {
      const kept = 'operand' in own ? { ...own, operand: walk(own.operand) } : own;
      nodes.set(node.name, kept);
    }
    return node;
  });
  const unknowns = form.unknowns.map((unknown) => ({
    ...unknown,
    value: keep(unknown.value),
    fluxes: unknown.fluxes.map(keep),
    growth: keep(unknown.growth),
    axes: unknown.axes.map((own) => ({ ...own, damping: keep(own.damping), decay: keep(own.decay) })),
  }));
  const guards = form.guards.map((guard) => ({ ...guard, expression: keep(guard.expression) }));
  const quantities = new Map([...form.quantities].map(([name, expression]) => [name, keep(expression)]));
  return { ...form, unknowns, guards, quantities, nodes, meshVariables: graph.meshVariables };
}
