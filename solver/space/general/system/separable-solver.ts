// Solves with a sum of Kronecker products on a box of free coefficients. Every axis but one is diagonalized, by its
// waves or its modes, and along that one each mode has a direct solve. Without such an axis a mode is a small matrix.
import { cleared } from '../../../kernels/vectors';
import { type Vector, type Workspace } from '../../../kernels/workspace';
import { heldRows, LineSystem } from '../../../linear/skyline/line-system';
import { entryCount } from '../../../linear/skyline/row-ranges';
import type { Skyline } from '../../../linear/skyline/skyline';
import { indices, productOf } from '../../../numerics/arrays';
import { DifferenceAxis } from '../../differences/difference-axis';
import { fastModes } from '../../differences/fast-modes';
import { type Hierarchy, hierarchyFor, MultilevelLine } from '../../differences/multilevel-line';
import { type AxisOperator, type Complexes, matrixOperator, multiplyBy } from '../axis';
import { BlockInverses, singularSystem } from './block-inverses';
import { meanOf, type ModalDiagonal, modalDiagonal, modesAlong } from './modes';
import type { Chain, ChainProducts, KroneckerTerm } from './separable';
import type { TensorSpace } from './tensor-space';
import { transformWaves } from './wave-multiplier';

/** By unknown and axis, the coefficients that are free. */
export type Box = readonly (readonly Uint8Array[])[];
export type Solve = (re: Float64Array, im?: Float64Array) => void;

/** In nanoseconds for each operation of a factorization and of a solve, and for each row of either. */
const [FACTOR_COST, SOLVE_COST, ROW_COST] = [0.07, 0.25, 30];

export class SeparableSolver {
  isExact = true;
  /** Of one real factorization and of one real solve, in nanoseconds. */
  factorizationCost = 0;
  solveCost = 0;
  private readonly unknowns: number;
  private readonly modes: number;
  private transforms?: {
    matrices: (Skyline[] | undefined)[];
    forward: (AxisOperator | number)[][];
    inverse: (AxisOperator | number)[][];
  };
  private readonly diagonals = new WeakMap<Skyline, Map<string, ModalDiagonal>>();
  private readonly work: [re: Vector, im: Vector, spare: Vector];
  private readonly lineScope: Workspace;
  private line?: LineSystem | MultilevelLine;
  private hierarchy?: Hierarchy;
  private terms: readonly KroneckerTerm[] = [];
  /** Each term's factor on each mode. */
  private factors: Complexes[] = [];

  constructor(
    private readonly space: TensorSpace,
    private readonly box: Box,
    private readonly lineAxis: number | undefined,
    private readonly products: ChainProducts,
    owner = space.workspace,
  ) {
    const { workspace, size } = space;
    this.unknowns = box.length;
    this.modes = size / (lineAxis === undefined ? 1 : space.axes[lineAxis].size);
    this.work = workspace.shared('separable', () => [
      workspace.vector(box.length * size),
      workspace.vector(box.length * size),
      workspace.vector(size),
    ]);
    this.lineScope = owner.scope();
  }

  /** Factorizations from before are no longer valid. */
  setTerms(terms: readonly KroneckerTerm[]): void {
    const { space, lineAxis, box } = this;
    this.terms = terms;
    this.transforms ??= this.buildTransforms();
    this.isExact = terms.every(({ chains }) =>
      chains.every(({ weights }, axis) => axis === lineAxis || !space.axes[axis].waves || !weights.some(Boolean)),
    );
    this.factors = terms.map((term) => this.factorOf(term));
    this.factorizationCost = this.modes * (4 * terms.length + 10 * this.unknowns ** 3);
    this.solveCost = 2 * this.modes * this.unknowns ** 2;
    if (lineAxis === undefined) return;

    const { size } = space.axes[lineAxis];
    const frees = box.map((free) => free[lineAxis]);
    const chained = terms.map(({ path: { row, column }, chains }) => ({ row, column, chain: chains[lineAxis] }));
    this.lineScope.release();
    this.hierarchy ??= hierarchyFor(space.axes[lineAxis], chained, frees, this.modes);
    let entries = ROW_COST * size * terms.length;
    if (this.hierarchy) {
      this.line = new MultilevelLine(this.lineScope, this.hierarchy, chained, frees);
      this.isExact = false;
      entries += terms.length * this.line.solveFlops;
    } else {
      const own = chained.map(({ row, column, chain }) => {
        const matrix = this.products.matrixOf(chain);
        entries += entryCount(matrix);
        return { row, column, matrix, kept: frees[row] };
      });
      this.line = new LineSystem(this.lineScope, this.unknowns, size, [...own, ...heldRows(frees)]);
    }
    space.work.spend(5e4 + 5 * entries);
    this.factorizationCost = this.modes * (FACTOR_COST * this.line.factorizationFlops + entries + 3 * ROW_COST * size);
    this.solveCost = this.modes * (SOLVE_COST * this.line.solveFlops + ROW_COST * size * this.unknowns);
  }

