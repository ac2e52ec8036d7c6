// A block is the kernel k(gap + H s + h t) of two elements, projected on their polynomials in s and in t and taken at
// their Gauss points. Both s and t run away from the gap, so a block serves the mirror image of its pair as well, and
// no distance is a difference of positions.
import type { KernelShape, LagKernel, Panel } from './lag-kernel';
import { addTriangle, lagMoments, MOMENT_STEP, reversedMoments } from './lag-squares';
import { gaussRule } from './legendre';
import { addCrossProduct, projectionOfMoments, projectionOfSamples } from './point-projections';

export interface BlockElement {
  readonly length: number;
  /** Of its Gauss points. */
  readonly count: number;
}

/** A mesh has thousands of blocks, and a new array costs more than the arithmetic of one. So these are shared. */
const scratch: Float64Array[][] = [[], [], []];
const [BLOCK, STRIP, SAMPLES] = [0, 1, 2];

function zeros(use: number, length: number): Float64Array {
  return (scratch[use][length] ??= new Float64Array(length)).fill(0);
}

export class KernelBlocks {
  /** The blocks one after another, each with a row for each point of its long element. */
  values = new Float64Array(0);
  size = 0;
  /** From r = 0: by length, and then by their number. */
  private readonly moments = new Map<number, Float64Array[]>();

  constructor(private readonly shape: KernelShape) {}

  /** Returns where the block starts in `values`. An element with itself has the gap -1. */
  add(long: BlockElement, short: BlockElement, gap: number): number {
    const block =
      gap > 0 ? sampledBlock(this.shape, long, short, gap, 0) : gap < 0 ? this.own(long) : this.touching(long, short);
    const start = this.size;
    if ((this.size += block.length) > this.values.length) {
      const old = this.values;
      (this.values = new Float64Array(2 * this.size)).set(old);
    }
    this.values.set(block, start);
    return start;
  }

  private momentsOf(length: number, count: number): Float64Array {
    if (!this.moments.has(length)) this.moments.set(length, []);
    return (this.moments.get(length)![Math.ceil(count / MOMENT_STEP)] ??= lagMoments(this.shape, 0, length, count));
  }

  /** Here s and t start from opposite ends, and the distance is s + t - 1. */
  private own({ length, count }: BlockElement): Float64Array {
    const modes = new Float64Array(count * count);
    addTriangle(modes, count, count, reversedMoments(this.momentsOf(length, 2 * count - 1)), true);
    return atGaussPoints(modes, count, count);
  }

  /** The square at the common node is two triangles, and the rest of the long element lies apart from the short one. */
  private touching(long: BlockElement, short: BlockElement): Float64Array {
    const [{ shape }, { length }] = [this, short];
    const count = long.count + short.count - 1;
    const modes = new Float64Array(long.count * short.count);
    addTriangle(modes, long.count, short.count, this.momentsOf(length, count), false);
    addTriangle(modes, long.count, short.count, reversedMoments(lagMoments(shape, length, length, count)), true);
    const square = atGaussPoints(modes, long.count, short.count);
    if (long.length === length) return square;
    const part = projectionOfSamples(long.count, long.count, 0, length / long.length);
    return addCrossProduct(sampledBlock(shape, long, short, 0, length), part, square, long.count);
  }
}

function atGaussPoints(modes: Float64Array, rows: number, columns: number): Float64Array {
  const half = addCrossProduct(zeros(STRIP, modes.length), modes, projectionOfMoments(rows), rows);
  return addCrossProduct(modes.fill(0), half, projectionOfMoments(columns), columns);
}

/** A Gauss rule must integrate the kernel times the element's polynomials. With `count` points it needs no projection. */
function pointsFor({ degree }: Panel, count: number): number {
  return Math.max(count, Math.ceil((degree + count - 1) / 2));
}

/** By tensor Gauss rules, for the part of the long element beyond the offset `from`. It holds until the next call. */
function sampledBlock(shape: KernelShape, long: BlockElement, short: BlockElement, gap: number, from: number) {
  const block = zeros(BLOCK, long.count * short.count);
  for (const down of shape.panels(gap, from, long.length)) {
    const rows = pointsFor(down, long.count);
    const isDirect = rows === long.count && down.length === long.length;
    const strip = isDirect ? block : zeros(STRIP, rows * short.count);
    for (const across of shape.panels(gap + down.start, 0, short.length)) {
      const columns = pointsFor(across, short.count);
      const nearest = gap + down.start + across.start;
      if (columns === short.count && across.length === short.length) {
        sample(strip, shape.kernel, nearest, down.length, rows, across.length, columns);
      } else {
        const samples = zeros(SAMPLES, columns * rows);
        sample(samples, shape.kernel, nearest, across.length, columns, down.length, rows);
        addCrossProduct(strip, samples, projectionOf(short, across, columns), columns);
      }
    }
    if (!isDirect) addCrossProduct(block, projectionOf(long, down, rows), strip, rows);
  }
  return block;
}

function projectionOf({ count, length }: BlockElement, panel: Panel, points: number): Float64Array {
  return projectionOfSamples(count, points, panel.start / length, panel.length / length);
}

function sample(
  target: Float64Array,
  kernel: LagKernel,
  nearest: number,
  height: number,
  rows: number,
  width: number,
  columns: number,
): void {
  const down = gaussRule(rows).nodes;
  const across = gaussRule(columns).nodes;
  for (let a = 0; a < rows; a++) {
    const r = nearest + height * down[a];
    for (let b = 0; b < columns; b++) target[a * columns + b] = kernel.value(r + width * across[b]);
  }
}
