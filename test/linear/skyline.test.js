import { describe, expect, test } from 'vitest';
import { withWorkspace } from '../../solver/kernels/workspace';
import { alongAxis } from '../../solver/linear/skyline/along-axis';
import { Skyline } from '../../solver/linear/skyline/skyline';
import { largestDifference, seeded } from '../support/numbers';
import { randomSkyline, rowsOf, SHAPES } from '../support/skylines';

const random = seeded(13);
const randomValues = (length) => Float64Array.from({ length }, random);
const expectRows = (matrix, rows) => expect(largestDifference(rowsOf(matrix).flat(), rows.flat())).toBeLessThan(1e-13);
const dot = (row, entry) => row.reduce((sum, value, k) => sum + value * entry(k), 0);

describe.each(Object.keys(SHAPES))('a %s skyline', (shape) => {
  test.each([
    [1, 1, 1],
    [5, 3, 2],
    [23, 30, 17],
    [90, 101, 83],
  ])('of %i by %i follows the rules of matrices', (rows, columns, others) => {
    const { matrix, plain } = randomSkyline(random, shape, rows, columns);
    const weights = randomValues(columns);
    expectRows(matrix, plain);
    expectRows(Skyline.dense(rows, columns, Float64Array.from(plain.flat())), plain);
    expectRows(Skyline.identity(rows).times(matrix), plain);
    expectRows(
      matrix.transposed(),
      plain[0].map((_, column) => plain.map((row) => row[column])),
    );
    const image = plain.map((row) => dot(row, (k) => weights[k]));
    expect(largestDifference(matrix.apply(weights), image)).toBeLessThan(1e-13);
    for (const otherShape of Object.keys(SHAPES)) {
      const factor = randomSkyline(random, otherShape, columns, others);
      const product = plain.map((row) =>
        factor.plain[0].map((_, j) => dot(row, (k) => weights[k] * factor.plain[k][j])),
      );
      expectRows(matrix.times(factor.matrix, weights), product);
      withWorkspace((owner) => {
        const kept = matrix.times(factor.matrix, weights, owner);
        expectRows(kept, product);
        expectRows(Skyline.identity(rows).times(kept), product);
      });
      const term = randomSkyline(random, otherShape, rows, columns);
      expectRows(
        matrix.plus(-0.7, term.matrix),
        plain.map((row, i) => row.map((value, j) => value - 0.7 * term.plain[i][j])),
      );
    }
  });

  test.each([
    [1, 1],
    [2, 1],
    [1, 2],
    [1, 7],
    [3, 5],
    [8, 1],
  ])('acts on the lines of an array with %i inner and %i outer indices', (inner, outer) => {
    for (const [rows, columns] of [
      [1, 2],
      [30, 21],
      [19, 45],
    ]) {
      const { matrix, plain } = randomSkyline(random, shape, rows, columns);
      withWorkspace((workspace) => {
        const x = workspace.copyOf(randomValues(inner * columns * outer));
        const y = workspace.vector(inner * rows * outer).fill(NaN);
        const expected = Array.from(y, (_, at) => {
          const start = (at % inner) + inner * columns * Math.floor(at / (inner * rows));
          return 2 * dot(plain[Math.floor(at / inner) % rows], (k) => x[start + inner * k]);
        });
        const product = alongAxis(workspace, matrix);
        product(y, x, inner, outer);
        product(y, x, inner, outer, true);
        expect(largestDifference(y, expected)).toBeLessThan(1e-13);
      });
    }
  });
});

test('runs wrap around, and entries that meet add up', () => {
  const runs = [
    [1, [1, 2]],
    [-1, [3, 4]],
    [2, [1, 2, 3, 4]],
    [0, []],
  ];
  expectRows(Skyline.ofRuns(3, runs), [
    [0, 1, 2],
    [4, 0, 3],
    [2, 3, 5],
    [0, 0, 0],
  ]);
});

test('periodic bands stay narrow through transposes and products', () => {
  const { matrix } = randomSkyline(random, 'periodic', 200, 200);
  expect(Math.max(...matrix.transposed().times(matrix).counts)).toBe(13);
});
