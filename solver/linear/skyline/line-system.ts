// Direct solves with a combination of skyline matrices that couple several fields along one line.
import { BandLu, type Envelope } from '../../kernels/band-lu';
import type { PlacedRuns } from '../../kernels/placed-runs';
import type { Workspace } from '../../kernels/workspace';
import { Skyline } from './skyline';

export interface LineTerm {
  /** The field whose equations the matrix adds to. */
  readonly row: number;
  /** The field that it acts on. */
  readonly column: number;
  readonly matrix: Skyline;
  /** 0 for the rows of the matrix that are left out. */
  readonly kept?: Uint8Array;
}

export interface LineFactors {
  /** A pivot was zero or not finite. Its unknown is set to zero. */
  readonly isSingular: boolean;
  /** In place, field after field. Complex factors need `im`; real ones solve for both parts. */
  solve(re: Float64Array, im?: Float64Array): void;
}

/** The unknowns in one order. The fields of a node are neighbours, which keeps the band narrow. */
interface Ordering {
  /** The place of each unknown, field after field. */
  readonly places: Int32Array;
  /** For each term, its runs as `BandLu.place` takes them. */
  readonly runs: readonly number[][];
  readonly envelope: Envelope;
  readonly factorizationFlops: number;
  readonly solveFlops: number;
}

export class LineSystem {
  /** For real factors, if no exchange widens the band. Complex ones take four times as many. */
  readonly factorizationFlops: number;
  readonly solveFlops: number;
  private readonly places: Int32Array;
  private readonly lu: BandLu;
  private readonly terms: readonly PlacedRuns[];

  /** `size` is the number of unknowns of each field. */
  constructor(workspace: Workspace, fields: number, size: number, terms: readonly LineTerm[]) {
    let order = orderingOf(fields, size, terms, size);
    if (mayGainByFolding(size, terms, order)) {
      const folded = orderingOf(fields, size, terms, Math.ceil(size / 2));
      if (folded.factorizationFlops < order.factorizationFlops) order = folded;
    }
    this.factorizationFlops = order.factorizationFlops;
    this.solveFlops = order.solveFlops;
    this.places = order.places;
    this.lu = new BandLu(workspace, order.envelope);
    this.terms = terms.map(({ matrix }, k) => this.lu.place(matrix.values, order.runs[k]));
  }

  /** Factorizes the sum over the terms of (re[k] + i im[k]) times matrix k. The factors belong to `scope`. */
  factorize(scope: Workspace, re: ArrayLike<number>, im?: ArrayLike<number>): LineFactors {
    const { places, lu } = this;
    const { side } = lu;
    const isComplex = im !== undefined && this.terms.some((_, k) => im[k] !== 0);
    const factors = lu.factorize(scope, this.terms, re, isComplex ? im : undefined);
    const solveParts = (real: Float64Array, imaginary?: Float64Array) => {
      scatter(side, 0, places, real);
      if (imaginary) scatter(side, places.length, places, imaginary);
      factors.solve();
      gather(real, side, 0, places);
      if (imaginary) gather(imaginary, side, places.length, places);
    };
    return {
      isSingular: factors.isSingular,
      solve(real, imaginary) {
        if (isComplex && !imaginary) throw new Error('Complex factors need a complex right side.');
        solveParts(real, isComplex ? imaginary : undefined);
        if (imaginary && !isComplex) solveParts(imaginary);
      },
    };
  }
}

/** For each field, the identity on the rows that are not free. */
export function heldRows(frees: readonly Uint8Array[]): LineTerm[] {
  return frees.map((free, row) => ({
    row,
    column: row,
    matrix: Skyline.identity(free.length),
    kept: free.map((isFree) => 1 - isFree),
  }));
}

function scatter(side: Float64Array, offset: number, places: Int32Array, values: Float64Array): void {
  for (let k = 0; k < places.length; k++) side[offset + places[k]] = values[k];
}

function gather(values: Float64Array, side: Float64Array, offset: number, places: Int32Array): void {
  for (let k = 0; k < places.length; k++) values[k] = side[offset + places[k]];
}

/** Folding doubles the band, so it pays only if the ends are coupled and no matrix is half full. */
function mayGainByFolding(size: number, terms: readonly LineTerm[], { envelope }: Ordering): boolean {
  const count = envelope.firsts.length;
  const middle = count >> 1;
  const isWide = 2 * Math.max(envelope.rights[middle >> 1], envelope.bottoms[middle >> 1]) > count;
  return isWide && terms.every(({ matrix }) => 2 * matrix.values.length < size * size);
}

/** The nodes from `turn` on run backward between the others, as in 0, n - 1, 1, n - 2: a ring becomes a band. */
function orderingOf(fields: number, size: number, terms: readonly LineTerm[], turn: number): Ordering {
  const count = fields * size;
  const step = turn < size ? 2 * fields : fields;
  const places = new Int32Array(count);
  const envelope = { firsts: new Int32Array(count), rights: new Int32Array(count), bottoms: new Int32Array(count) };
  const { firsts, rights, bottoms } = envelope;
  for (let field = 0; field < fields; field++) {
    for (let node = 0; node < size; node++) {
      const place = field + (node < turn ? step * node : step * (size - 1 - node) + fields);
      places[field * size + node] = firsts[place] = place;
    }
  }
  const runs = terms.map(({ row: rowField, column: columnField, matrix, kept }) => {
    const own: number[] = [];
    for (let node = 0; node < size; node++) {
      if (kept?.[node] === 0) continue;
      const row = places[rowField * size + node];
      for (let done = 0, length: number; done < matrix.counts[node]; done += length) {
        const column = (matrix.firsts[node] + done) % size;
        length = Math.min(matrix.counts[node] - done, (column < turn ? turn : size) - column);
        const from = places[columnField * size + column];
        const to = places[columnField * size + column + length - 1];
        own.push(matrix.starts[node] + done, length, row, from, column < turn ? step : -step);
        firsts[row] = Math.min(firsts[row], from, to);
        rights[row] = Math.max(rights[row], from + 1, to + 1);
      }
    }
    return own;
  });
  for (let row = 0; row < count; row++) bottoms[firsts[row]] = row + 1;
  let factorizationFlops = 0;
  let solveFlops = 0;
  for (let k = 0, right = 0, bottom = 0; k < count; k++) {
    rights[k] = right = Math.max(right, rights[k], k + 1);
    bottoms[k] = bottom = Math.max(bottom, bottoms[k], k + 1);
    factorizationFlops += 2 * (right - k) * (bottom - k);
    solveFlops += 2 * (right + bottom - 2 * k - 1);
  }
  return { places, runs, envelope, factorizationFlops, solveFlops };
}
