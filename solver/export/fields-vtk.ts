// The legacy VTK format, in binary, which is big-endian.
import { tabulate } from '../numerics/arrays';
import type { Geometry } from '../results/frames';
import type { Write } from './atomic-file';
import { realArrays, type Recording } from './recording';

const TRIANGLE = 5;

/** The format holds one instant, so this is the last frame. */
export function writeFieldsVtk({ geometry, frames }: Recording, write: Write): void {
  const frame = frames[frames.length - 1];
  const section = (heading: string, values: Float64Array | Int32Array) => {
    const bytes = Buffer.from(values.slice().buffer);
    write(`${heading}\n`);
    write(values instanceof Int32Array ? bytes.swap32() : bytes.swap64());
    write('\n');
  };
  write(
    `# vtk DataFile Version 3.0\nFracPDE\nBINARY\nDATASET ${geometry.kind === 'grid' ? 'RECTILINEAR_GRID' : 'UNSTRUCTURED_GRID'}\n`,
  );
  section('FIELD FieldData 1\nTimeValue 1 1 double', Float64Array.of(frame.time));
  writeGeometry(geometry, section, write);

  const mask =
    geometry.kind === 'grid' && geometry.mask ? [{ name: 'inside', values: Float64Array.from(geometry.mask) }] : [];
  const [first, ...others] = [...realArrays(frame), ...mask];
  const { length } = first.values;
  // Readers take only the first SCALARS unless told otherwise, but every array of a FIELD.
  section(
    `POINT_DATA ${length}\nSCALARS ${encodeURIComponent(first.name)} double 1\nLOOKUP_TABLE default`,
    first.values,
  );
  if (others.length > 0) write(`FIELD FieldData ${others.length}\n`);
  for (const { name, values } of others) section(`${encodeURIComponent(name)} 1 ${length} double`, values);
}

function writeGeometry(
  geometry: Geometry,
  section: (heading: string, values: Float64Array | Int32Array) => void,
  write: Write,
): void {
  if (geometry.kind === 'grid') {
    const axes = [0, 1, 2].map((axis) => geometry.axes[axis]?.nodes ?? Float64Array.of(0));
    write(`DIMENSIONS ${axes.map(({ length }) => length).join(' ')}\n`);
    axes.forEach((nodes, axis) => section(`${'XYZ'[axis]}_COORDINATES ${nodes.length} double`, nodes));
    return;
  }
  const { corners } = geometry;
  const triangles = corners.length / 6;
  section(
    `POINTS ${3 * triangles} double`,
    tabulate(9 * triangles, (k) => (k % 3 === 2 ? 0 : corners[2 * Math.floor(k / 3) + (k % 3)])),
  );
  section(
    `CELLS ${triangles} ${4 * triangles}`,
    Int32Array.from({ length: 4 * triangles }, (_, k) => (k % 4 === 0 ? 3 : k - 1 - (k >> 2))),
  );
  section(`CELL_TYPES ${triangles}`, new Int32Array(triangles).fill(TRIANGLE));
}
