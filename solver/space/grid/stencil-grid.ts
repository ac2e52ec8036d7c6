// Finite differences on a uniform grid: every derivative is a Toeplitz matrix along its axis.
import { type Expression, ONE, sameExpression } from '../../formula/expression';
import { addScaled } from '../../kernels/vectors';
import type { Vector, Workspace } from '../../kernels/workspace';
import { ToeplitzMatrix } from '../../linear/axis-matrix';
import { KroneckerBlock } from '../../linear/kronecker';
import type { Term } from '../../linear/operator';
import type { Choices } from '../../method/part';
import { indices } from '../../numerics/arrays';
import type { Formula, LinearTerm } from '../../problem/problem';
import type { Discretization, OperatorInTime, SourceLoad } from '../discretization';
import type { Stencil } from '../stencils/stencil';
import { operatorInTime, type SymbolicTerm } from './coefficients';
import { spreadPointMasses } from './point-masses';
import { TensorGrid, uniformNodes } from './tensor-grid';
import { termMatrices } from './term-matrices';

/** Matrices that can be added into one, because they share their axis and their varying coefficients. */
interface Bundle extends Omit<SymbolicTerm, 'block'> {
  readonly axis: number;
  readonly parts: { scale: number; matrix: ToeplitzMatrix }[];
}

export class StencilGrid extends TensorGrid implements Discretization {
  private readonly widths: number[];

  constructor(
    private readonly choices: Choices,
    private readonly stencil: Stencil,
    workspace: Workspace,
  ) {
    const { problem, grid } = choices;
    super(
      problem,
      problem.axes.map((axis, k) => uniformNodes(axis, grid.cells[k])),
      workspace,
    );
    this.widths = problem.axes.map(({ min, max }, k) => (max - min) / grid.cells[k]);
  }

  assemble(rows: readonly (readonly LinearTerm[])[]): OperatorInTime {
    return operatorInTime(
      this,
      rows.flatMap((terms, row) => this.assembleRow(terms, row)),
    );
  }

  addLoad(out: Vector, scale: number, values: Vector): void {
    addScaled(out, scale, values);
    this.layout.clearKnown(out);
  }

  loadTerm(row: number, column: number, scale: number, weights?: Vector): Term {
    return { row, column, scale, after: weights };
  }

  sourceLoad(formulas: readonly Formula[]): SourceLoad {
    const values = this.layout.workspace.vector(this.layout.size);
    const sampler = this.sampler(formulas, indices(formulas.length));
    const varies = formulas.some(({ expression }) => expression.variables.has('t'));
    let sampledAt: number | undefined;
    return (out, t, scale) => {
      if (sampledAt === undefined || (varies && sampledAt !== t))
        sampler.run(this.layout.parts(values), (sampledAt = t));
      this.addLoad(out, scale, values);
    };
  }

  protected prepare(formula: Formula): Expression {
    return spreadPointMasses(formula, this.problem.axes, this.widths);
  }

  private assembleRow(terms: readonly LinearTerm[], row: number): SymbolicTerm[] {
    const diagonal: SymbolicTerm[] = [];
    const bundles: Bundle[] = [];
    for (const { operator, coefficient, inner, component: column, span } of terms) {
      if (!('axis' in operator)) {
        diagonal.push({ row, column, after: coefficient, span });
        continue;
      }
      const { axis } = operator;
      const nodes = {
        cells: this.choices.grid.cells[axis],
        width: this.widths[axis],
        sides: this.problem.components[column].boundary[axis],
      };
      for (const part of termMatrices(operator, coefficient, nodes, this.stencil, this.choices)) {
        const isNumber = part.coefficient.kind === 'constant' && Number.isFinite(part.coefficient.value);
        const after = isNumber ? ONE : part.coefficient;
        const fits = (bundle: Bundle) =>
          bundle.column === column &&
          bundle.axis === axis &&
          sameExpression(bundle.after, after) &&
          sameExpression(bundle.before ?? ONE, inner ?? ONE);
        if (!bundles.some(fits)) bundles.push({ row, column, axis, before: inner, after, span, parts: [] });
        bundles.find(fits)?.parts.push({ scale: isNumber ? part.coefficient.value : 1, matrix: part.matrix });
      }
    }
    const blockOf = ({ axis, parts }: Bundle) =>
      KroneckerBlock.along(this.layout, this.layout.boxes[row], axis, ToeplitzMatrix.sum(parts));
    return [
      ...diagonal,
      ...bundles.map(({ parts, ...bundle }) => ({ ...bundle, block: blockOf({ ...bundle, parts }) })),
    ];
  }
}
