// exp(t A) x by Arnoldi's method, with Saad's error estimate (SIAM J. Numer. Anal. 29, 1992) and substeps.
import { addScaled, copy, norm, orthogonalize } from '../../kernels/vectors';
import type { Vector, Workspace } from '../../kernels/workspace';
import { exponentialOf, squareOf } from '../../linear/dense-matrices';
import { RunFailure } from '../../text/findings';

const LONGEST_BASIS = 30;
const MOST_SUBSTEPS = 100_000;

export function krylovExponential(
  workspace: Workspace,
  size: number,
  product: (y: Vector, x: Vector) => void,
  tolerance: number,
  checkpoint: () => void,
): (y: Vector, x: Vector, time: number) => void {
  const basis = [workspace.vector(size)];
  // What the last call needed: the small exponential is too costly to try at every size and substep.
  let [usualSize, usualStep] = [4, Infinity];

  /** One more row and column give phi_1, whose last entry times the next subdiagonal is the error. */
  const project = (columns: readonly number[][], step: number) => {
    const count = columns.length;
    const small = exponentialOf(
      workspace,
      squareOf(count + 1, (row, column) => step * (columns[column]?.[row] ?? 0)),
    );
    return { weights: columns.map((_, row) => small[row * (count + 1)]), error: Math.abs(small[count * (count + 1)]) };
  };

  const substep = (y: Vector, remaining: number, whole: number): number => {
    const length = norm(y);
    if (length === 0) return remaining;
    copy(basis[0], y, 1 / length);
    const columns: number[][] = [];
    for (let step = Math.min(remaining, usualStep); ;) {
      const next = (basis[columns.length + 1] ??= workspace.vector(size));
      product(next, basis[columns.length]);
      const column = orthogonalize(basis, columns.length + 1);
      const rest = column.pop()!;
      columns.push([...column, rest]);
      const isFull = columns.length === LONGEST_BASIS || rest <= 1e-14 * Math.hypot(...column);
      if (!isFull) copy(next, next, 1 / rest);
      if (!isFull && (columns.length < usualSize || (columns.length - usualSize) % 3 !== 0)) continue;

      const allowed = () => Math.max(1e-15, (tolerance * step) / whole);
      let { weights, error } = project(columns, step);
      if (!Number.isFinite(rest)) throw new RunFailure('The exponential met a value that is not finite.');
      while (isFull && !(error <= allowed())) ({ weights, error } = project(columns, (usualStep = step *= 0.7)));
      if (!(error <= allowed())) continue;
      usualSize = Math.max(4, columns.length - Number(error < 1e-3 * allowed()));
      if (step === usualStep && error < 0.01 * allowed()) usualStep *= 1.1;
      weights.forEach((weight, k) =>
        k === 0 ? copy(y, basis[0], length * weight) : addScaled(y, length * weight, basis[k]),
      );
      return step;
    }
  };

  return (y, x, time) => {
    copy(y, x);
    for (let remaining = time, count = 0; remaining > 1e-14 * time; count++) {
      checkpoint();
      if (count > MOST_SUBSTEPS)
        throw new RunFailure('The system is too stiff for the Krylov exponential. Use time: crank-nicolson.');
      remaining -= substep(y, remaining, time);
    }
  };
}