  /** With each term times its complex multiplier. The solve gives zero off the box. */
  factorize(scope: Workspace, multipliers: Complexes): Solve {
    const { space, terms, factors, modes, unknowns } = this;
    const hasWaves = space.axes.some(({ waves }) => waves);
    const isComplex = hasWaves || multipliers.im.some((value) => value !== 0);
    space.work.spend(this.factorizationCost * (isComplex ? 3 : 1));
    let solveModes: (re: Vector, im: Vector) => void;
    if (this.line) {
      const [re, im] = [0, 1].map((part) => new Float64Array(terms.length + unknowns).fill(1 - part));
      const lines = indices(modes).map((mode) => {
        factors.forEach((factor, k) => {
          re[k] = multipliers.re[k] * factor.re[mode] - multipliers.im[k] * factor.im[mode];
          im[k] = multipliers.re[k] * factor.im[mode] + multipliers.im[k] * factor.re[mode];
        });
        return this.line!.factorize(scope, re, isComplex ? im : undefined);
      });
      solveModes = this.lineSolves(lines, isComplex);
    } else {
      const blocks = new BlockInverses(unknowns, modes);
      terms.forEach(({ path: { row, column } }, k) => {
        const [start, a, b] = [(row * unknowns + column) * modes, multipliers.re[k], multipliers.im[k]];
        const [{ re, im }, factor] = [blocks.entries, factors[k]];
        for (let mode = 0; mode < modes; mode++) {
          re[start + mode] += a * factor.re[mode] - b * factor.im[mode];
          im[start + mode] += a * factor.im[mode] + b * factor.re[mode];
        }
      });
      blocks.invert();
      solveModes = (re, im) => blocks.multiply(re, im);
    }

    return (re, im) => {
      const [workRe, workIm] = this.work;
      workRe.set(re);
      if (im) workIm.set(im);
      else cleared(workIm);
      this.transform('forward', im !== undefined);
      solveModes(workRe, workIm);
      this.transform('inverse', im !== undefined);
      space.work.spend(this.solveCost * (isComplex ? 3 : 1));
      re.set(workRe);
      im?.set(workIm);
    };
  }

  private lineSolves(
    lines: readonly { solve: Solve; isSingular?: boolean }[],
    isComplex: boolean,
  ): (re: Vector, im: Vector) => void {
    const { space, unknowns, box, lineAxis = 0 } = this;
    const { size } = space.axes[lineAxis];
    const inner = productOf(space.axes.slice(0, lineAxis).map((axis) => axis.size));
    const [lineRe, lineIm] = [new Float64Array(unknowns * size), new Float64Array(unknowns * size)];
    return (re, im) => {
      for (let mode = 0; mode < lines.length; mode++) {
        const start = (mode % inner) + inner * size * Math.floor(mode / inner);
        for (let unknown = 0, k = 0; unknown < unknowns; unknown++) {
          const free = box[unknown][lineAxis];
          for (let j = 0, at = unknown * space.size + start; j < size; j++, k++, at += inner) {
            lineRe[k] = free[j] * re[at];
            lineIm[k] = free[j] * im[at];
          }
        }
        // A mode that only some fields have is singular by design.
        const isLost = lines[mode].isSingular && (unknowns === 1 || lines.length === 1) && lineRe.some(Boolean);
        if (isLost) throw singularSystem();
        lines[mode].solve(lineRe, isComplex ? lineIm : undefined);
        for (let unknown = 0, k = 0; unknown < unknowns; unknown++) {
          const free = box[unknown][lineAxis];
          for (let j = 0, at = unknown * space.size + start; j < size; j++, k++, at += inner) {
            re[at] = free[j] * lineRe[k];
            im[at] = free[j] * lineIm[k];
          }
        }
      }
    };
  }

