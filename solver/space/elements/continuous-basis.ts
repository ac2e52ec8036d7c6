// Continuous piecewise polynomials: a hat at each node, and the bubbles L_k - L_(k-2) on each element.
import { addRun } from '../../linear/skyline/row-ranges';
import type { Skyline } from '../../linear/skyline/skyline';
import type { ElementPoints, PlacedElement } from './element-points';
import { legendreValues } from './legendre';

/** One element's functions, given Legendre's polynomials at a place s on it. A short list is made faster than a typed array. */
type Shapes = (element: PlacedElement, s: number, modes: Float64Array) => ArrayLike<number>;

export const shapeValues: Shapes = ({ degree }, s, modes) => {
  const values = [1 - s];
  for (let k = 2; k <= degree; k++) values.push(modes[k] - modes[k - 2]);
  values.push(s);
  return values;
};

export const shapeSlopes: Shapes = ({ degree, length }, _, modes) => {
  const slopes = [-1 / length];
  for (let k = 2; k <= degree; k++) slopes.push((2 * (2 * k - 1) * modes[k - 1]) / length);
  slopes.push(1 / length);
  return slopes;
};

/** From coefficients to the quadrature points. */
export function atPoints(layout: ElementPoints, shapes: Shapes): Skyline {
  const rowOf = (point: number) => {
    const [element, end] = [layout.at(point), layout.endOf(point)];
    const { reference, first, count, coefficient } = element;
    const row =
      end < 0
        ? shapes(element, reference.nodes[point - first], reference.modes[point - first])
        : shapes(element, end, legendreValues(count, end));
    return [coefficient, row] as const;
  };
  return layout.matrixOf(layout.count, rowOf, layout.size);
}

export function atPositions(layout: ElementPoints, shapes: Shapes, positions: ArrayLike<number>): Skyline {
  const modes = new Float64Array(layout.elements.reduce((most, { count }) => Math.max(most, count), 0));
  const rowOf = (row: number) => {
    const element = layout.elements[layout.indexAt(positions[row])];
    const s = (positions[row] - element.from) / element.length;
    return [element.coefficient, shapes(element, s, legendreValues(element.degree + 1, s, modes))] as const;
  };
  return layout.matrixOf(positions.length, rowOf, layout.size);
}

/** Minus the integral of v' F, plus v F on the boundary, given v and v' at the points. */
export function fluxTests(layout: ElementPoints, values: Skyline, slopes: Skyline): Skyline {
  const outward = layout.weights.map((_, point) => [0, -1, 1][layout.endOf(point) + 1]);
  return values.scaledRows(outward).plus(-1, slopes.scaledRows(layout.weights)).transposed();
}

/** Each hat takes the mean of the traces at its node, and the bubbles then match the moments up to degree p - 2. */
export function fitMatrix(layout: ElementPoints): Skyline {
  const nodeRow = (node: number): [number, Float64Array] => {
    const [below, above] = [layout.neighbour(node - 1), layout.neighbour(node)];
    if (!below || !above) return [below ? layout.count - 1 : 0, Float64Array.of(1)];
    const row = new Float64Array(below.count + above.count);
    addRun(row, 0, 1, 0.5, below.reference.traces[1], 0, below.count);
    addRun(row, below.count, 1, 0.5, above.reference.traces[0], 0, above.count);
    return [below.first, row];
  };
  const rows: (readonly [number, ArrayLike<number>])[] = layout.elements.flatMap(
    ({ first, count, degree, reference }, index) => {
      const hats = [nodeRow(index), nodeRow(index + 1)];
      const start = hats[0][0];
      const bubbles: Float64Array[] = [];
      // Mode m of the sum is bubble m less bubble m + 2, and the hats add their mean and half their difference.
      for (let k = 2; k <= degree; k++) {
        const row = k >= 4 ? bubbles[k - 4].slice() : new Float64Array(hats[1][0] + hats[1][1].length - start);
        for (let end = 0; end < 2 && k < 4; end++) {
          const [from, entries] = hats[end];
          addRun(row, from - start, 1, k === 3 && end === 0 ? -0.5 : 0.5, entries, 0, entries.length);
        }
        addRun(row, first - start, 1, -1, reference.analysis[k - 2], 0, count);
        bubbles.push(row);
      }
      return [hats[0], ...bubbles.map((row) => [start, row] as const)];
    },
  );
  if (!layout.isPeriodic) rows.push(nodeRow(layout.elements.length));
  return layout.matrixOf(layout.size, (row) => rows[row]);
}
