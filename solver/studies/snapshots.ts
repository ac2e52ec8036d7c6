import { unflatten } from '../numerics/box';
import type { Problem } from '../problem/problem';
import type { Norms } from '../results/common';
import { differenceNorms } from './point-sums';
import type { Snapshot } from './simulate';

/** The norms of coarse minus fine at the points of the coarse solution. */
export function snapshotDifference(problem: Problem, coarse: Snapshot, fine: Snapshot): Norms {
  const { lattice, count, mask } = coarse.points;
  const references = coarse.values.map(() => new Float64Array(count));
  for (let point = 0; point < count; point++) {
    if (mask && !mask[point]) continue;
    const position = unflatten(lattice.shape, point);
    const values = fine.valuesAt(
      lattice.coordinates.map((coordinate) => coordinate.values[position[coordinate.dimension]]),
    );
    values.forEach((value, component) => (references[component][point] = value));
  }
  const pairOf = (component: number) => ({ computed: coarse.values[component], reference: references[component] });
  return differenceNorms(
    coarse.points,
    problem.fields.map(({ components }) => components.map(pairOf)),
  );
}
