// Gives each field its equation, and brings that to the normal form: time derivatives = everything else.
import { add, divide, multiply, negate } from '../formula/arithmetic';
import { splitComplex } from '../formula/complex';
import { type Expression, isZero, ONE, variable } from '../formula/expression';
import { evaluate } from '../formula/transform';
import { InputError, type Span } from '../text/findings';
import { type LinearForm, mapForm } from './linear-form';
import { checkNotFlux, type FormTerm } from './operator-terms';
import type { TimeTerm } from './problem';
import { diffusionSign } from './well-posed';

/** An equation as `form` = 0. */
export interface TypedEquation {
  readonly form: LinearForm;
  readonly span: Span;
}

export interface FieldEquation {
  readonly field: string;
  readonly timeTerms: readonly TimeTerm[];
  readonly rightSide: LinearForm;
  /** For display, where the time derivative has a complex coefficient: the two sides before the division by it. */
  readonly undivided?: Pick<FieldEquation, 'timeTerms' | 'rightSide'>;
  readonly span: Span;
}

type Points = readonly ReadonlyMap<string, number>[];

/** `points` are spread over the domain; they decide the sign of a variable coefficient. */
export function normalizeEquations(
  equations: readonly TypedEquation[],
  fields: readonly string[],
  isSteady: boolean,
  points: Points,
): FieldEquation[] {
  for (const { form } of equations) form.terms.forEach(checkNotFlux);
  const taken = new Set<string>();
  const normalized = equations.map((equation) => {
    const result = isSteady ? steadyEquation(equation, taken, points) : evolutionEquation(equation, points);
    if (taken.has(result.field)) throw new InputError(`'${result.field}' already has an equation.`, equation.span);
    taken.add(result.field);
    return { ...result, rightSide: withIdentityAsReaction(result.rightSide) };
  });
  return normalized.sort((first, second) => fields.indexOf(first.field) - fields.indexOf(second.field));
}

function evolutionEquation({ form, span }: TypedEquation, points: Points): FieldEquation {
  const inTime = form.terms.flatMap((term) =>
    term.operator.kind === 'time' ? [{ ...term, order: term.operator.order }] : [],
  );
  inTime.sort((first, second) => second.order - first.order);
  if (inTime.length === 0) {
    throw new InputError(
      "The domain has t, so this equation needs dt or caputo of its field. For a steady problem remove t from 'domain'.",
      span,
    );
  }
  const [leading] = inTime;
  const stranger = inTime.find((term) => term.field !== leading.field);
  if (stranger) throw new InputError('An equation may hold the time derivative of one field only.', stranger.span);

  // A real coefficient that varies stays on the left, where the schemes for it expect it.
  const { coefficient } = leading;
  const isReal = isZero(splitComplex(coefficient, []).im);
  const stays = coefficient.kind !== 'constant' && isReal;
  const flips = stays && sumOver(points, coefficient) < 0;
  const normalize = (part: Expression) => (!stays ? divide(part, coefficient) : flips ? negate(part) : part);
  const timeTerms = inTime.map((term) => {
    const { re, im } = splitComplex(term === leading && !stays ? ONE : normalize(term.coefficient), []);
    if (!isZero(im))
      throw new InputError(
        'The coefficients of the time derivatives must be real multiples of one another.',
        term.span,
      );
    return { order: term.order, coefficient: re, span: term.span };
  });
  const rest = { ...form, terms: form.terms.filter((term) => term.operator.kind !== 'time') };
  const rightSide = mapForm(rest, (part) => normalize(negate(part)));
  const undivided = isReal ? undefined : { timeTerms: inTime, rightSide: mapForm(rest, negate) };
  return { field: leading.field, timeTerms, rightSide, undivided, span };
}

function steadyEquation({ form, span }: TypedEquation, taken: ReadonlySet<string>, points: Points): FieldEquation {
  const inTime = form.terms.find((term) => term.operator.kind === 'time' || term.memory !== undefined);
  if (inTime)
    throw new InputError("A time derivative needs an interval for t in 'domain', as in t: [0, 1].", inTime.span);
  const orderOf = ({ operator }: FormTerm) => ('order' in operator ? operator.order : 0);
  const candidates = form.terms.filter((term) => !taken.has(term.field)).sort((a, b) => orderOf(b) - orderOf(a));
  if (candidates.length === 0)
    throw new InputError('A steady equation needs a space derivative of its own field.', span);

  const { field } = candidates[0];
  const highest = candidates.filter((term) => term.field === field && orderOf(term) === orderOf(candidates[0]));
  const diffusivity = add(...highest.map((term) => diffusionSign(term)));
  return { field, timeTerms: [], rightSide: sumOver(points, diffusivity) < 0 ? mapForm(form, negate) : form, span };
}

function sumOver(points: Points, expression: Expression): number {
  const real = splitComplex(expression, []).re;
  return points.reduce((total, point) => total + (Math.sign(evaluate(real, point)) || 0), 0);
}

/** rl_time of order 0 leaves plain multiples of a field, which are reaction like any other. */
function withIdentityAsReaction(form: LinearForm): LinearForm {
  const isPlain = (term: FormTerm) => term.operator.kind === 'identity' && term.memory === undefined;
  const plain = form.terms.filter(isPlain).map((term) => multiply(term.coefficient, variable(term.field)));
  return { ...form, terms: form.terms.filter((term) => !isPlain(term)), reaction: add(form.reaction, ...plain) };
}
