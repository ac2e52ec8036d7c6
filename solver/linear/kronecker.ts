import type { LineMap } from '../kernels/lines';
import type { Vector } from '../kernels/workspace';
import { type IndexBox, onThreeAxes, wholeBox } from '../numerics/box';
import type { AxisMatrix } from './axis-matrix';
import type { Layout } from './layout';
import type { Block, EntryVisitor, Term } from './operator';

/** A Kronecker product with one factor per axis; an absent factor is the identity. At least one is present. */
export class KroneckerBlock implements Block {
  private passes?: LineMap[];

  /** `rows` is the box of unknowns that the block writes. */
  constructor(
    private readonly layout: Layout,
    readonly rows: IndexBox,
    readonly factors: readonly (AxisMatrix | undefined)[],
  ) {}

  static along(layout: Layout, rows: IndexBox, axis: number, matrix: AxisMatrix): KroneckerBlock {
    return new KroneckerBlock(
      layout,
      rows,
      layout.shape.map((_, k) => (k === axis ? matrix : undefined)),
    );
  }

  addProduct(y: Vector, x: Vector, scale: number, weights?: Vector): void {
    const passes = (this.passes ??= this.buildPasses());
    let input = x;
    for (let k = 0; k < passes.length - 1; k++) {
      const output = this.layout.temporary(`kronecker ${k}`);
      passes[k](output, input);
      input = output;
    }
    passes[passes.length - 1](y, input, { scale, weights, accumulate: true });
  }

  forEachEntry(visit: EntryVisitor): void {
    const [nx, ny] = onThreeAxes(this.layout.shape, 1);
    const strides = [1, nx, nx * ny];
    const descend = (axis: number, row: number, column: number, value: number): void => {
      if (axis < 0) return visit(row, column, value);
      const factor = this.factors[axis];
      for (let i = this.rows.first[axis]; i <= this.rows.last[axis]; i++) {
        const [from, to] = factor
          ? [Math.max(0, i - factor.reach), Math.min(factor.nodes - 1, i + factor.reach)]
          : [i, i];
        for (let j = from; j <= to; j++) {
          const entry = factor ? factor.entry(i, j) : 1;
          if (entry !== 0) descend(axis - 1, row + i * strides[axis], column + j * strides[axis], value * entry);
        }
      }
    };
    descend(this.factors.length - 1, 0, 0, 1);
  }

  /** A pass also covers the boundary lines that the passes after it will read. */
  private buildPasses(): LineMap[] {
    const { workspace, shape } = this.layout;
    const whole = wholeBox(shape);
    return this.factors.flatMap((factor, axis) => {
      const range = (end: 'first' | 'last') =>
        this.rows[end].map((index, k) => (k > axis && this.factors[k] ? whole[end][k] : index));
      return factor ? [factor.product(workspace, shape, { first: range('first'), last: range('last') }, axis)] : [];
    });
  }
}

/** A term's factor on each axis; none if its block is no Kronecker product. */
export function axisFactors({ block }: Term): readonly (AxisMatrix | undefined)[] {
  return block instanceof KroneckerBlock ? block.factors : [];
}
