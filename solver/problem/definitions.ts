// `parameters` and `define`: the file's own names.
import { constant, IMAGINARY_MARK } from '../formula/expression';
import { parseFormula } from '../formula/parse';
import type { Definition, Resolver } from '../formula/resolve';
import type { Syntax } from '../formula/syntax';
import { type Findings, InputError, type Span } from '../text/findings';
import { brief } from '../text/wording';
import type { Entry, Scalar } from './document';
import type { Interval, Parameter } from './problem';
import { readNumber, scalarOf } from './values';

export interface Declaration extends Definition {
  readonly nameSpan: Span;
  /** Present for a parameter. */
  readonly parameter?: { readonly valueSpan: Span; readonly range?: readonly [Scalar, Scalar] };
}

/** Parses the declarations. `values` replaces the values of parameters and keeps their ranges. */
export function readDeclarations(
  parameters: readonly Entry[],
  defines: readonly Entry[],
  values: Readonly<Record<string, number>>,
  findings: Findings,
): Map<string, Declaration> {
  const declarations = new Map<string, Declaration>();
  for (const entry of [...parameters, ...defines]) {
    findings.attempt(() => {
      const isParameter = parameters.includes(entry);
      const { name, ...head } = readHead(entry.key, isParameter);
      if (declarations.has(name)) throw new InputError(`'${name}' is defined twice. Keep one.`, head.nameSpan);
      // Declared first, so that a bad value does not also make every use an unknown name.
      declarations.set(name, head);
      const text = scalarOf(entry.value, isParameter ? 'a number (list several values under sweep)' : 'a formula');
      if (!isParameter) return declarations.set(name, { ...head, body: parseFormula(text) });
      const { value, range } = splitRange(text);
      const typed = parseFormula(value);
      const body: Syntax = Object.hasOwn(values, name)
        ? { kind: 'number', value: values[name], span: typed.span }
        : typed;
      return declarations.set(name, { ...head, body, parameter: { valueSpan: value.span, range } });
    });
  }
  return declarations;
}

function readHead(key: Scalar, isParameter: boolean): Declaration & { name: string } {
  const head = parseFormula(key);
  if (head.kind === 'name') return { name: head.name, nameSpan: head.span };
  if (isParameter) throw new InputError("A parameter's key is a plain name. Functions go under 'define'.", key.span);
  if (head.kind === 'call' && head.args.every((arg) => arg.kind === 'name')) {
    const parameters = head.args.map((arg) => arg.name);
    if (new Set(parameters).size === parameters.length) return { name: head.name, nameSpan: head.nameSpan, parameters };
  }
  throw new InputError('Write a name, or a name with distinct arguments as in p(s, a).', key.span);
}

function splitRange(text: Scalar): { value: Scalar; range?: [Scalar, Scalar] } {
  const part = (start: number, end: number): Scalar => ({
    kind: 'scalar',
    text: text.text.slice(start, end),
    span: text.spanOf(start, end),
    spanOf: (from, to) => text.spanOf(start + from, start + to),
  });
  const keyword = /\sin\b\s*/.exec(text.text);
  if (!keyword) return { value: text };
  const [open, close] = [keyword.index + keyword[0].length, text.text.trimEnd().length - 1];
  const commas: number[] = [];
  for (let position = open, depth = 0; position < close; position++) {
    const character = text.text[position];
    depth += character === '(' ? 1 : character === ')' ? -1 : 0;
    if (character === ',' && depth === 0) commas.push(position);
  }
  if (text.text[open] !== '[' || text.text[close] !== ']' || commas.length !== 1) {
    throw new InputError('Write a range as in 1.5 in [1.1, 1.9], with decimal points.', text.span);
  }
  const value = part(0, text.text.slice(0, keyword.index).trimEnd().length);
  return { value, range: [part(open + 1, commas[0]), part(commas[0] + 1, close)] };
}

/** Evaluates the parameters. A complex one is valid in formulas but is not listed. */
export function readParameters(
  declarations: ReadonlyMap<string, Declaration>,
  resolver: Resolver,
  coordinates: readonly string[],
  findings: Findings,
): Parameter[] {
  const parameters: Parameter[] = [];
  for (const [name, { nameSpan, parameter, parameters: args }] of declarations) {
    findings.attempt(() => {
      if (coordinates.includes(name) && !args)
        throw new InputError(`'${name}' is a coordinate. Choose another name.`, nameSpan);
      if (!parameter) return;
      const { valueSpan } = parameter;
      const expression = resolver.resolve({ kind: 'name', name, span: nameSpan });
      const varying = [...expression.variables].find((variable) => variable !== IMAGINARY_MARK);
      if (varying)
        throw new InputError(`A parameter is a constant, but '${name}' varies. Move it under 'define'.`, valueSpan);
      if (expression.kind !== 'constant') return;
      const { value } = expression;
      if (!Number.isFinite(value)) throw new InputError(`'${name}' is ${value}, not a finite number.`, valueSpan);
      const range = parameter.range && readInterval(parameter.range, resolver);
      if (range && (value < range.min || value > range.max)) {
        findings.warn(
          `${name} = ${brief(value)} is outside its range [${brief(range.min)}, ${brief(range.max)}].`,
          valueSpan,
        );
      }
      parameters.push({ name, value, range, valueSpan });
    });
  }
  return parameters;
}

export function readInterval([low, high]: readonly [Scalar, Scalar], resolver: Resolver): Interval {
  const [min, max] = [readNumber(low, resolver), readNumber(high, resolver)];
  if (min < max) return { min, max };
  const message = `The lower end, ${brief(min)}, must be below the upper end, ${brief(max)}.`;
  throw new InputError(message, { start: low.span.start, end: high.span.end });
}

/** A mistake in a definition that nothing uses cannot change a result, so it is only a warning. */
export function checkUnusedDefinitions(
  declarations: ReadonlyMap<string, Declaration>,
  resolver: Resolver,
  findings: Findings,
): void {
  for (const [name, { body, parameters = [] }] of declarations) {
    if (!body || resolver.hasExpanded(name)) continue;
    try {
      resolver.resolve(body, new Map(parameters.map((parameter) => [parameter, constant(1)])));
    } catch (error) {
      if (error instanceof InputError) findings.add({ ...error, message: error.message, severity: 'warning' });
    }
  }
}
