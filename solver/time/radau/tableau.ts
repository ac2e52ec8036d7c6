// Radau IIA as collocation (Hairer and Wanner, Solving Ordinary Differential Equations II, IV.5 and IV.8).
// A step is the polynomial through 0 at its start and through the stages' increments. Here it has length 1.
import { EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import { indices, productOf, sumOf, tabulate } from '../../numerics/arrays';
import type { Complex } from '../../numerics/complex';
import { denseOf, type Rows } from '../../numerics/dense';
import { gaussJacobi } from '../../numerics/quadrature';

/** The loops over long vectors are written out for this many stages. */
export const MOST_STAGES = 5;

/** An eigenvalue of the derivative. A complex one stands for its conjugate too, and also takes the next row. */
export interface Shift extends Complex {
  readonly row: number;
}

export class Tableau {
  readonly nodes: Float64Array;
  /** The stage at which whatever varies over a step is frozen. */
  readonly middle: number;
  /** From the increments to the slopes at the stages: the inverse of Butcher's matrix. */
  readonly derivative: Rows;
  readonly integral: Rows;
  readonly startSlope: Float64Array;
  /** The largest error of the polynomial, per unit of error in its slope at the start. */
  readonly bulge: number;
  readonly shifts: Shift[] = [];
  readonly toModes: Rows;
  readonly fromModes: Rows;

  constructor(readonly stages: number) {
    const inner = stages > 1 ? gaussJacobi(stages - 1, 1).nodes.map((node) => 1 - node) : [];
    const nodes = (this.nodes = Float64Array.from([...inner, 1]).sort());
    this.middle = Math.floor((stages - 1) / 2);
    const others = (k: number) => [0, ...nodes].filter((_, index) => index !== k + 1);
    const nodalSlope = (k: number) => productOf(others(k).map((node) => (nodes[k] ?? 0) - node));
    this.derivative = denseOf(stages, (i, k) =>
      i === k
        ? sumOf(others(k).map((node) => 1 / (nodes[k] - node)))
        : nodalSlope(i) / nodalSlope(k) / (nodes[i] - nodes[k]),
    );
    this.startSlope = tabulate(stages, (k) => -nodalSlope(-1) / nodalSlope(k) / nodes[k]);
    const nodal = (at: number) => at * productOf(nodes.map((node) => at - node));
    this.bulge = Math.max(...indices(200).map((k) => Math.abs(nodal(k / 200) / nodalSlope(-1))));

    const derivative = new Matrix(this.derivative.map((row) => [...row]));
    const { realEigenvalues, imaginaryEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(derivative);
    for (let row = 0; row < stages; row++) {
      const im = imaginaryEigenvalues[row];
      this.shifts.push({ row, re: realEigenvalues[row], im: Math.abs(im) });
      // With the second vector of a pair reversed, the derivative multiplies first + i second by re + i im.
      if (im !== 0) eigenvectorMatrix.mulColumn(++row, -Math.sign(im));
    }
    const rowsOf = (matrix: Matrix) => denseOf(stages, (i, k) => matrix.get(i, k));
    this.integral = rowsOf(inverse(derivative));
    this.fromModes = rowsOf(eigenvectorMatrix);
    this.toModes = rowsOf(inverse(eigenvectorMatrix));
  }

  /** The weight of each increment in the polynomial's value. */
  weightsAt(at: number, out: Float64Array = new Float64Array(this.stages)): Float64Array {
    const { nodes, stages } = this;
    for (let k = 0; k < stages; k++) {
      out[k] = at / nodes[k];
      for (let j = 0; j < stages; j++) if (j !== k) out[k] *= (at - nodes[j]) / (nodes[k] - nodes[j]);
    }
    return out;
  }
}

const tableaus: Tableau[] = [];

export function tableauOf(stages: number): Tableau {
  return (tableaus[stages] ??= new Tableau(stages));
}

export interface Step {
  readonly start: number;
  readonly end: number;
  readonly length: number;
  /** Where the data are read: the stages' times, kept clear of the jumps at the ends of the segment. */
  readonly times: Float64Array;
  /** It is the first of the run, or of its segment. Values may jump at such a start. */
  readonly opens?: 'run' | 'segment';
}
