// The accepted form of an equation: a sum of (coefficient in x, y, z, t) * operator(linear in the fields), plus any
// formula without operators. This file takes an expression apart into that form, or says which rule it breaks.
import { ADD, add, DIVIDE, divide, MULTIPLY, multiply, NEGATE, negate, SUBTRACT } from '../formula/arithmetic';
import {
  type Application,
  dependsOn,
  type Expression,
  isZero,
  nodesOf,
  ONE,
  OPERATOR_MARK,
  structureNumbering,
  walker,
  ZERO,
} from '../formula/expression';
import { differentiate, rewrite } from '../formula/transform';
import { InputError, locating, type Span } from '../text/findings';
import { applyOperator, type Context, type FormTerm } from './operator-terms';

export interface LinearForm {
  readonly terms: readonly FormTerm[];
  readonly reaction: Expression;
  readonly source: Expression;
}

const NOTHING: LinearForm = { terms: [], reaction: ZERO, source: ZERO };

/** Replaces classical derivatives of known formulas, such as dx(sin(x)), by their values. */
export function differentiateKnown(expression: Expression, { fields, axes }: Context): Expression {
  return rewrite(expression, (node) => {
    if (node.kind !== 'operator' || dependsOn(node.args[0], fields)) return undefined;
    const along = (path: string) => [...path].reduce(differentiate, node.args[0]);
    return locating(node.span, () => {
      if (node.name === 'laplacian') return add(...axes.map((axis) => along(axis + axis)));
      if (/^d[txyz]+$/.test(node.name)) return along(node.name.slice(1));
      throw new InputError(
        `'${node.name}' must act on a field. To derive a source from 'exact', set manufacture: true.`,
      );
    });
  });
}

export function toLinearForm(expression: Expression, context: Context): LinearForm {
  const numberOf = structureNumbering();
  const keyOf = ({ field, operator, inner, memory }: FormTerm) =>
    JSON.stringify({
      field,
      memory,
      ...operator,
      flux: 'flux' in operator && operator.flux && numberOf(operator.flux),
      inner: inner && numberOf(inner),
    });

  const sum = (first: LinearForm, second: LinearForm): LinearForm => {
    const terms = new Map<string, FormTerm>();
    for (const term of [...first.terms, ...second.terms]) {
      const like = terms.get(keyOf(term));
      terms.set(keyOf(term), like ? { ...like, coefficient: add(like.coefficient, term.coefficient) } : term);
    }
    return {
      terms: [...terms.values()],
      reaction: add(first.reaction, second.reaction),
      source: add(first.source, second.source),
    };
  };
  const isKnown = (node: Expression) => !dependsOn(node, context.fields);

  /** Sums, and products with a known factor; undefined for anything else. */
  const distribute = ({ fn, args: [a, b] }: Application, walk: (node: Expression) => LinearForm) => {
    if (fn === ADD) return sum(walk(a), walk(b));
    if (fn === SUBTRACT) return sum(walk(a), mapForm(walk(b), negate));
    if (fn === NEGATE) return mapForm(walk(a), negate);
    if (fn === MULTIPLY && isKnown(a)) return mapForm(walk(b), (part) => multiply(a, part));
    if (fn === MULTIPLY && isKnown(b)) return mapForm(walk(a), (part) => multiply(part, b));
    return fn === DIVIDE && isKnown(b) ? mapForm(walk(a), (part) => divide(part, b)) : undefined;
  };

  /** Inside an operator the fields themselves are terms, so nothing may be nonlinear. */
  const operandForm = (operand: Expression, span: Span, caller: string): LinearForm =>
    walker<LinearForm>((node, walk) => {
      if (isKnown(node)) return { ...NOTHING, source: node };
      if (node.kind === 'operator') return equationForm(node);
      if (node.kind === 'variable') {
        return { ...NOTHING, terms: [{ field: node.name, operator: { kind: 'identity' }, coefficient: ONE, span }] };
      }
      const form = node.kind === 'application' ? distribute(node, walk) : undefined;
      if (form) return form;
      throw new InputError(
        `The argument of '${caller}' must be linear in the fields. Nonlinear terms may not be differentiated.`,
        span,
      );
    })(operand);

  const equationForm: (node: Expression) => LinearForm = walker<LinearForm>((node, walk) => {
    if (node.kind === 'operator') {
      const { terms, source } = operandForm(node.args[0], node.argumentSpans[0], node.name);
      const known = isZero(source) ? ZERO : differentiateKnown({ ...node, args: node.args.with(0, source) }, context);
      return sum(
        { ...NOTHING, source: known },
        { ...NOTHING, terms: terms.flatMap((term) => applyOperator(node, term, context)) },
      );
    }
    const hasOperator = node.variables.has(OPERATOR_MARK);
    if (node.kind === 'application' && (hasOperator || [ADD, SUBTRACT, NEGATE].includes(node.fn))) {
      const form = distribute(node, walk);
      if (form) return form;
    }
    if (hasOperator) throw nonlinearOperator(node);
    return isKnown(node) ? { ...NOTHING, source: node } : { ...NOTHING, reaction: node };
  });

  const form = equationForm(differentiateKnown(expression, context));
  return { ...form, terms: form.terms.filter((term) => !isZero(term.coefficient)) };
}

export function mapForm({ terms, reaction, source }: LinearForm, map: (part: Expression) => Expression): LinearForm {
  return {
    terms: terms.map((term) => ({ ...term, coefficient: map(term.coefficient) })),
    reaction: map(reaction),
    source: map(source),
  };
}

function nonlinearOperator(node: Expression): InputError {
  const call = nodesOf(node).find((below) => below.kind === 'operator');
  const rule =
    'may only be multiplied by a coefficient in x, y, z and t, not by a field, and may not stand inside a function';
  return new InputError(`The equation must be linear in its derivatives: '${call?.name}' ${rule}.`, call?.span);
}