  private transform(direction: 'forward' | 'inverse', hasImaginaryPart: boolean): void {
    const { space, transforms } = this;
    const [re, im, spare] = this.work;
    const hasModes = transforms!.matrices.some(Boolean);
    for (let unknown = 0; unknown < this.unknowns; unknown++) {
      const parts = [space.part(re, unknown), space.part(im, unknown)];
      if (direction === 'inverse') transformWaves(space, direction, parts[0], parts[1]);
      for (const part of hasModes ? parts.slice(0, hasImaginaryPart ? 2 : 1) : []) {
        spare.set(part);
        space.apply(transforms![direction][unknown], part, spare);
      }
      if (direction === 'forward') transformWaves(space, direction, parts[0], parts[1]);
    }
  }

  private buildTransforms() {
    const { space, box } = this;
    const fast = space.axes.map((own, axis) =>
      own instanceof DifferenceAxis &&
      axis !== this.lineAxis &&
      new Set(box.map((free) => free[axis].join())).size === 1
        ? fastModes(own.layout, box[0][axis], space.workspace)
        : undefined,
    );
    const matrices = space.axes.map(({ waves }, axis) =>
      waves || axis === this.lineAxis
        ? undefined
        : fast[axis]
          ? box.map(() => fast[axis]!.matrix)
          : modesAlong(
              axis,
              box.map((free) => free[axis]),
              this.terms,
              this.products,
              space,
            ),
    );
    const operators = (direction: 'forward' | 'inverse') =>
      box.map((_, unknown) =>
        space.axes.map(({ size }, axis) => {
          const modes = matrices[axis]?.[unknown];
          const oriented = () => (direction === 'forward' ? modes!.transposed() : modes!);
          return fast[axis]?.[direction] ?? (modes ? matrixOperator(space.workspace, size, size, oriented) : size);
        }),
      );
    return { matrices, forward: operators('forward'), inverse: operators('inverse') };
  }

  private factorOf({ path, scale, chains, symbols }: KroneckerTerm): Complexes {
    const factor = { re: new Float64Array(this.modes).fill(scale, 0, 1), im: new Float64Array(this.modes) };
    let filled = 1;
    chains.forEach((chain, axis) => {
      if (axis === this.lineAxis) return;
      const own = this.diagonalOf(chain, axis, path.row, path.column);
      for (let j = own.re.length - 1; j >= 0; j--) {
        for (let i = 0; i < filled; i++) {
          const real = factor.re[i];
          factor.re[filled * j + i] = real * own.re[j] - factor.im[i] * own.im[j];
          factor.im[filled * j + i] = real * own.im[j] + factor.im[i] * own.re[j];
        }
      }
      filled *= own.re.length;
    });
    for (const symbol of symbols) multiplyBy(factor, symbol);
    this.space.work.spend(3 * this.modes);
    return factor;
  }

  private diagonalOf(chain: Chain, axis: number, row: number, column: number): Complexes {
    const { waves, weights, size } = this.space.axes[axis];
    if (waves) {
      const mean = productOf(chain.weights.map((own) => meanOf(own, weights)));
      const diagonal = { re: new Float64Array(size).fill(mean), im: new Float64Array(size) };
      for (const { symbol } of chain.operators) multiplyBy(diagonal, symbol!);
      return diagonal;
    }
    const [matrix, modes, key] = [this.products.matrixOf(chain), this.transforms!.matrices[axis]!, `${row} ${column}`];
    const known = this.diagonals.get(matrix) ?? this.diagonals.set(matrix, new Map()).get(matrix)!;
    if (!known.has(key)) {
      known.set(key, modalDiagonal(modes[row], matrix, modes[column]));
      this.space.work.spend(size * (0.2 * entryCount(matrix) + 5 * size));
    }
    this.isExact &&= known.get(key)!.isWhole;
    return { re: known.get(key)!.diagonal, im: new Float64Array(size) };
  }
}
