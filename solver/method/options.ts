// Builders for the usual kinds of option.
import { type Bounds, readBounded, readChoice } from '../problem/values';
import type { Choices, Option } from './part';

type Fallback<T> = T | ((choices: Choices) => T);

function fallbackOf<T extends string | number | undefined>(fallback: Fallback<T>): (choices: Choices) => T {
  return typeof fallback === 'function' ? fallback : () => fallback;
}

export function choiceOption<const T extends string, Default extends T | undefined = T>(
  key: string,
  summary: string,
  choices: readonly T[],
  fallback: Fallback<Default>,
): Option<T | Default> {
  return {
    key,
    summary,
    choices,
    read: (value) => readChoice(value, key, choices),
    fallback: fallbackOf<Default>(fallback),
  };
}

export function numberOption<T extends number | undefined = number>(
  key: string,
  summary: string,
  bounds: Bounds,
  fallback: Fallback<T>,
): Option<number | T> {
  return {
    key,
    summary,
    read: (value, { resolver }) => readBounded(value, key, bounds, resolver),
    fallback: fallbackOf(fallback),
  };
}
