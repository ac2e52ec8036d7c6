import FFT from 'fft.js';
import { describe, expect, test } from 'vitest';
import { linesOf } from '../../solver/kernels/lines';
import { denseProduct, toeplitzProduct } from '../../solver/kernels/products';
import { fourierTransform, sineFilter, sineTransform } from '../../solver/kernels/transforms';
import { withWorkspace } from '../../solver/kernels/workspace';
import { wholeBox } from '../../solver/numerics/box';
import { largestDifference, seeded } from '../support/numbers';

const LENGTHS = [1, 2, 3, 7, 8, 17, 31, 41, 59, 64, 96, 127, 149, 156];
// A lone line, two lines, and batches along each axis with a short last batch.
const ARRANGEMENTS = [
  (n) => ({ extents: [n], axis: 0 }),
  (n) => ({ extents: [2, n], axis: 1 }),
  (n) => ({ extents: [n, 7], axis: 0 }),
  (n) => ({ extents: [9, n], axis: 1 }),
  (n) => ({ extents: [3, 2, n], axis: 2 }),
];

/** The largest error of a line map on the interior of a grid, against `reference` applied line by line. */
function errorOf({ extents, axis }, build, reference) {
  return withWorkspace((workspace) => {
    const shape = extents.map((extent) => extent + 2);
    const box = {
      first: [0, 1, 2].map((k) => (k < shape.length ? 1 : 0)),
      last: [0, 1, 2].map((k) => extents[k] ?? 0),
    };
    const lines = linesOf(workspace, shape, box, axis);
    const random = seeded(7);
    const size = shape.reduce((a, b) => a * b);
    const [x, y, weights] = [0, 1, 2].map(() => workspace.copyOf(Array.from({ length: size }, random)));
    const expected = [...y];
    for (let line = 0; line < lines.count; line++) {
      const nodes = Array.from({ length: lines.length }, (_, j) => lines.start(line) + j * lines.stride);
      reference(nodes.map((node) => x[node])).forEach(
        (value, j) => (expected[nodes[j]] += 0.7 * weights[nodes[j]] * value),
      );
    }
    build(workspace, lines)(y, x, { scale: 0.7, weights, accumulate: true });
    return largestDifference(y, expected);
  });
}

const times = (entry) => (line) =>
  line.map((_, row) => line.reduce((sum, value, column) => sum + entry(row, column) * value, 0));
const diagonal = (k) => Math.sin(3 * k + 1) / (1 + Math.abs(k));

function spectrumByFftJs(values) {
  const fft = new FFT(values.length);
  const spectrum = fft.createComplexArray();
  fft.transform(spectrum, fft.toComplexArray(values));
  return spectrum;
}

function toeplitzByFftJs(line) {
  const size = 2 ** Math.ceil(Math.log2(2 * line.length));
  const a = spectrumByFftJs(Array.from({ length: size }, (_, k) => diagonal(k < size / 2 ? k : k - size)));
  const b = spectrumByFftJs(Array.from({ length: size }, (_, k) => line[k] ?? 0));
  const product = a.map((_, k) => (k % 2 ? a[k - 1] * b[k] + a[k] * b[k - 1] : a[k] * b[k] - a[k + 1] * b[k + 1]));
  const result = [];
  new FFT(size).inverseTransform(result, product);
  return line.map((_, k) => result[2 * k]);
}

/** The plain transform is the reference here; it has its own against the dense product and fft.js. */
function expectFilterToMatchTransforms(n, arrangements) {
  const difference = (workspace, lines) => {
    const [filter, transform] = [sineFilter(workspace, lines), sineTransform(workspace, lines)];
    return (y, x, { weights }) => {
      const [fused, plain] = [0, 1].map(() => workspace.vector(x.length));
      filter(fused, x, weights);
      transform(plain, x, { weights });
      transform(plain, plain);
      fused.forEach((value, k) => (y[k] += value - plain[k]));
    };
  };
  for (const arrange of arrangements)
    expect(
      errorOf(
        arrange(n),
        difference,
        times(() => 0),
      ),
    ).toBeLessThan(2e-13);
}

