import { expect, test } from 'vitest';
import { addScaled, dot, multiplyAdd } from '../../solver/kernels/vectors';
import { withWorkspace } from '../../solver/kernels/workspace';

test('vectors live in memory that threads can share', () =>
  withWorkspace((workspace) => expect(workspace.vector(3).buffer).toBeInstanceOf(SharedArrayBuffer)));

test('a released scope is reused, and comes back zeroed', () =>
  withWorkspace((workspace) => {
    const scope = workspace.scope();
    const address = scope.vector(1000).fill(1).byteOffset;
    scope.release();
    const again = scope.vector(1000);
    expect([again.byteOffset, Math.max(...again)]).toEqual([address, 0]);
  }));

test('a vector survives the growth of the memory', () =>
  withWorkspace((workspace) => {
    const small = workspace.copyOf([1, 2, 3]);
    workspace.vector(3_000_000);
    expect(dot(small, small)).toBe(14);
  }));

test.each([1, 2, 7, 8, 17])('vector arithmetic reaches all of %i entries and no more', (length) =>
  withWorkspace((workspace) => {
    const x = workspace.copyOf(Array.from({ length: length + 1 }, (_, k) => k + 1));
    const y = workspace.vector(length + 1).fill(NaN);
    const [head, result] = [x.subarray(0, length), y.subarray(0, length)];
    multiplyAdd(result, 2, head, head, 0);
    addScaled(result, -1, head);
    expect([...y]).toEqual([...head.map((k) => 2 * k * k - k), NaN]);
    expect(dot(head, head)).toBe((length * (length + 1) * (2 * length + 1)) / 6);
  }),
);
