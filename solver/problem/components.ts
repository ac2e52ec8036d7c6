// Splits complex fields into real and imaginary components, so that the engine sees a real system.
import { negate } from '../formula/arithmetic';
import { partName, splitComplex } from '../formula/complex';
import { type Expression, isZero } from '../formula/expression';
import { InputError, locating } from '../text/findings';
import type { FieldEquation } from './equations';
import type { FormTerm } from './operator-terms';
import type { Component, Field, Formula, LinearTerm, Side } from './problem';

/** A field's equation and data, in formulas that may be complex. */
export interface FieldData extends FieldEquation {
  readonly initial?: Formula;
  readonly exact?: Formula;
  readonly boundary: Component['boundary'];
}

type Part = 're' | 'im';

export function splitIntoComponents(data: readonly FieldData[]): { fields: Field[]; components: Component[] } {
  const complex = complexFields(data);
  let count = 0;
  const fields = data.map((equation) => ({
    name: equation.field,
    equation,
    components: complex.includes(equation.field) ? [count++, count++] : [count++],
  }));
  const components = data.flatMap((own) => {
    const parts: Part[] = complex.includes(own.field) ? ['re', 'im'] : ['re'];
    return parts.map((part) => componentOf(own, part, fields, complex));
  });
  return { fields, components };
}

/** A field is complex when its data or its equation is; that may in turn make the fields it drives complex. */
function complexFields(data: readonly FieldData[]): string[] {
  const complex: string[] = [];
  const hasImaginaryPart = ({ rightSide, initial, exact, boundary, span }: FieldData) => {
    const given = [initial, exact, ...boundary.flat().map((side) => ('value' in side ? side.value : undefined))];
    const typed = [rightSide.reaction, rightSide.source, ...rightSide.terms.map((term) => term.coefficient)];
    return (
      rightSide.terms.some((term) => complex.includes(term.field)) ||
      [...given, ...typed.map((expression) => ({ expression, span }))].some(
        (formula) => formula && !isZero(locating(formula.span, () => splitComplex(formula.expression, complex)).im),
      )
    );
  };
  for (;;) {
    const found = data.find((own) => !complex.includes(own.field) && hasImaginaryPart(own));
    if (!found) return complex;
    complex.push(found.field);
  }
}

function componentOf(data: FieldData, part: Part, fields: readonly Field[], complex: readonly string[]): Component {
  const { field, rightSide, span } = data;
  const partOf = (formula: Formula): Formula => ({
    ...formula,
    expression: locating(formula.span, () => splitComplex(formula.expression, complex)[part]),
  });
  const sideOf = (side: Side): Side => ('value' in side ? { ...side, value: partOf(side.value) } : side);
  const termsWith = (memory: number | undefined) =>
    rightSide.terms.filter((term) => term.memory === memory).flatMap((term) => realTerms(term, part, fields));
  const memoryOrders = new Set(rightSide.terms.flatMap((term) => term.memory ?? []));
  return {
    name: complex.includes(field) ? partName(field, part) : field,
    field,
    timeTerms: data.timeTerms,
    terms: termsWith(undefined),
    memories: [...memoryOrders].map((order) => ({ order, terms: termsWith(order) })),
    reaction: partOf({ expression: rightSide.reaction, label: `the reaction of ${field}`, span }),
    source: partOf({ expression: rightSide.source, label: `the source of ${field}`, span }),
    initial: data.initial && partOf(data.initial),
    exact: data.exact && partOf(data.exact),
    boundary: data.boundary.map(([lower, upper]) => [sideOf(lower), sideOf(upper)]),
  };
}

/** One part of (a + ib) L(p + iq) = (a Lp - b Lq) + i (b Lp + a Lq). */
function realTerms(
  { field, operator, coefficient, inner, span }: FormTerm,
  part: Part,
  fields: readonly Field[],
): LinearTerm[] {
  if (operator.kind === 'time') return [];
  const real = (expression: Expression) => {
    const { re, im } = splitComplex(expression, []);
    if (isZero(im)) return re;
    throw new InputError('A varying factor inside an operator must be real.', span);
  };
  const { re, im } = splitComplex(coefficient, []);
  const factors = part === 're' ? [re, negate(im)] : [im, re];
  const shared = {
    operator: 'flux' in operator && operator.flux ? { ...operator, flux: real(operator.flux) } : operator,
    inner: inner && real(inner),
    span,
  };
  const columns = fields.find(({ name }) => name === field)?.components ?? [];
  return columns
    .map((component, k) => ({ ...shared, component, coefficient: factors[k] }))
    .filter((term) => !isZero(term.coefficient));
}
