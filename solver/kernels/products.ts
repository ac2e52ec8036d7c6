// Matrix products along lines. Each builder picks the cheapest kernel for the size and structure it is given.
import { tabulate } from '../numerics/arrays';
import { ELEMENT, fastLength, fftPlan, toSymbol } from './fft-plans';
import { areLone, type LineMap, lineMap, type Lines } from './lines';
import type { Workspace } from './workspace';

const WIDEST_BAND = 4;
const LONGEST_DENSE = 24;

/** `diagonal(k)` is the entry at row - column = k. */
export function toeplitzProduct(workspace: Workspace, lines: Lines, diagonal: (offset: number) => number): LineMap {
  let reach = lines.length - 1;
  while (reach > 0 && diagonal(reach) === 0 && diagonal(-reach) === 0) reach--;
  if (reach <= WIDEST_BAND) {
    const band = workspace.copyOf(tabulate(2 * reach + 1, (k) => diagonal(reach - k)));
    return lineMap(
      workspace,
      'bandedLines',
      lines,
      workspace.words([reach, band.byteOffset]),
      lines.length + 2 * reach,
    );
  }
  if (lines.length <= LONGEST_DENSE) return denseProduct(workspace, lines, (row, column) => diagonal(row - column));
  return (areLone(lines) ? foldedProduct : circulantProduct)(workspace, lines, diagonal);
}

export function denseProduct(
  workspace: Workspace,
  lines: Lines,
  entry: (row: number, column: number) => number,
): LineMap {
  const { length } = lines;
  const packed = workspace.vector(4 * Math.ceil(length / 4) * length);
  for (let row = 0; row < length; row++) {
    const start = (row & ~3) * length + (row & 3);
    for (let column = 0; column < length; column++) packed[start + 4 * column] = entry(row, column);
  }
  return lineMap(workspace, 'denseLines', lines, packed.byteOffset, 2 * length + 4);
}

function circulantProduct(workspace: Workspace, lines: Lines, diagonal: (offset: number) => number): LineMap {
  const length = fastLength(2 * lines.length - 1);
  const plan = fftPlan(workspace, length);
  const column = workspace.vector(ELEMENT * length);
  for (let offset = 1 - lines.length; offset < lines.length; offset++) {
    const at = ELEMENT * ((offset + length) % length);
    column[at] = column[at + 1] = diagonal(offset);
  }
  return lineMap(workspace, 'toeplitzLines', lines, workspace.words([plan.address, toSymbol(plan, column)]), length);
}

/** See toeplitzLongLine in assembly/products.ts. */
function foldedProduct(workspace: Workspace, lines: Lines, diagonal: (offset: number) => number): LineMap {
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
  const matrix = workspace.words([plan.address, toSymbol(plan, column), roots.byteOffset]);
  return lineMap(workspace, 'toeplitzLongLine', lines, matrix, length);
}
