import { describe, expect, test } from 'vitest';
import { erf, erfc, gamma } from '../../solver/numerics/special-functions';
import { KernelMoments } from '../../solver/space/elements/kernel-moments';
import { gaussRule, legendreValues } from '../../solver/space/elements/legendre';
import { tabulated } from '../../solver/space/elements/tabulated-kernel';
import { largestDifference } from '../support/numbers';

const power = (b) => ({ value: (r) => r ** (b - 1) / gamma(b), integralTo: (r) => r ** b / gamma(b + 1) });
const gaussian = (width, isBounded) => ({
  value: (r) => Math.exp(-((r / width) ** 2)),
  integralTo: (r) => r,
  smoothLength: width,
  isBounded,
});

/** Each kernel with its second integral from 0, less a linear part. */
const KERNELS = [
  ...[0.001, 0.3, 1, 1.7, 2].map((b) => [`r^(${b} - 1)`, power(b), (r) => r ** (b + 1) / gamma(b + 2)]),
  ['ln r', { value: Math.log, integralTo: (r) => r * (Math.log(r) - 1) }, (r) => r && r * r * (Math.log(r) / 2 - 0.75)],
  [
    'a tempered power',
    { value: (r) => Math.exp(-900 * r) / Math.sqrt(r), integralTo: (r) => 2 * Math.sqrt(r), smoothLength: 1 / 900 },
    (r) =>
      (Math.sqrt(Math.PI) / 30) * (r - 1 / 1800) * erf(30 * Math.sqrt(r)) + (Math.sqrt(r) * Math.exp(-900 * r)) / 900,
  ],
  ...[true, false].map((isBounded) => [
    `a narrow Gaussian${isBounded ? ' that is declared bounded' : ''}`,
    gaussian(0.004, isBounded),
    (r) => 0.002 * (Math.sqrt(Math.PI) * r * (1 - erfc(r / 0.004)) + 0.004 * Math.expm1(-((r / 0.004) ** 2))),
  ]),
  [
    'a wave',
    { value: (r) => Math.cos(40 * r), integralTo: (r) => r, smoothLength: 1 / 40 },
    (r) => Math.sin(20 * r) ** 2 / 800,
  ],
  [
    'a narrow peak with a long tail',
    { value: (r) => 1 / (1e-12 + r * r), integralTo: (r) => 1e12 * r, smoothLength: 1e-6 },
    (r) => 1e6 * r * Math.atan(1e6 * r) - Math.log1p(1e12 * r * r) / 2,
  ],
];

const NODES = Float64Array.of(0, 0.001, 0.004, 0.016, 0.3, 0.31, 0.6, 0.89, 0.999, 1);
const COUNTS = [3, 5, 20, 12, 4, 9, 9, 14, 6];
const startOf = (counts, element) => counts.slice(0, element).reduce((sum, count) => sum + count, 0);

function matrixOf(moments, nodes, counts, [below, above] = [1, 0]) {
  const size = startOf(counts, counts.length);
  const entries = new Float64Array(size * size);
  moments.addTo({ entries, origin: 0, rowStep: size }, nodes, counts, below, above);
  return entries;
}

/** The integral of test(x) k(x - y) trial(y) over x in element e and y < x in element g. */
function pairing(matrix, nodes, counts, e, g, testFunction, trialFunction) {
  const size = Math.sqrt(matrix.length);
  const [rows, columns] = [e, g].map((element) => gaussRule(counts[element]));
  let sum = 0;
  rows.nodes.forEach((s, a) =>
    columns.nodes.forEach((t, b) => {
      const entry = matrix[(startOf(counts, e) + a) * size + startOf(counts, g) + b];
      sum += rows.weights[a] * testFunction(s) * entry * trialFunction(t);
    }),
  );
  return sum * (nodes[e + 1] - nodes[e]);
}

