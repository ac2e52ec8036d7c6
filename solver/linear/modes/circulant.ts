// The Fourier basis of a component's unknowns, in which each Toeplitz factor is replaced by a circulant.
import { linesOf } from '../../kernels/lines';
import { fourierTransform, spectrumOf } from '../../kernels/transforms';
import { tabulate } from '../../numerics/arrays';
import { type AxisMatrix, CirculantMatrix } from '../axis-matrix';
import type { Layout } from '../layout';
import type { FourierBasis, Pair } from './basis';

/** Entry k of the circulant's first column, from the diagonals k and k - n. */
const RULES = {
  strang: (k: number, n: number, below: number, above: number) => (2 * k <= n ? below : above),
  chan: (k: number, n: number, below: number, above: number) => ((n - k) * below + k * above) / n,
};
export type CirculantRule = keyof typeof RULES;

export function circulantBasis(
  layout: Layout,
  component: number,
  axes: readonly number[],
  rule: CirculantRule,
): FourierBasis {
  const { shape } = layout;
  const box = layout.boxes[component];
  return layout.workspace.shared(`${rule} ${JSON.stringify([shape, box, axes])}`, (workspace) => {
    const passes = axes.map((axis) => fourierTransform(workspace, linesOf(workspace, shape, box, axis)));
    const counts = shape.map((_, axis) => box.last[axis] - box.first[axis] + 1);
    const known = new WeakMap<AxisMatrix, Pair<Float64Array>>();
    const eigenvaluesOf = (axis: number, matrix: AxisMatrix) => {
      const n = counts[axis];
      const column = tabulate(n, (k) =>
        matrix instanceof CirculantMatrix
          ? matrix.entry(k, 0)
          : RULES[rule](k, n, matrix.diagonal(k), k === 0 ? 0 : matrix.diagonal(k - n)),
      );
      const { re, im } = spectrumOf(workspace, column);
      const byNode = (values: Float64Array) => tabulate(shape[axis], (node) => values[node - box.first[axis]] ?? 0);
      return { re: byNode(re), im: byNode(im) };
    };
    return {
      kind: 'fourier',
      shape,
      box,
      angles: counts.map((n, axis) =>
        tabulate(shape[axis], (node) => node - box.first[axis]).map(
          (k) => (2 * Math.PI * (2 * k <= n ? k : k - n)) / n,
        ),
      ),
      forward: (re, im) => passes.forEach((pass) => pass.forward(re, im)),
      inverse: (re, im) => passes.forEach((pass) => pass.inverse(re, im)),
      eigenvaluesOf: (axis, matrix) => known.get(matrix) ?? known.set(matrix, eigenvaluesOf(axis, matrix)).get(matrix)!,
    };
  });
}
