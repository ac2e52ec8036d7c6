// How fast a solution's Fourier amplitudes fall, which shows whether the grid resolves it.
import FFT from 'fft.js';
import { productOf } from '../numerics/arrays';
import type { FourierSpectrum } from '../results/display';
import type { FieldValues, Frame, Geometry } from '../results/frames';

const MOST_LINES = 48;
const MOST_BANDS = 256;

/** Along each evenly spaced axis, from the frame at full resolution. */
export function fourierSpectra({ fields }: Frame, geometry: Geometry): FourierSpectrum[] {
  if (geometry.kind !== 'grid') return [];
  const shape = geometry.axes.map(({ nodes }) => nodes.length);
  return geometry.axes.flatMap(({ name, nodes }, axis) => {
    const middle = nodes.length >> 1;
    const isEven = Math.abs((nodes[middle] - nodes[middle - 1]) / (nodes[1] - nodes[0]) - 1) < 1e-6;
    return isEven
      ? fields.map((field) => ({ field: field.name, axis: name, amplitudes: amplitudesAlong(field, shape, axis) }))
      : [];
  });
}

/** The largest amplitude in each band, over a sample of lines. A Hann window keeps the ends from leaking into every band. */
function amplitudesAlong({ re, im }: FieldValues, shape: readonly number[], axis: number): number[] {
  const [cells, stride] = [shape[axis] - 1, productOf(shape.slice(0, axis))];
  const size = 2 ** Math.ceil(Math.log2(cells));
  const fft = new FFT(size);
  const [line, spectrum] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  const bands = new Array<number>(Math.min(size / 2, MOST_BANDS) + 1).fill(0);
  const lines = re.length / shape[axis];
  for (let sample = 0, samples = Math.min(lines, MOST_LINES); sample < samples; sample++) {
    const index = Math.floor(((sample + 0.5) * lines) / samples);
    const start = Math.floor(index / stride) * stride * shape[axis] + (index % stride);
    for (let j = 0; j < cells; j++) {
      const window = Math.sin((Math.PI * j) / cells) ** 2;
      line[2 * j] = window * re[start + j * stride];
      line[2 * j + 1] = im ? window * im[start + j * stride] : 0;
    }
    fft.transform(spectrum, line);
    for (let k = 0; k < size; k++) {
      const band = Math.round((2 * Math.min(k, size - k) * (bands.length - 1)) / size);
      bands[band] = Math.max(bands[band], Math.hypot(spectrum[2 * k], spectrum[2 * k + 1]));
    }
  }
  const largest = Math.max(...bands) || 1;
  return bands.map((amplitude) => amplitude / largest);
}
