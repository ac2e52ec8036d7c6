// The local matrices between values at the quadrature points of elements.
import type { Expression } from '../../formula/expression';
import type { Skyline } from '../../linear/skyline/skyline';
import type { Axis } from '../../problem/problem';
import { OffsetKernel } from '../general/offset-kernel';
import type { ElementPoints, PlacedElement } from './element-points';
import { gaussRule, legendreValues } from './legendre';
import { interpolationWeights } from './reference-element';

/**
 * The derivative of each polynomial, and of the jumps to the mean at its ends (Bassi and Rebay's lifting). It sums by
 * parts exactly. On the boundary the end point gives the value to jump to.
 */
export function derivativeMatrix(layout: ElementPoints): Skyline {
  const inside = layout.matrixOf(layout.count, (point) => {
    if (layout.endOf(point) >= 0) return [0, []];
    const index = layout.elementOf[point];
    const { first, count, reference, length } = layout.elements[index];
    const neighbours = [layout.neighbour(index - 1), layout.neighbour(index + 1)];
    const start = neighbours[0]?.first ?? first - 1;
    const row = new Float64Array(first - start + count + (neighbours[1]?.count ?? 1));
    const q = point - first;
    for (let j = 0; j < count; j++) row[first - start + j] = reference.slopes[q][j] / length;
    neighbours.forEach((other, end) => {
      const lift = ((2 * end - 1) * reference.traces[end][q]) / layout.weights[point] / (other ? 2 : 1);
      for (let j = 0; j < count; j++) row[first - start + j] -= lift * reference.traces[end][j];
      if (!other) row[end * (row.length - 1)] += lift;
      else other.reference.traces[1 - end].forEach((trace, j) => (row[other.first - start + j] += lift * trace));
    });
    return [start, row];
  });
  return layout.withTraces(inside);
}

/** The projection on each element's highest mode. */
export function finestMatrix(layout: ElementPoints): Skyline {
  const rows: Float64Array[][] = [];
  return layout.matrixOf(layout.count, (point) => {
    if (layout.endOf(point) >= 0) return [0, []];
    const { first, degree, reference } = layout.at(point);
    rows[degree] ??= reference.modes.map((modes) => reference.analysis[degree].map((weight) => weight * modes[degree]));
    return [first, rows[degree][point - first]];
  });
}

/** The convolution with a kernel, at each point. */
export function offsetMatrix(layout: ElementPoints, formula: Expression, { name, min, max }: Axis): Skyline {
  const kernel = new OffsetKernel(formula, name, max - min);
  const nodes = [min, ...layout.elements.map(({ to }) => to)];
  return layout.matrixOf(layout.count, (point) => {
    const position = layout.points[point];
    const { offsets, weights } = kernel.rule(nodes.map((node) => position - node).reverse());
    const [moments, row] = [new Float64Array(layout.count), new Float64Array(layout.count)];
    offsets.forEach((offset, k) => {
      if (weights[k] === 0) return;
      const { from, length, first, count } = layout.elements[layout.indexAt(position - offset)];
      const modes = legendreValues(count, (position - offset - from) / length);
      for (let mode = 0; mode < count; mode++) moments[first + mode] += weights[k] * modes[mode];
    });
    for (const { first, count, reference } of layout.elements) {
      for (let mode = 0; mode < count; mode++)
        for (let q = 0; q < count; q++) row[first + q] += moments[first + mode] * reference.analysis[mode][q];
    }
    return [0, row];
  });
}

/** Below this degree the last mode but one is a slope or a curvature, and no sign of an error. */
const TWO_TAILS_FROM = 4;

/** Two rows for each element, because a function that is even or odd on it has only every other mode. */
export function tailMatrix(layout: ElementPoints, degreeOf = (element: PlacedElement) => element.degree): Skyline {
  return layout.matrixOf(2 * layout.elements.length, (row) => {
    const element = layout.elements[row >> 1];
    const [{ first, reference }, degree] = [element, degreeOf(element)];
    return [first, reference.analysis[degree >= TWO_TAILS_FROM ? degree - (row % 2) : degree]];
  });
}

/** The orthogonal projection of the old polynomials on the new elements, which is exact where the mesh got finer. */
export function transferMatrix(layout: ElementPoints, earlier: ElementPoints): Skyline {
  const blocks = layout.elements.map((element) => transferBlock(element, earlier));
  return layout.matrixOf(
    layout.count,
    (point) => {
      const end = layout.endOf(point);
      if (end >= 0) return [end * (earlier.count - 1), [1]];
      return blocks[layout.elementOf[point]](point - layout.at(point).first);
    },
    earlier.count,
  );
}

function transferBlock(element: PlacedElement, earlier: ElementPoints): (q: number) => [number, ArrayLike<number>] {
  const { from, to, length, count, reference } = element;
  const olds: PlacedElement[] = [];
  for (let k = earlier.indexAt(from); earlier.elements[k]?.from < to; k++) olds.push(earlier.elements[k]);
  const [{ first }] = olds;
  if (olds.length === 1 && olds[0].length === length && olds[0].count === count) return (q) => [first + q, [1]];
  if (olds.length === 1 && olds[0].count <= count) {
    const [old] = olds;
    return (q) => [
      first,
      interpolationWeights(old.reference, (from - old.from + length * reference.nodes[q]) / old.length),
    ];
  }
  const width = olds.reduce((sum, old) => sum + old.count, 0);
  const moments = Array.from({ length: count }, () => new Float64Array(width));
  for (const old of olds) {
    const [start, end] = [Math.max(from, old.from), Math.min(to, old.to)];
    const rule = gaussRule(Math.max(count, old.count));
    rule.nodes.forEach((s, j) => {
      const modes = legendreValues(count, (start - from + (end - start) * s) / length);
      const values = interpolationWeights(old.reference, (start - old.from + (end - start) * s) / old.length);
      for (let k = 0; k < count; k++) {
        const factor = ((2 * k + 1) * rule.weights[j] * (end - start) * modes[k]) / length;
        for (let i = 0; i < old.count; i++) moments[k][old.first - first + i] += factor * values[i];
      }
    });
  }
  return (q) => {
    const row = new Float64Array(width);
    for (let k = 0; k < count; k++) for (let i = 0; i < width; i++) row[i] += reference.modes[q][k] * moments[k][i];
    return [first, row];
  };
}
