import { indices, tabulate } from '../../numerics/arrays';
import { forEachRow, onThreeAxes } from '../../numerics/box';
import { axisFactors } from '../kronecker';
import type { Operator, Term } from '../operator';
import type { Smoother } from './levels';

/** One sweep, component after component in the order of the nodes. It takes a whole line's work per node. */
export function gaussSeidelSweep({ layout, terms }: Operator): Smoother {
  const { shape, boxes, mask } = layout;
  const rows = boxes.map((_, row) =>
    terms.filter((term) => term.row === row).flatMap((term) => linesOfTerm(term, shape)),
  );
  return (x, b) => {
    const fields = layout.parts(x);
    rows.forEach((lines, row) => {
      const [own, side] = [fields[row], layout.part(b, row)];
      forEachRow(shape, boxes[row], (start, end, j, k) => {
        for (let node = start, i = boxes[row].first[0]; node < end; node++, i++) {
          if (mask?.[node] === 0) continue;
          let residual = side[node];
          let diagonal = 0;
          for (const { column, axis, stride, offset, reach, before, after, weights } of lines) {
            const values = fields[column];
            const place = axis === 0 ? i : axis === 1 ? j : k;
            const last = Math.min(reach, shape[axis] - 1 - place);
            let sum = 0;
            for (
              let step = Math.max(-reach, -place), at = node + offset + step * stride;
              step <= last;
              step++, at += stride
            ) {
              sum += weights[step + reach] * (before ? before[at] * values[at] : values[at]);
            }
            residual -= (after ? after[node] : 1) * sum;
            if (column === row && offset === 0)
              diagonal += (after ? after[node] : 1) * weights[reach] * (before ? before[node] : 1);
          }
          own[node] += residual / diagonal;
        }
      });
    });
  };
}

/** A term as stencils along its own axis: one on the node's line, and one for each line that it averages over. */
function linesOfTerm(term: Term, shape: readonly number[]) {
  const { axis = 0, scale, column, before, after } = term;
  const [nx, ny] = onThreeAxes(shape, 1);
  const [strides, factors] = [[1, nx, nx * ny], axisFactors(term)];
  const neighbours = factors.reduce(
    (known, factor, across) =>
      !factor || across === axis
        ? known
        : known.flatMap(({ offset, weight }) =>
            indices(3).map((k) => ({
              offset: offset + (k - 1) * strides[across],
              weight: weight * factor.diagonal(1 - k),
            })),
          ),
    [{ offset: 0, weight: scale }],
  );
  const reach = factors[axis]?.reach ?? 0;
  return neighbours.map(({ offset, weight }) => {
    const weights = tabulate(2 * reach + 1, (k) => weight * (factors[axis]?.diagonal(reach - k) ?? 1));
    return { column, axis, stride: strides[axis], offset, reach, before, after, weights };
  });
}
