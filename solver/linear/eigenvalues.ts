import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { addScaled, copy, dot, norm } from '../kernels/vectors';
import type { Vector, Workspace } from '../kernels/workspace';
import { RANDOM } from '../formula/random';
import type { Spectrum } from '../results/reports';
import type { Layout } from './layout';

const LARGEST_COMPLETE = 1024;
const MOST_RITZ_VALUES = 150;
const BASIS_BYTES = 1.5e9;

type LinearMap = (y: Vector, x: Vector) => void;

/** Every eigenvalue of a small map on the unknowns; Ritz values of a large one. */
export function spectrumOfMap(map: LinearMap, layout: Layout, workspace: Workspace): Spectrum {
  const unknowns = layout.unknownIndices();
  const complete = unknowns.length <= LARGEST_COMPLETE;
  const matrix = (complete ? denseMatrix : arnoldiMatrix)(map, unknowns, () => workspace.vector(layout.size));
  const assumeSymmetric = Matrix.sub(matrix, matrix.transpose()).norm() <= 1e-13 * matrix.norm();
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(matrix, { assumeSymmetric });
  const eigenvalues = realEigenvalues
    .map((re, k) => [re, imaginaryEigenvalues[k]] as const)
    .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const moduli = eigenvalues.map(([re, im]) => Math.hypot(re, im));
  return { eigenvalues, condition: Math.max(...moduli) / Math.min(...moduli), complete };
}

function denseMatrix(map: LinearMap, unknowns: Int32Array, newVector: () => Vector): Matrix {
  const [unit, image] = [newVector(), newVector()];
  const matrix = new Matrix(unknowns.length, unknowns.length);
  unknowns.forEach((index, column) => {
    unit[index] = 1;
    map(image, unit);
    unit[index] = 0;
    unknowns.forEach((other, row) => matrix.set(row, column, image[other]));
  });
  return matrix;
}

function arnoldiMatrix(map: LinearMap, unknowns: Int32Array, newVector: () => Vector): Matrix {
  const basis = [newVector()];
  const count = Math.max(4, Math.min(MOST_RITZ_VALUES, Math.floor(BASIS_BYTES / basis[0].byteLength)));
  const hessenberg = new Matrix(count + 1, count);
  for (const index of unknowns) basis[0][index] = RANDOM.evaluate(index) - 0.5;
  for (let length = norm(basis[0]); basis.length <= count && length > 1e-12 * hessenberg.norm();) {
    const [k, next] = [basis.length - 1, newVector()];
    copy(basis[k], basis[k], 1 / length);
    map(next, basis[k]);
    // Twice, or the basis loses its orthogonality and false Ritz values appear.
    for (const row of [...basis.keys(), ...basis.keys()]) {
      const overlap = dot(next, basis[row]);
      addScaled(next, -overlap, basis[row]);
      hessenberg.set(row, k, hessenberg.get(row, k) + overlap);
    }
    hessenberg.set(k + 1, k, (length = norm(next)));
    basis.push(next);
  }
  return hessenberg.subMatrix(0, basis.length - 2, 0, basis.length - 2);
}
