import { csvLines } from '../results/table-formats';
import type { Write } from './atomic-file';
import { coordinatesOf, realArrays, type Recording } from './recording';

const LINES_PER_WRITE = 10_000;

/** One line for each time and each node of the domain. */
export function writeFieldsCsv({ geometry, frames }: Recording, write: Write): void {
  const coordinates = coordinatesOf(geometry);
  const mask = geometry.kind === 'grid' ? geometry.mask : undefined;
  write(csvLines([['t', ...coordinates.names, ...realArrays(frames[0]).map(({ name }) => name)]]));
  for (const frame of frames) {
    const arrays = realArrays(frame).map(({ values }) => values);
    const lines: string[] = [];
    for (let index = 0; index < arrays[0].length; index++) {
      if (mask && !mask[index]) continue;
      lines.push(`${[frame.time, ...coordinates.at(index), ...arrays.map((values) => values[index])].join()}\n`);
      if (lines.length === LINES_PER_WRITE) write(lines.splice(0).join(''));
    }
    write(lines.join(''));
  }
}