describe.each(KERNELS)('the kernel %s', (_, kernel, twice) => {
  const moments = new KernelMoments(kernel, 1);
  const matrix = matrixOf(moments, NODES, COUNTS);

  test('has the closed form between constants', () => {
    const one = () => 1;
    COUNTS.forEach((_, e) => {
      for (let g = 0; g <= e; g++) {
        const corners = [1, 0, 0, 1].map((i, k) => twice(Math.max(0, NODES[e + i] - NODES[g + (k >> 1)])));
        const expected = corners[0] - corners[1] + corners[2] - corners[3];
        const gap = Math.abs(pairing(matrix, NODES, COUNTS, e, g, one, one) - expected);
        expect(gap).toBeLessThan(1e-13 * Math.max(...corners.map(Math.abs), twice(0.05)));
      }
    });
  });

  test('gives the highest polynomials the same on a mesh that is cut unevenly', () => {
    const CUT = 0.25;
    const nodes = Float64Array.from(
      [...NODES].flatMap((x, e) => (e < COUNTS.length ? [x, x + CUT * (NODES[e + 1] - x)] : [x])),
    );
    const counts = COUNTS.flatMap((count) => [count, count + 1]);
    const fine = matrixOf(moments, nodes, counts);
    const top = (element) => (s) => legendreValues(COUNTS[element], s).at(-1);
    const part = (element, k) => (s) => top(element)(k ? CUT + (1 - CUT) * s : CUT * s);
    COUNTS.forEach((_, e) => {
      for (let g = 0; g <= e; g++) {
        let sum = 0;
        for (const i of [0, 1])
          for (const j of [0, 1]) sum += pairing(fine, nodes, counts, 2 * e + i, 2 * g + j, part(e, i), part(g, j));
        const scale = Math.abs(twice(NODES[e + 1] - NODES[g])) + Math.abs(twice(0.05));
        expect(Math.abs(pairing(matrix, NODES, COUNTS, e, g, top(e), top(g)) - sum)).toBeLessThan(1e-13 * scale);
      }
    });
  });
});

test.each([0.001, 0.5, 1.9])('the integral of order %f of x^7 is right on elements down to 3e-14', (b) => {
  const nodes = Float64Array.from({ length: 24 }, (_, k) => k && 4 ** (k - 23));
  const counts = new Array(23).fill(20);
  const points = counts.flatMap((_, e) =>
    [...gaussRule(20).nodes].map((s) => nodes[e] + s * (nodes[e + 1] - nodes[e])),
  );
  const matrix = matrixOf(new KernelMoments(power(b), 1), nodes, counts);
  // On the first element the result is no polynomial; on the others it is one up to rounding.
  for (let i = 20; i < points.length; i++) {
    const value = points.reduce((sum, y, j) => sum + matrix[i * points.length + j] * y ** 7, 0);
    const factor = gamma(8) / gamma(8 + b);
    const largest = factor * nodes[Math.floor(i / 20) + 1] ** (7 + b);
    expect(Math.abs(value - factor * points[i] ** (7 + b)) / largest).toBeLessThan(1e-13);
  }
});

test('a matrix does not depend, to the last bit, on the meshes for which blocks were kept before', () => {
  const used = new KernelMoments(power(0.3), 1);
  matrixOf(
    used,
    NODES.map((x) => x * (1 - 4e-16)),
    COUNTS,
  );
  matrixOf(
    used,
    NODES,
    COUNTS.map((count) => count + 9),
  );
  expect(matrixOf(used, NODES, COUNTS)).toEqual(matrixOf(new KernelMoments(power(0.3), 1), NODES, COUNTS));
});

test('the integral from above is the mirror image of that from below', () => {
  const above = matrixOf(new KernelMoments(power(0.3), 1), NODES, COUNTS, [0, 1]);
  const below = matrixOf(new KernelMoments(power(0.3), 1), NODES.map((x) => -x).reverse(), COUNTS.toReversed());
  expect(largestDifference(above, below.reverse())).toBeLessThan(1e-15);
});

test('a tabulated kernel is right to rounding, against the size that it has untempered', () => {
  const plain = (r) => r ** -0.999 + r ** 0.7;
  const value = (r) => plain(r) * Math.exp(-50 * r);
  const table = tabulated({ value });
  for (let r = 1e-30; r < 10; r *= 1.0625) expect(Math.abs(table.value(r) - value(r))).toBeLessThan(3e-15 * plain(r));
});
