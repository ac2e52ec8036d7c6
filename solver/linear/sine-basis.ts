// Tau matrices: those that the sine transform diagonalises (Bini and Di Benedetto, SPAA 1990).
import { type LineMap, linesOf } from '../kernels/lines';
import { sineTransform, spectrumOf } from '../kernels/transforms';
import { addScaled } from '../kernels/vectors';
import type { Vector, Workspace } from '../kernels/workspace';
import { tabulate } from '../numerics/arrays';
import { forEachRow } from '../numerics/box';
import type { AxisMatrix } from './axis-matrix';
import { KroneckerBlock } from './kronecker';
import type { Layout } from './layout';
import type { Term } from './operator';

const knownEigenvalues = new WeakMap<AxisMatrix, Float64Array>();

/** t_0 + 2 sum t_k cos(pi j k/N) at index j, with t the symmetric part of the N - 1 interior diagonals. */
export function tauEigenvalues(workspace: Workspace, matrix: AxisMatrix): Float64Array {
  if (!knownEigenvalues.has(matrix)) {
    const cells = matrix.nodes - 1;
    const symmetricPart = (k: number) => (k < cells - 1 ? (matrix.diagonal(k) + matrix.diagonal(-k)) / 2 : 0);
    const evenExtension = tabulate(2 * cells, (k) => symmetricPart(Math.min(k, 2 * cells - k)));
    knownEigenvalues.set(matrix, spectrumOf(workspace, evenExtension).re.slice(0, cells + 1));
  }
  return knownEigenvalues.get(matrix)!;
}

/** Adds `scale` times the tau eigenvalues of the term's block, mode by mode. */
export function addTauEigenvalues(values: Vector, layout: Layout, { block, row }: Term, scale: number): void {
  if (block?.sineEigenvalues) {
    const own = layout.temporary('sine eigenvalues');
    block.sineEigenvalues(own);
    return addScaled(values, scale, own);
  }
  const factors = block instanceof KroneckerBlock ? block.factors : [];
  const [alongX, alongY, alongZ] = factors.map((factor) => factor && tauEigenvalues(layout.workspace, factor));
  const box = layout.boxes[row];
  forEachRow(layout.shape, box, (start, end, j, k) => {
    const across = scale * (alongY?.[j] ?? 1) * (alongZ?.[k] ?? 1);
    for (let node = start, i = box.first[0]; node < end; node++, i++)
      values[node] += alongX ? across * alongX[i] : across;
  });
}

/** The sine transform along the given axes of one component's unknowns. */
export function sineTransformOf(layout: Layout, component: number, axes: readonly number[]): LineMap {
  const { workspace, shape, boxes } = layout;
  const passes = axes.map((axis) => sineTransform(workspace, linesOf(workspace, shape, boxes[component], axis)));
  return (y, x, options) =>
    passes.forEach((pass, k) => pass(y, k === 0 ? x : y, k === passes.length - 1 ? options : undefined));
}
