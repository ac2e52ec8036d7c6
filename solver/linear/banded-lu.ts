// Gaussian elimination with partial pivoting that stores and visits only the band; a dense matrix is a wide band.
import { runKernel } from '../kernels/runtime';
import type { Vector, Workspace } from '../kernels/workspace';
import { RunFailure } from '../text/findings';
import type { EntryVisitor } from './operator';

/** Shorter runs are faster in JavaScript than through a kernel call. */
const KERNEL_LENGTH = 24;
/** Rows are scaled to a largest entry of 1, so a smaller pivot is rounding. */
const SINGULAR = 1e-13;

export class BandedLu {
  /** The rows, then the right side. Entry (i, j) is at rowOrigin[i] + j. */
  private readonly store: Vector;
  private readonly rowOrigin: Float64Array;
  /** The last column of each row that is not zero. */
  private readonly rowEnd: Int32Array;
  private readonly rowScale: Float64Array;
  private readonly pivots: Int32Array;
  private readonly lower: number;
  private readonly sideOrigin: number;

  /** `forEachEntry` is called twice: to find the band, and to fill it. */
  constructor(
    workspace: Workspace,
    private readonly size: number,
    forEachEntry: (visit: EntryVisitor) => void,
    checkpoint: () => void,
  ) {
    let [lower, upper] = [0, 0];
    this.rowEnd = new Int32Array(size);
    forEachEntry((row, column) => {
      lower = Math.max(lower, row - column);
      upper = Math.max(upper, column - row);
      this.rowEnd[row] = Math.max(this.rowEnd[row], column);
    });
    this.lower = lower;
    this.rowOrigin = new Float64Array(size);
    let total = 0;
    for (let row = 0; row < size; row++) {
      // Swapping rows widens the upper band by the lower.
      const [first, last] = [Math.max(0, row - lower), Math.min(size - 1, row + upper + lower)];
      this.rowOrigin[row] = total - first;
      total += last - first + 1;
    }
    this.sideOrigin = total;
    this.store = workspace.vector(total + size);
    forEachEntry((row, column, value) => (this.store[this.rowOrigin[row] + column] += value));
    this.rowScale = this.rowOrigin.map((origin, row) =>
      scaleToOne(this.store.subarray(origin + Math.max(0, row - lower), origin + this.rowEnd[row] + 1)),
    );
    this.pivots = new Int32Array(size);
    this.factor(checkpoint);
  }

  /** The right side before `solve`, and the solution after it. */
  get side(): Float64Array {
    return this.store.subarray(this.sideOrigin);
  }

  solve(): void {
    const { store, size, rowOrigin, sideOrigin, side, pivots, lower } = this;
    for (let row = 0; row < size; row++) side[row] *= this.rowScale[row];
    for (let k = 0; k < size; k++) {
      const value = side[pivots[k]];
      side[pivots[k]] = side[k];
      side[k] = value;
      for (let row = Math.min(size - 1, k + lower); row > k; row--) side[row] -= store[rowOrigin[row] + k] * value;
    }
    for (let k = size - 1; k >= 0; k--) {
      side[k] =
        (side[k] - this.dot(rowOrigin[k] + k + 1, sideOrigin + k + 1, this.rowEnd[k] - k)) / store[rowOrigin[k] + k];
    }
  }

  private factor(checkpoint: () => void): void {
    const { store, size, rowOrigin, rowEnd } = this;
    for (let k = 0; k < size; k++) {
      if (k % 16 === 0) checkpoint();
      const lastRow = Math.min(size - 1, k + this.lower);
      let best = k;
      for (let row = k + 1; row <= lastRow; row++) {
        if (Math.abs(store[rowOrigin[row] + k]) > Math.abs(store[rowOrigin[best] + k])) best = row;
      }
      this.swapRows(k, best);
      const pivot = store[rowOrigin[k] + k];
      if (!(Math.abs(pivot) > SINGULAR))
        throw new RunFailure('The linear system is singular, so the problem has no unique solution on this grid.');
      for (let row = k + 1; row <= lastRow; row++) {
        const multiplier = (store[rowOrigin[row] + k] /= pivot);
        if (multiplier === 0) continue;
        this.addScaled(rowOrigin[row] + k + 1, -multiplier, rowOrigin[k] + k + 1, rowEnd[k] - k);
        rowEnd[row] = Math.max(rowEnd[row], rowEnd[k]);
      }
    }
  }

  /** The multipliers left of column k stay in place; `solve` swaps in the same order. */
  private swapRows(k: number, other: number): void {
    const { store, rowOrigin, rowEnd } = this;
    this.pivots[k] = other;
    if (other === k) return;
    for (let column = Math.max(rowEnd[k], rowEnd[other]); column >= k; column--) {
      const value = store[rowOrigin[k] + column];
      store[rowOrigin[k] + column] = store[rowOrigin[other] + column];
      store[rowOrigin[other] + column] = value;
    }
    [rowEnd[k], rowEnd[other]] = [rowEnd[other], rowEnd[k]];
  }

  private addScaled(target: number, scale: number, source: number, length: number): void {
    const { store } = this;
    if (length >= KERNEL_LENGTH)
      runKernel('combine', length, 0, scale, store.byteOffset + 8 * source, 1, store.byteOffset + 8 * target);
    else for (let j = 0; j < length; j++) store[target + j] += scale * store[source + j];
  }

  private dot(first: number, second: number, length: number): number {
    const { store } = this;
    if (length >= KERNEL_LENGTH)
      return runKernel('dot', length, 0, store.byteOffset + 8 * first, store.byteOffset + 8 * second);
    let sum = 0;
    for (let j = 0; j < length; j++) sum += store[first + j] * store[second + j];
    return sum;
  }
}

function scaleToOne(row: Float64Array): number {
  const scale = 1 / (row.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0) || 1);
  for (let j = 0; j < row.length; j++) row[j] *= scale;
  return scale;
}
