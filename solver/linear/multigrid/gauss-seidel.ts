import { tabulate } from '../../numerics/arrays';
import { forEachRow, onThreeAxes } from '../../numerics/box';
import { KroneckerBlock } from '../kronecker';
import type { Operator } from '../operator';
import type { Smoother } from './levels';

/** One sweep in the order of the nodes, for terms that each act along one axis. It takes a whole line's work per node. */
export function gaussSeidelSweep({ layout: { shape, boxes }, terms }: Operator): Smoother {
  const [nx, ny] = onThreeAxes(shape, 1);
  const lines = terms.map(({ block, axis = 0, scale, before, after }) => {
    const factor = block instanceof KroneckerBlock ? block.factors[axis] : undefined;
    const reach = factor?.reach ?? 0;
    return {
      axis,
      stride: [1, nx, nx * ny][axis],
      reach,
      before,
      after,
      weights: tabulate(2 * reach + 1, (k) => scale * (factor?.diagonal(reach - k) ?? 1)),
    };
  });
  return (x, b) =>
    forEachRow(shape, boxes[0], (start, end, j, k) => {
      for (let node = start, i = 1; node < end; node++, i++) {
        let residual = b[node];
        let diagonal = 0;
        for (const { axis, stride, reach, before, after, weights } of lines) {
          const place = axis === 0 ? i : axis === 1 ? j : k;
          const last = Math.min(reach, shape[axis] - 2 - place);
          let sum = 0;
          for (let step = Math.max(-reach, 1 - place), at = node + step * stride; step <= last; step++, at += stride) {
            sum += weights[step + reach] * (before ? before[at] * x[at] : x[at]);
          }
          residual -= (after ? after[node] : 1) * sum;
          diagonal += (after ? after[node] : 1) * weights[reach] * (before ? before[node] : 1);
        }
        x[node] += residual / diagonal;
      }
    });
}
