// Terms with coefficients, sampled once or at each time as they need.
import type { Expression } from '../../formula/expression';
import { evaluate } from '../../formula/transform';
import type { Vector } from '../../kernels/workspace';
import type { Layout } from '../../linear/layout';
import { forEachRow } from '../../numerics/box';
import { Operator, type Term } from '../../linear/operator';
import { InputError, type Span } from '../../text/findings';
import { brief } from '../../text/wording';
import type { Discretization, OperatorInTime } from '../discretization';

/** A term whose `before` and `after` are still formulas. */
export interface SymbolicTerm extends Omit<Term, 'scale' | 'before' | 'after'> {
  readonly before?: Expression;
  readonly after: Expression;
  readonly span: Span;
  /** If given, preconditioners take (max + min)/2 of the coefficient over these times, and not its mean. */
  readonly typicalTimes?: readonly number[];
}

export function operatorInTime(
  space: Pick<Discretization, 'layout' | 'sampler'>,
  terms: readonly SymbolicTerm[],
  hasBoundaryData: boolean,
): OperatorInTime {
  const { layout } = space;
  const factorOf = (expression: Expression, { row, span }: SymbolicTerm, everywhere: boolean) => {
    if ([...expression.variables].every((name) => name === 't'))
      return (t: number) => ({ scale: finiteValue(expression, t, span) });
    const weights = layout.workspace.vector(layout.nodes);
    const sampler = space.sampler([{ expression, label: 'a coefficient', span }], [row], { everywhere });
    let isSampled = false;
    return (t: number): { scale: number; weights?: Vector } => {
      if (!isSampled || expression.variables.has('t')) sampler.run([weights], t);
      isSampled = true;
      return { scale: 1, weights };
    };
  };
  const builders = terms.map((term) => {
    // A factor inside a derivative also multiplies the boundary values.
    const [before, after] = [
      term.before && factorOf(term.before, { ...term, row: term.column }, hasBoundaryData),
      factorOf(term.after, term, false),
    ];
    const typical = term.typicalTimes && midrange(layout, term.row, term.before ? before! : after, term.typicalTimes);
    return (t: number): Term => {
      const [inner, outer]: ({ scale: number; weights?: Vector } | undefined)[] = [before?.(t), after(t)];
      return {
        ...term,
        typical,
        scale: (inner?.scale ?? 1) * (outer?.scale ?? 1),
        before: inner?.weights,
        after: outer?.weights,
      };
    };
  });
  const varies = terms.some(({ before, after }) => before?.variables.has('t') || after.variables.has('t'));
  let latest: { t: number; operator: Operator } | undefined;
  return (t) => {
    if (!latest || (varies && latest.t !== t))
      latest = {
        t,
        operator: new Operator(
          layout,
          builders.map((build) => build(t)),
        ),
      };
    return latest.operator;
  };
}

function midrange(
  layout: Layout,
  component: number,
  factorAt: (t: number) => { weights?: Vector; scale: number },
  times: readonly number[],
): number | undefined {
  let [min, max] = [Infinity, -Infinity];
  for (const t of times) {
    const { weights } = factorAt(t);
    if (!weights) return undefined;
    forEachRow(layout.shape, layout.boxes[component], (start, end) => {
      for (let node = start; node < end; node++) {
        if (weights[node] !== 0 && weights[node] < min) min = weights[node];
        if (weights[node] > max) max = weights[node];
      }
    });
  }
  return (min + max) / 2;
}

function finiteValue(expression: Expression, t: number, span: Span): number {
  const value = evaluate(expression, new Map([['t', t]]));
  if (Number.isFinite(value)) return value;
  throw new InputError(
    `A coefficient is not finite${expression.kind === 'constant' ? '' : ` at t = ${brief(t)}`}.`,
    span,
  );
}
