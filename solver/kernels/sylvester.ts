// Solves with a sum of triangular matrices along the axes; assembly/sylvester.ts has the method.
import { runKernel } from './runtime';
import type { Vector, Workspace } from './workspace';

export interface TriangularAxis {
  readonly diagonal: Vector;
  /** The real Schur form, row after row, and one entry more. Absent where the matrix is diagonal. */
  readonly triangle?: Vector;
  readonly scale: number;
  /** The index step along the axis, and the entries that the unknowns at one index of it span. */
  readonly stride: number;
  readonly span: number;
}

/** In place on the unknowns, of which the first has the index `origin`. */
export function sylvesterSolver(
  workspace: Workspace,
  axes: readonly TriangularAxis[],
  origin: number,
  shift: number,
): (x: Vector) => void {
  const table = workspace.words(
    axes.flatMap(({ diagonal, triangle, scale, stride, span }) => [
      diagonal.length,
      8 * stride,
      8 * span,
      diagonal.byteOffset,
      triangle?.byteOffset ?? 0,
      workspace.copyOf([scale]).byteOffset,
    ]),
  );
  const line = workspace.vector(2 * axes[0].diagonal.length + 2);
  return (x) => void runKernel('sylvester', 1, line.byteOffset, table, axes.length, x.byteOffset + 8 * origin, shift);
}