describe.each(LENGTHS)('lines of %i nodes match the dense product', (n) => {
  const check = (build, entry) => {
    for (const arrange of ARRANGEMENTS) expect(errorOf(arrange(n), build, times(entry))).toBeLessThan(2e-13);
  };

  test('Toeplitz', () =>
    check(
      (workspace, lines) => toeplitzProduct(workspace, lines, diagonal),
      (i, j) => diagonal(i - j),
    ));

  test('banded Toeplitz', () => {
    const band = (k) => (k >= -1 && k <= 2 ? diagonal(k) : 0);
    check(
      (workspace, lines) => toeplitzProduct(workspace, lines, band),
      (i, j) => band(i - j),
    );
  });

  test('dense', () => {
    const entry = (i, j) => Math.cos(i * i + 3 * j);
    check((workspace, lines) => denseProduct(workspace, lines, entry), entry);
  });

  test.each([
    ['mirror-symmetric', (i, j) => Math.cos((i - j) ** 2 + (i + j + 1 - n) ** 2)],
    ['even and odd rows', (i, j) => Math.cos((i + 1) * (2 * j + 1 - n) ** 2) * (i % 2 ? Math.sign(2 * j + 1 - n) : 1)],
    [
      'even and odd columns',
      (i, j) => Math.cos((j + 1) * (2 * i + 1 - n) ** 2) * (j % 2 ? Math.sign(2 * i + 1 - n) : 1),
    ],
    ['triangular', (i, j) => (i > j ? Math.cos(i * i + 3 * j) : 0)],
  ])('dense, %s', (_, entry) => check((workspace, lines) => denseProduct(workspace, lines, entry), entry));

  test('sine transform', () =>
    check(
      sineTransform,
      (i, j) => Math.sqrt(2 / (n + 1)) * Math.sin((Math.PI * (((i + 1) * (j + 1)) % (2 * n + 2))) / (n + 1)),
    ));

  test('weighted sine modes', () => expectFilterToMatchTransforms(n, ARRANGEMENTS));

  test('Fourier transform, and back', () =>
    withWorkspace((workspace) => {
      const random = seeded(n);
      const [re, im] = [0, 1].map(() => workspace.copyOf(Array.from({ length: 3 * n }, random)));
      const [oldRe, oldIm] = [[...re], [...im]];
      const transform = fourierTransform(workspace, linesOf(workspace, [n, 3], wholeBox([n, 3]), 0));
      const angle = (i, j) => (2 * Math.PI * ((i * j) % n)) / n;
      const cosines = times((i, j) => Math.cos(angle(i, j)))(oldRe.slice(2 * n));
      const sines = times((i, j) => Math.sin(angle(i, j)))(oldIm.slice(2 * n));
      transform.forward(re, im);
      expect(
        largestDifference(
          re.slice(2 * n),
          cosines.map((value, k) => value + sines[k]),
        ),
      ).toBeLessThan(2e-13);
      transform.inverse(re, im);
      expect(largestDifference([...re, ...im], [...oldRe, ...oldIm])).toBeLessThan(1e-14);
    }));
});

describe('long lines match fft.js', () => {
  test.each([511, 600, 1021, 4999, 8192])('Toeplitz, %i nodes', (n) => {
    for (const arrange of ARRANGEMENTS.slice(0, 4)) {
      expect(
        errorOf(arrange(n), (workspace, lines) => toeplitzProduct(workspace, lines, diagonal), toeplitzByFftJs),
      ).toBeLessThan(1e-13);
    }
  });

  test.each([599, 4095])('weighted sine modes, %i nodes', (n) =>
    expectFilterToMatchTransforms(n, ARRANGEMENTS.slice(0, 1)),
  );

  test.each([511, 8191])('sine transform, %i nodes', (n) => {
    const reference = (line) => {
      const spectrum = spectrumByFftJs([0, ...line, 0, ...line.map((value) => -value).reverse()]);
      return line.map((_, k) => -spectrum[2 * k + 3] / Math.sqrt(2 * (n + 1)));
    };
    for (const arrange of ARRANGEMENTS.slice(0, 4))
      expect(errorOf(arrange(n), sineTransform, reference)).toBeLessThan(2e-13);
  });
});
