// LU factors of banded and full matrices, real or complex; assembly/band.ts and assembly/lu.ts describe the tables.
import { scratchFor } from './lines';
import { addPlaced, type PlacedRuns, placedRuns } from './placed-runs';
import { elementLength, runKernel } from './runtime';
import { runShared, type Scratch } from './threads';
import type { Vector, Workspace } from './workspace';

/** Where a square matrix may have entries. Each table includes the diagonal. */
export interface Envelope {
  /** The first column of each row. */
  readonly firsts: Int32Array;
  /** The rows up to i end before column rights[i]. */
  readonly rights: Int32Array;
  /** The columns up to j end before row bottoms[j]. */
  readonly bottoms: Int32Array;
}

export interface BandFactors {
  readonly isSingular: boolean;
  /** Solves in place in `side`. */
  solve(): void;
}

/** The kernel updates tiles of this many rows and one element's columns, so it runs over the end of a matrix by less than that. */
const TILE_ROWS = 4;
const NANOSECONDS_PER_FLOP = 0.04;

/** A panel's own work is slow and grows with its height, while the product below it gains from height. */
function panelFor(halfWidth: number): number {
  return halfWidth < 24 ? 1 : Math.max(elementLength(), halfWidth < 250 ? 8 : halfWidth < 800 ? 16 : 32);
}

export class BandLu {
  /** The right side and then the solution: real parts, followed by imaginary parts. */
  readonly side: Vector;
  private readonly size: number;
  private readonly panel: number;
  /** Entry (i, j) is number origin + i rowStep + j of a plane. */
  private readonly origin: number;
  private readonly rowStep: number;
  private readonly planeLength: number;
  private readonly band: number;
  private readonly packed: number = 0;
  private readonly scratch?: Scratch;

  constructor(
    private readonly workspace: Workspace,
    private readonly envelope: Envelope,
  ) {
    const { firsts, rights, bottoms } = envelope;
    const size = (this.size = firsts.length);
    let below = 0;
    let above = 0;
    for (let k = 0; k < size; k++) {
      below = Math.max(below, bottoms[k] - k - 1);
      above = Math.max(above, rights[k] - k - 1);
    }
    const panel = (this.panel = panelFor(Math.min(below, above)));
    const tile = elementLength();
    const margin = panel > 1 ? panel + tile : 0;
    const padded = tile * Math.ceil(size / tile);
    // Exchanging columns widens the lower band by the upper.
    const left = below + above + margin;
    const width = left + above + margin + 1;
    this.origin = width < padded ? left : 0;
    // Rows a power of two apart would compete for the same places in the cache.
    this.rowStep = width < padded ? width : padded + (padded % 64 === 0 ? tile : 0);
    this.planeLength = (width < padded ? width + 1 : this.rowStep) * padded;
    this.side = workspace.vector(2 * size);
    const tables = [firsts, rights, bottoms].map((table) => workspace.words(table));
    this.band = workspace.words([size, 8 * this.rowStep, panel, ...tables]);
    if (panel === 1) return;
    this.packed = workspace.vector(2 * panel * (above + tile)).byteOffset;
    this.scratch = scratchFor(workspace, 3 * panel);
  }

  /** `runs` holds five numbers for each run of values: its start in them, count, row, first column and column step. */
  place(values: Float64Array, runs: readonly number[]): PlacedRuns {
    const places: number[] = [];
    for (let k = 0; k < runs.length; k += 5)
      places.push(runs[k], runs[k + 1], runs[k + 2] * this.rowStep + runs[k + 3], runs[k + 4]);
    return placedRuns(this.workspace, values, places);
  }

  /** Factorizes the sum of the terms times (re + i im). The factors belong to `scope`. */
  factorize(
    scope: Workspace,
    terms: readonly PlacedRuns[],
    re: ArrayLike<number>,
    im?: ArrayLike<number>,
  ): BandFactors {
    const { size, panel, band, planeLength, packed } = this;
    const planes = (im ? 2 : 1) * planeLength;
    const store = scope.vector(planes + 4 * size);
    const matrix = store.byteOffset + 8 * this.origin;
    const apart = im ? 8 * planeLength : 0;
    const scales = store.byteOffset + 8 * planes;
    const steps = scales + 16 * size;
    const side = this.side.byteOffset;
    for (let k = 0; k < terms.length; k++) {
      addPlaced(matrix, re[k], terms[k]);
      if (im) addPlaced(matrix + apart, im[k], terms[k]);
    }
    runKernel('equilibrate', 1, side, band, matrix, apart, scales);

    let missing = 0;
    for (let first = 0, end: number; first < size; first = end) {
      end = panel > 1 ? Math.min(size, first + panel) : size;
      missing += runKernel('eliminate', end - first, packed, band, matrix, apart, steps, first);
      if (end === size) break;
      const rows = new Uint32Array(store.buffer, steps + 12 * (end - 1), 2)[1] - end;
      const flops = (im ? 8 : 2) * panel * rows * (this.envelope.rights[end - 1] - end);
      const args = [band, matrix, apart, steps, first, packed];
      runShared('updateBelow', Math.ceil(rows / TILE_ROWS), NANOSECONDS_PER_FLOP * flops, args, this.scratch);
    }
    return {
      isSingular: missing > 0,
      solve: () => {
        if (size > 0) runKernel('substitute', 1, side, band, matrix, apart, steps, scales);
      },
    };
  }
}
