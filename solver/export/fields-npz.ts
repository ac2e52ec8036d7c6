// NumPy's .npz: a zip archive of .npy files (format version 1.0).
import { Zip, ZipPassThrough } from 'fflate';
import { sumOf } from '../numerics/arrays';
import type { FieldValues } from '../results/frames';
import { RunFailure } from '../text/findings';
import type { Write } from './atomic-file';
import type { Recording } from './recording';

/** A zip archive without the 64-bit extension ends at 4 GB. */
const LARGEST_ARCHIVE = 4.2e9;

interface NumpyArray {
  readonly name: string;
  readonly type: '<f8' | '<c16' | '|b1';
  readonly shape: readonly number[];
  readonly chunks: Iterable<Float64Array | Uint8Array>;
}

/** A field is indexed [frame, z, y, x] on a grid and [frame, triangle, corner] on a mesh. */
export function writeFieldsNpz({ geometry, frames }: Recording, write: Write): void {
  const bytes =
    frames.length * sumOf([...frames[0].fields, ...frames[0].exact].map(({ re, im }) => re.byteLength * (im ? 2 : 1)));
  if (bytes > LARGEST_ARCHIVE)
    throw new RunFailure('An .npz file holds 4 GB at most. Keep fewer frames, with output: {frames: ...}.');

  const shape =
    geometry.kind === 'grid'
      ? geometry.axes.map(({ nodes }) => nodes.length).reverse()
      : [geometry.corners.length / 6, 3];
  const real = (name: string, values: Float64Array, own = [values.length]): NumpyArray => ({
    name,
    type: '<f8',
    shape: own,
    chunks: [values],
  });
  const series = (kind: 'fields' | 'exact', suffix: string) =>
    frames[0][kind].map(({ name, im }, k): NumpyArray => ({
      name: name + suffix,
      type: im ? '<c16' : '<f8',
      shape: [frames.length, ...shape],
      chunks: interleaved(frames.map((frame) => frame[kind][k])),
    }));
  const arrays: NumpyArray[] = [
    real(
      't',
      Float64Array.from(frames, ({ time }) => time),
    ),
    ...(geometry.kind === 'grid'
      ? geometry.axes.map(({ name, nodes }) => real(name, nodes))
      : [real('corners', geometry.corners, [...shape, 2])]),
    ...(geometry.kind === 'grid' && geometry.mask
      ? [{ name: 'inside', type: '|b1' as const, shape, chunks: [geometry.mask] }]
      : []),
    ...series('fields', ''),
    ...series('exact', '_exact'),
  ];

  const pending: Uint8Array[] = [];
  const archive = new Zip((error, chunk) => {
    if (error) throw error;
    pending.push(chunk);
  });
  const flush = () => pending.splice(0).forEach((chunk) => write(chunk));
  for (const array of arrays) {
    const file = new ZipPassThrough(`${array.name}.npy`);
    archive.add(file);
    file.push(header(array));
    for (const chunk of array.chunks) {
      file.push(new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength));
      flush();
    }
    file.push(new Uint8Array(), true);
  }
  archive.end();
  flush();
}

function* interleaved(fields: readonly FieldValues[]): Generator<Float64Array> {
  for (const { re, im } of fields)
    yield im ? Float64Array.from({ length: 2 * re.length }, (_, k) => (k % 2 ? im : re)[k >> 1]) : re;
}

function header({ type, shape }: NumpyArray): Uint8Array {
  const description = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.join(', ')},), }`;
  // Ten bytes come before the text, and the data start at a multiple of 64.
  const text = `${description.padEnd(64 * Math.ceil((description.length + 11) / 64) - 11)}\n`;
  return Buffer.concat([
    Buffer.from('\x93NUMPY\x01\x00', 'latin1'),
    Uint8Array.of(text.length & 0xff, text.length >> 8),
    Buffer.from(text),
  ]);
}
