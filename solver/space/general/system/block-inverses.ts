// One small complex matrix for each mode, which couples the unknowns of that mode.
import { RunFailure } from '../../../text/findings';
import { type Complexes, multiplyBy } from '../axis';

/** Leaving out an equation that has no pivot would look like convergence. */
export function singularSystem(): RunFailure {
  return new RunFailure('The linearized equations are singular here: some unknown has no effect on any of them.');
}

export class BlockInverses {
  /** Entry (row, column) of every mode's matrix starts at (row * size + column) * modes. */
  readonly entries: Complexes;
  private readonly column: Complexes;
  /** The number of pivots of each mode that lacks some. */
  private readonly ranks = new Map<number, number>();

  constructor(
    private readonly size: number,
    private readonly modes: number,
  ) {
    this.entries = { re: new Float64Array(size * size * modes), im: new Float64Array(size * size * modes) };
    this.column = { re: new Float64Array(size), im: new Float64Array(size) };
  }

  /** In place, by Gauss-Jordan elimination. An unknown without a pivot, such as a mode off the box, comes out zero. */
  invert(): void {
    const { size, modes } = this;
    const { re, im } = this.entries;
    if (size === 1) return this.invertNumbers();
    const exchanges = new Int32Array(size);
    const swap = (first: number, second: number, stride: number) => {
      for (let k = 0, a = first, b = second; k < size && first !== second; k++, a += stride, b += stride) {
        [re[a], re[b], im[a], im[b]] = [re[b], re[a], im[b], im[a]];
      }
    };
    for (let mode = 0; mode < modes; mode++) {
      for (let k = 0; k < size; k++) {
        let best = k;
        let largest = -1;
        for (let row = k; row < size; row++) {
          const at = (row * size + k) * modes + mode;
          const own = Math.abs(re[at]) + Math.abs(im[at]);
          if (own > largest) {
            best = row;
            largest = own;
          }
        }
        exchanges[k] = best;
        if (best !== k) swap(k * size * modes + mode, best * size * modes + mode, modes);
        if (!(largest > 0)) this.ranks.set(mode, (this.ranks.get(mode) ?? size) - 1);
        this.eliminate(mode, k, largest);
      }
      for (let k = size - 1; k >= 0; k--)
        if (exchanges[k] !== k) swap(k * modes + mode, exchanges[k] * modes + mode, size * modes);
    }
  }

  /** In place, on arrays that hold the modes of unknown after unknown. */
  multiply(xRe: Float64Array, xIm: Float64Array): void {
    const { size, modes, column } = this;
    const { re, im } = this.entries;
    for (const [mode, rank] of this.ranks) {
      let given = 0;
      for (let at = mode; at < xRe.length; at += modes) given += Number(xRe[at] !== 0 || xIm[at] !== 0);
      if (given > rank) throw singularSystem();
    }
    if (size === 1) return multiplyBy({ re: xRe, im: xIm }, this.entries);
    for (let mode = 0; mode < modes; mode++) {
      for (let k = 0; k < size; k++) {
        column.re[k] = xRe[k * modes + mode];
        column.im[k] = xIm[k * modes + mode];
      }
      for (let row = 0, at = mode; row < size; row++) {
        let sumRe = 0;
        let sumIm = 0;
        for (let k = 0; k < size; k++, at += modes) {
          sumRe += re[at] * column.re[k] - im[at] * column.im[k];
          sumIm += re[at] * column.im[k] + im[at] * column.re[k];
        }
        xRe[row * modes + mode] = sumRe;
        xIm[row * modes + mode] = sumIm;
      }
    }
  }

  /** With one unknown, the loops over rows and columns would take most of the time. */
  private invertNumbers(): void {
    const { re, im } = this.entries;
    for (let mode = 0; mode < re.length; mode++) {
      const size = Math.abs(re[mode]) + Math.abs(im[mode]);
      if (!(size > 0)) this.ranks.set(mode, 0);
      const a = re[mode] / size;
      const b = im[mode] / size;
      re[mode] = size > 0 ? a / (a * a + b * b) / size : 0;
      im[mode] = size > 0 ? -b / (a * a + b * b) / size : 0;
    }
  }

  private eliminate(mode: number, k: number, pivotSize: number): void {
    const { size, modes } = this;
    const { re, im } = this.entries;
    const pivotRow = k * size * modes + mode;
    const a = re[pivotRow + k * modes] / pivotSize;
    const b = im[pivotRow + k * modes] / pivotSize;
    const inverseRe = pivotSize > 0 ? a / (a * a + b * b) / pivotSize : 0;
    const inverseIm = pivotSize > 0 ? -b / (a * a + b * b) / pivotSize : 0;
    re[pivotRow + k * modes] = 1;
    im[pivotRow + k * modes] = 0;
    for (let j = 0, at = pivotRow; j < size; j++, at += modes) {
      const real = re[at];
      re[at] = real * inverseRe - im[at] * inverseIm;
      im[at] = real * inverseIm + im[at] * inverseRe;
    }
    for (let row = 0; row < size; row++) {
      if (row === k) continue;
      const start = row * size * modes + mode;
      const factorRe = re[start + k * modes];
      const factorIm = im[start + k * modes];
      re[start + k * modes] = im[start + k * modes] = 0;
      for (let j = 0; j < size * modes; j += modes) {
        re[start + j] -= factorRe * re[pivotRow + j] - factorIm * im[pivotRow + j];
        im[start + j] -= factorRe * im[pivotRow + j] + factorIm * re[pivotRow + j];
      }
    }
  }
}
