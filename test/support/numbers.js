import { expect } from 'vitest';

/** A repeatable stream of numbers in [-1, 1), from the minimal standard generator of Park and Miller. */
export function seeded(seed) {
  let state = seed + 1;
  return () => (2 * (state = (state * 48271) % 2147483647)) / 2147483647 - 1;
}

export function largestDifference(actual, expected) {
  expect(actual.length).toBe(expected.length);
  return expected.reduce((largest, value, index) => Math.max(largest, Math.abs(actual[index] - value)), 0);
}

export function expectRelative(actual, expected, tolerance) {
  expect(Math.abs(actual / expected - 1), `${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);
}
