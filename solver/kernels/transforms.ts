// Sine and Fourier transforms of any length.
import { wholeBox } from '../numerics/box';
import { dftPlan, unitCircle } from './fft-plans';
import { areLone, type LineMap, lineMap, type Lines, linesOf, scratchFor } from './lines';
import { runKernel } from './runtime';
import type { Vector, Workspace } from './workspace';

/** The orthonormal sine transform (DST-I), which is its own inverse. */
export function sineTransform(owner: Workspace, lines: Lines): LineMap {
  return owner.shared(`sine ${lines.address}`, (workspace) => {
    const cells = lines.length + 1;
    const isLone = areLone(lines);
    const dft = dftPlan(workspace, isLone && cells % 2 === 0 ? cells / 2 : cells);
    const angles = unitCircle(workspace, cells, (j) => (Math.PI * j) / cells);
    const plan = workspace.words([dft.address, angles.byteOffset]);
    const scratch = dft.bufferLength + (isLone ? 0 : cells + 1);
    return lineMap(workspace, isLone ? 'sineLongLine' : 'sineLines', lines, plan, scratch, Math.sqrt(2 / cells));
  });
}

/** In place on complex lines. The forward transform is sum of x_j exp(-2 pi i j k/n); the inverse undoes it. */
export interface FourierTransform {
  forward(real: Vector, imaginary: Vector): void;
  inverse(real: Vector, imaginary: Vector): void;
}

export function fourierTransform(workspace: Workspace, lines: Lines): FourierTransform {
  const dft = dftPlan(workspace, lines.length);
  const scratch = scratchFor(workspace, lines.length + dft.bufferLength);
  const run = (real: Vector, imaginary: Vector, scale: number) =>
    void runKernel(
      'fourierLines',
      Math.ceil(lines.count / 2),
      scratch,
      lines.address,
      dft.address,
      real.byteOffset,
      imaginary.byteOffset,
      scale,
    );
  return {
    forward: (real, imaginary) => run(real, imaginary, 1),
    inverse: (real, imaginary) => run(imaginary, real, 1 / lines.length),
  };
}

/** The DFT of one real sequence, for set-up work. The result is ordinary memory. */
export function spectrumOf(owner: Workspace, values: ArrayLike<number>): { re: Float64Array; im: Float64Array } {
  const shape = [values.length];
  const [re, im] = owner.shared(`spectrum ${values.length}`, (workspace) => [
    workspace.vector(values.length),
    workspace.vector(values.length),
  ]);
  re.set(values);
  im.fill(0);
  fourierTransform(owner, linesOf(owner, shape, wholeBox(shape), 0)).forward(re, im);
  return { re: re.slice(), im: im.slice() };
}
