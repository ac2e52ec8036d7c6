// The parameters that a fit adjusts, and the points from which its searches start.
import { RANDOM } from '../formula/random';
import { indices } from '../numerics/arrays';
import type { FitRequest, Parameter, Problem } from '../problem/problem';
import { InputError } from '../text/findings';
import { spansDecades } from './coordinates';
import type { Variable } from './derivatives';

export type Free = Parameter & Variable;

export function freeParameters({ parameters }: Problem, { free }: FitRequest): Free[] {
  return free.map((name) => {
    const parameter = parameters.find((own) => own.name === name)!;
    const { min, max } = parameter.range ?? { min: -Infinity, max: Infinity };
    return { ...parameter, min, max, start: Math.max(min, Math.min(max, parameter.value)), grain: 0 };
  });
}

export function valuesAt(free: readonly Free[], point: readonly number[]): Record<string, number> {
  return Object.fromEntries(free.map(({ name }, k) => [name, point[k]]));
}

/** The starts besides the file's own: a Latin hypercube in the ranges. A parameter without a range keeps its value. */
export function furtherStarts(problem: Problem, free: readonly Free[], { starts, seed }: FitRequest): number[][] {
  if (starts > 1 && !free.some(({ range }) => range))
    throw new InputError(
      `Several starts need ranges to choose from, as in ${free[0].name}: 1 in [0.1, 10].`,
      problem.spanOf('fit.starts'),
    );
  const slices = indices(starts - 1);
  const columns = free.map(({ range, start, min, max }, k) => {
    const random = (stream: number, slice: number) => RANDOM.evaluate(seed, stream, k, slice);
    return slices
      .toSorted((a, b) => random(0, a) - random(0, b))
      .map((slice) => {
        const share = (slice + random(1, slice)) / slices.length;
        if (!range) return start;
        return spansDecades(free[k]) ? min * (max / min) ** share : min + share * (max - min);
      });
  });
  return slices.map((n) => columns.map((column) => column[n]));
}
