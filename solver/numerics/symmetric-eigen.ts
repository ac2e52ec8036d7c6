// Householder reduction and the implicit QR iteration with Wilkinson's shift. Every inner loop runs along a row, which
// makes this several times as fast as ml-matrix on the sizes of a grid's axis.
import { addToRow, identityOf, rotateRows, rowDot, type Rows, toReflector } from './dense';

const MOST_SWEEPS = 60;

/** The eigenvalues, in no order, and the orthonormal eigenvectors as rows. The matrix is overwritten. */
export function symmetricEigen(matrix: Rows, checkpoint: () => void): { values: Float64Array; vectors: Rows } {
  const { diagonal, beside } = tridiagonalize(matrix, checkpoint);
  const vectors = identityOf(matrix.length);
  matrix.forEach((reflector, i) => {
    for (let row = 0; row < i; row++) addToRow(vectors[row], -rowDot(vectors[row], reflector, 0, i), reflector, 0, i);
  });
  return { values: diagonalize(diagonal, beside, checkpoint, vectors), vectors };
}

/** The matrix is overwritten. */
export function symmetricEigenvalues(matrix: Rows, checkpoint: () => void): Float64Array {
  const { diagonal, beside } = tridiagonalize(matrix, checkpoint);
  return diagonalize(diagonal, beside, checkpoint);
}

/** Reads the lower triangle and leaves reflector i in row i. `beside[i]` joins i - 1 and i. */
function tridiagonalize(matrix: Rows, checkpoint: () => void) {
  const [diagonal, beside, image] = [0, 1, 2].map(() => new Float64Array(matrix.length));
  for (let i = matrix.length - 1; i >= 0; i--) {
    checkpoint();
    const reflector = matrix[i];
    diagonal[i] = reflector[i];
    if (i === 0) break;
    beside[i] = toReflector(reflector, 0, i, i - 1);
    multiplyLower(image, matrix, reflector, i);
    addToRow(image, -rowDot(image, reflector, 0, i) / 2, reflector, 0, i);
    subtractSymmetric(matrix, reflector, image, i);
  }
  return { diagonal, beside };
}

function multiplyLower(image: Float64Array, matrix: Rows, x: Float64Array, size: number): void {
  for (let j = 0; j < size; j++) {
    const row = matrix[j];
    const own = x[j];
    let sum = row[j] * own;
    for (let k = 0; k < j; k++) {
      sum += row[k] * x[k];
      image[k] += row[k] * own;
    }
    image[j] = sum;
  }
}

/** matrix -= u v^T + v u^T */
function subtractSymmetric(matrix: Rows, u: Float64Array, v: Float64Array, size: number): void {
  for (let j = 0; j < size; j++) {
    const row = matrix[j];
    const a = u[j];
    const b = v[j];
    for (let k = 0; k <= j; k++) row[k] -= a * v[k] + b * u[k];
  }
}

function diagonalize(
  diagonal: Float64Array,
  beside: Float64Array,
  checkpoint: () => void,
  vectors?: Rows,
): Float64Array {
  const isCut = (i: number) =>
    !(Math.abs(beside[i]) > Number.EPSILON * (Math.abs(diagonal[i - 1]) + Math.abs(diagonal[i])));
  for (let high = diagonal.length - 1; high > 0; high--) {
    checkpoint();
    for (let sweep = 0; sweep < MOST_SWEEPS && !isCut(high); sweep++) {
      let low = high - 1;
      while (low > 0 && !isCut(low)) low--;
      const half = (diagonal[high - 1] - diagonal[high]) / 2;
      const shift = diagonal[high] - beside[high] ** 2 / (half + (half < 0 ? -1 : 1) * Math.hypot(half, beside[high]));
      let lead = diagonal[low] - shift;
      let bulge = beside[low + 1];
      for (let k = low; k < high; k++) {
        const radius = Math.sqrt(lead * lead + bulge * bulge);
        const cos = radius ? lead / radius : 1;
        const sin = radius ? bulge / radius : 0;
        if (k > low) beside[k] = radius;
        const turn = (diagonal[k + 1] - diagonal[k]) * sin + 2 * cos * beside[k + 1];
        diagonal[k] += sin * turn;
        diagonal[k + 1] -= sin * turn;
        lead = beside[k + 1] = cos * turn - beside[k + 1];
        if (k + 1 < high) {
          bulge = sin * beside[k + 2];
          beside[k + 2] *= cos;
        }
        if (vectors) rotateRows(vectors[k], vectors[k + 1], cos, sin);
      }
    }
  }
  return diagonal;
}
