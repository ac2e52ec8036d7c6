// Products and transforms of lines that are too few to fill a batch; assembly/long-lines.ts has the methods.
import { dftPlan, ELEMENT, fastLength, fftPlan, placesOf, type Plan, toSymbol } from './fft-plans';
import type { KernelName } from './jobs';
import type { LineFilter, LineMap, Lines } from './lines';
import { runShared } from './threads';
import type { Vector, Workspace } from './workspace';

export function areLone(lines: Lines): boolean {
  return lines.count < 3 && lines.length > 16;
}

function bufferFor(workspace: Workspace, { bufferLength }: Plan, name: string): number {
  return workspace.shared(
    `${name} long line ${bufferLength}`,
    (shared) => shared.vector(ELEMENT * bufferLength).byteOffset,
  );
}

/** A kernel with its number of items. */
type Phase = readonly [name: KernelName, items: number];

function phasedMap(
  workspace: Workspace,
  lines: Lines,
  plan: Plan,
  table: Vector,
  fill: Phase,
  transform: (buffer: number) => void,
  empty: Phase,
  factor = 1,
): LineMap {
  const buffer = bufferFor(workspace, plan, 'first');
  const common = [plan.address, table.byteOffset, buffer, lines.length, 8 * lines.stride];
  const nanoseconds = 2 * lines.length;
  return (y, x, { scale = 1, weights, accumulate = false } = {}) => {
    for (let line = 0; line < lines.count; line++) {
      const start = 8 * lines.start(line);
      runShared(...fill, nanoseconds, [...common, x.byteOffset + start]);
      transform(buffer);
      runShared(...empty, nanoseconds, [
        ...common,
        y.byteOffset + start,
        factor * scale,
        weights ? weights.byteOffset + start : 0,
        Number(accumulate),
      ]);
    }
  };
}

export function foldedProduct(workspace: Workspace, lines: Lines, diagonal: (offset: number) => number): LineMap {
  const length = fastLength(Math.ceil(lines.length / 2));
  const plan = fftPlan(workspace, length);
  const roots = workspace.shared(`fold ${length}`, (shared) => {
    const table = shared.vector(ELEMENT * length);
    for (let at = 0; at < 2 * length; at++) {
      const [j, lane] = [at >> 1, at & 1];
      const angle = ((lane ? -0.75 : 0.25) * Math.PI * j) / length;
      table[ELEMENT * j + lane] = Math.cos(angle);
      table[ELEMENT * j + lane + 2] = Math.sin(angle);
    }
    return table;
  });
  const skew = (k: number) =>
    k < lines.length ? diagonal(k) : 4 * length - k < lines.length ? -diagonal(k - 4 * length) : 0;
  const column = workspace.vector(ELEMENT * length);
  for (let j = 0; j < length; j++) {
    const [a, b, c, d] = [skew(j), skew(j + length), skew(j + 2 * length), skew(j + 3 * length)];
    for (let lane = 0; lane < 2; lane++) {
      const root = lane ? -Math.SQRT1_2 : Math.SQRT1_2;
      const [re, im, at] = [a + root * (b - d), c + root * (b + d), ELEMENT * j + lane];
      column[at] = re * roots[at] - im * roots[at + 2];
      column[at + 2] = re * roots[at + 2] + im * roots[at];
    }
  }
  const symbol = toSymbol(plan, column);
  const butterflies = length / plan.firstRadix;
  const convolve = (buffer: number) =>
    void runShared('innerStages', plan.firstRadix, 12 * length, [plan.address, buffer, symbol]);
  return phasedMap(workspace, lines, plan, roots, ['foldLine', butterflies], convolve, ['unfoldLine', butterflies]);
}

/** `angles` holds cos and sin of pi j/N. */
export function longSineTransform(workspace: Workspace, lines: Lines, angles: Vector, factor: number): LineMap {
  const cells = lines.length + 1;
  const length = cells % 2 === 0 ? cells / 2 : cells;
  const plan = dftPlan(workspace, length);
  const isChirped = plan.bufferLength > length;
  const transform = (buffer: number) =>
    void (isChirped
      ? runShared('wholeDft', 1, 0, [plan.address, buffer])
      : runShared('innerStages', plan.firstRadix, 6 * length, [fftPlan(workspace, length).address, buffer, 0]));
  return phasedMap(
    workspace,
    lines,
    plan,
    angles,
    ['extendLine', length / plan.firstRadix],
    transform,
    ['emitSines', cells >> 1],
    factor,
  );
}

/** Undefined for a line that assembly/long-filter.ts does not serve. */
export function longSineFilter(workspace: Workspace, lines: Lines, angles: Vector): LineFilter | undefined {
  const length = (lines.length + 1) / 2;
  if (lines.count > 1 || lines.stride > 1 || !Number.isInteger(length)) return undefined;
  const [dft, start] = [dftPlan(workspace, length), 8 * lines.start(0)];
  if (dft.bufferLength > length) return undefined;
  const [plan, places, table] = [fftPlan(workspace, length), placesOf(length), workspace.vector(6 * length)];
  const words = new Uint32Array(table.buffer, table.byteOffset, 2 * table.length);
  for (let m = 0; m < length; m++) {
    const entry = 6 * places[m];
    words[2 * entry] = 2 * m;
    words[2 * entry + 1] = 8 * ELEMENT * places[(length - m) % length];
    for (let lane = 0; lane < 2; lane++) {
      table[entry + 2 + lane] = angles[4 * m + 2 * lane];
      table[entry + 4 + lane] = angles[4 * m + 2 * lane + 1];
    }
  }
  const [source, target] = ['first', 'second'].map((name) => bufferFor(workspace, plan, name));
  const [legs, butterflies] = [plan.firstRadix, length / plan.firstRadix];
  return (y, x, weights) => {
    runShared('extendLine', butterflies, 4 * length, [
      dft.address,
      angles.byteOffset,
      source,
      lines.length,
      8,
      x.byteOffset + start,
    ]);
    runShared('innerStages', legs, 6 * length, [plan.address, source, 0]);
    runShared('weightModes', legs, 8 * length, [
      plan.address,
      table.byteOffset,
      source,
      target,
      weights.byteOffset + start - 8,
    ]);
    runShared('emitLine', butterflies, 4 * length, [plan.address, angles.byteOffset, target, y.byteOffset + start - 8]);
  };
}
