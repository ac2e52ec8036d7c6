import type { Span } from '../text/findings';

export interface Token {
  readonly kind: 'number' | 'name' | 'symbol' | 'superscript' | 'unknown' | 'end';
  /** In plain spelling: `−` is `-`, `**` is `^`, `np.sin` is `sin`. */
  readonly text: string;
  readonly span: Span;
}

/** A formula, and where each of its characters stands in the file. */
export interface FormulaText {
  readonly text: string;
  spanOf(start: number, end: number): Span;
}

const PLAIN_SYMBOLS = new Map(
  Object.entries({
    '−': '-',
    '–': '-',
    '‐': '-',
    '‑': '-',
    '×': '*',
    '·': '*',
    '⋅': '*',
    '∗': '*',
    '.*': '*',
    '÷': '/',
    './': '/',
    '∕': '/',
    '**': '^',
    '.^': '^',
    '≤': '<=',
    '≥': '>=',
    '≠': '!=',
    '~=': '!=',
    '&&': 'and',
    '&': 'and',
  }),
);
const WORD_OPERATORS = new Set(['and', 'or', 'not']);
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

const PATTERNS: [Token['kind'] | 'space', RegExp][] = [
  ['space', /[\s\u200b]+/y],
  // The dot of `2.*x` belongs to MATLAB's operator.
  ['number', /(?:\d+(?:\.(?![*/^])\d*)?|\.\d+)(?:[eE][-+−]?\d+)?/y],
  ['superscript', /[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+/y],
  ['name', /(?:(?:np|numpy|math|Math|scipy\.special|special)\.)?[\p{L}_][\p{L}\p{Mn}\d_₀-₉]*/uy],
  ['symbol', /\*\*|\.[*/^]|[<>=!~]=|&&|[-+*/^(),<>=|&−–‐‑×·⋅∗÷∕≤≥≠]/y],
  ['unknown', /./suy],
];

export function isName(text: string): boolean {
  return /^[\p{L}_][\p{L}\p{Mn}\d_₀-₉]*$/u.test(text) && !WORD_OPERATORS.has(text);
}

export function tokenize(formula: FormulaText): Token[] {
  const { text } = formula;
  const tokens: Token[] = [];
  let position = 0;
  while (position < text.length) {
    for (const [kind, pattern] of PATTERNS) {
      pattern.lastIndex = position;
      const match = pattern.exec(text)?.[0];
      if (match === undefined) continue;
      const span = formula.spanOf(position, (position += match.length));
      if (kind !== 'space') tokens.push({ ...plainSpelling(kind, match), span });
      break;
    }
  }
  const last = tokens.at(-1)?.span ?? formula.spanOf(0, 0);
  return [...tokens, { kind: 'end', text: '', span: last }];
}

function plainSpelling(kind: Token['kind'], text: string): Omit<Token, 'span'> {
  switch (kind) {
    case 'number':
      return { kind, text: text.replace('−', '-') };
    case 'superscript':
      return {
        kind,
        text: [...text].map((c) => (c === '⁻' ? '-' : c === '⁺' ? '+' : SUPERSCRIPTS.indexOf(c))).join(''),
      };
    case 'name':
      return { kind: WORD_OPERATORS.has(text) ? 'symbol' : kind, text: text.slice(text.lastIndexOf('.') + 1) };
    default:
      return { kind, text: PLAIN_SYMBOLS.get(text) ?? text };
  }
}
