// A basis in which axis matrices are diagonal, exactly or nearly.
import type { LineFilter, LineMap } from '../../kernels/lines';
import type { FourierTransform } from '../../kernels/transforms';
import type { Vector } from '../../kernels/workspace';
import { forEachRow, type IndexBox } from '../../numerics/box';
import type { AxisMatrix } from '../axis-matrix';
import { KroneckerBlock } from '../kronecker';
import type { Block } from '../operator';

/** Complex values; without `im` they are real. */
export interface Pair<Values = Vector> {
  readonly re: Values;
  readonly im?: Values;
}

/** A mode lies at the node with its indices, so modes and values share one layout. */
export type Basis = RealBasis | FourierBasis;

interface Modes {
  readonly shape: readonly number[];
  readonly box: IndexBox;
  /** For each axis, the angle per node of the wave at each index. */
  readonly angles?: readonly Float64Array[];
  eigenvaluesOf(axis: number, matrix: AxisMatrix): Pair<Float64Array>;
}

export interface RealBasis extends Modes {
  readonly kind: 'real';
  readonly forward: LineMap;
  readonly inverse: LineMap;
  /** Forward, a product with the weights, and inverse, where that is faster in one. */
  readonly filter?: LineFilter;
}

export interface FourierBasis extends Modes, FourierTransform {
  readonly kind: 'fourier';
}

/** One pass after another; the options apply to the last. */
export function inSequence(passes: readonly LineMap[]): LineMap {
  return (y, x, options) =>
    passes.forEach((pass, k) => pass(y, k === 0 ? x : y, k === passes.length - 1 ? options : undefined));
}

/** Adds `scale` times the block's eigenvalues, mode by mode. An absent block is the identity. */
export function addEigenvalues(spectrum: Pair, basis: Basis, block: Block | undefined, scale: number): void {
  if (block && !(block instanceof KroneckerBlock)) return addSymbol(spectrum, basis, block, scale);
  const [alongX, alongY, alongZ] = (block?.factors ?? []).map(
    (factor, axis) => factor && basis.eigenvaluesOf(axis, factor),
  );
  const { re, im } = spectrum;
  forEachRow(basis.shape, basis.box, (start, end, j, k) => {
    const [yRe, yIm, zRe, zIm] = [alongY?.re[j] ?? 1, alongY?.im?.[j] ?? 0, alongZ?.re[k] ?? 1, alongZ?.im?.[k] ?? 0];
    const [acrossRe, acrossIm] = [scale * (yRe * zRe - yIm * zIm), scale * (yRe * zIm + yIm * zRe)];
    for (let node = start, i = basis.box.first[0]; node < end; node++, i++) {
      const xRe = alongX ? alongX.re[i] : 1;
      const xIm = alongX?.im ? alongX.im[i] : 0;
      re[node] += acrossRe * xRe - acrossIm * xIm;
      if (im) im[node] += acrossRe * xIm + acrossIm * xRe;
    }
  });
}

function addSymbol({ re, im }: Pair, { shape, box, angles = [] }: Basis, block: Block, scale: number): void {
  forEachRow(shape, box, (start, end, j, k) => {
    for (let node = start, i = box.first[0]; node < end; node++, i++) {
      const [real, imaginary] = block.symbol?.(angles.map((own, axis) => own[axis === 0 ? i : axis === 1 ? j : k])) ?? [
        0, 0,
      ];
      re[node] += scale * real;
      if (im) im[node] += scale * imaginary;
    }
  });
}
