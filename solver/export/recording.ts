import { unflatten } from '../numerics/box';
import type { Frame, Geometry } from '../results/frames';

/** The frames of one run, at full resolution. */
export interface Recording {
  readonly geometry: Geometry;
  readonly frames: readonly Frame[];
}

export interface NamedValues {
  readonly name: string;
  readonly values: Float64Array;
}

/** The real arrays of a frame: `u`, or `u_re` and `u_im`, then `u_exact` likewise. */
export function realArrays({ fields, exact }: Frame): NamedValues[] {
  return [...fields, ...exact.map((field) => ({ ...field, name: `${field.name}_exact` }))].flatMap(
    ({ name, re, im }) =>
      im
        ? [
            { name: `${name}_re`, values: re },
            { name: `${name}_im`, values: im },
          ]
        : [{ name, values: re }],
  );
}

/** The names of the coordinates, and their values at an index of a frame. */
export function coordinatesOf(geometry: Geometry): { names: string[]; at(index: number): number[] } {
  if (geometry.kind === 'mesh')
    return { names: ['x', 'y'], at: (index) => [...geometry.corners.subarray(2 * index, 2 * index + 2)] };
  const shape = geometry.axes.map(({ nodes }) => nodes.length);
  return {
    names: geometry.axes.map(({ name }) => name),
    at(index) {
      const position = unflatten(shape, index);
      return geometry.axes.map(({ nodes }, axis) => nodes[position[axis]]);
    },
  };
}
