// Solvers for a matrix that acts along one axis, as under a splitting. All lines go through the kernels together.
import { type Lines, linesOf } from '../../kernels/lines';
import { denseProduct } from '../../kernels/products';
import { copy } from '../../kernels/vectors';
import type { Vector, Workspace } from '../../kernels/workspace';
import { indices } from '../../numerics/arrays';
import { RunFailure } from '../../text/findings';
import { BandedLu } from '../banded-lu';
import { factorize } from '../factorize';
import { KroneckerBlock } from '../kronecker';
import type { Operator } from '../operator';
import type { SolverContext } from '../solver';
import { startResidual, type StopTest, type System } from './iterative';

/** With constant coefficients one inverse serves every line; otherwise the lines are factored one after another. */
export function factorizeLines(
  matrix: Operator,
  axis: number,
  workspace: Workspace,
  checkpoint: () => void,
): (x: Vector, b: Vector) => void {
  const { layout, terms } = matrix;
  const { shape, boxes, nodes } = layout;
  if (layout.mask || terms.some(({ before, after, row, column }) => before ?? after ?? row !== column)) {
    const stride = shape.slice(0, axis).reduce((a, b) => a * b, 1);
    const place = (index: number) => Math.floor((index % nodes) / stride) % shape[axis];
    const rank = (index: number) => ((index % nodes) - place(index) * stride) * shape[axis] + place(index);
    return factorize(
      matrix,
      workspace,
      checkpoint,
      layout.unknownIndices().sort((a, b) => rank(a) - rank(b) || a - b),
    );
  }
  const inverses = boxes.map((box, component) => {
    const [lines, first] = [linesOf(workspace, shape, box, axis), box.first[axis]];
    const all = indices(lines.length);
    const own = terms
      .filter(({ row }) => row === component)
      .map(({ scale, block }) => ({
        scale,
        factor: block instanceof KroneckerBlock ? block.factors[axis] : undefined,
      }));
    const factors = new BandedLu(
      workspace,
      lines.length,
      (visit) => {
        for (const { scale, factor } of own)
          for (const i of all)
            for (const j of factor ? all : [i]) visit(i, j, scale * (factor?.entry(first + i, first + j) ?? 1));
      },
      checkpoint,
    );
    const columns = all.map((column) => {
      factors.side.fill(0, 0, lines.length)[column] = 1;
      factors.solve();
      return factors.side.slice(0, lines.length);
    });
    return denseProduct(workspace, lines, (row, column) => columns[column][row]);
  });
  return (x, b) =>
    inverses.forEach((inverse, component) => inverse(layout.part(x, component), layout.part(b, component)));
}

/** Conjugate gradients with its own step lengths and stopping test on each line. */
export function lineCg(
  { layout, workspace, log }: SolverContext,
  axis: number,
): (system: System, isDone: StopTest, tolerance: number) => void {
  const [residual, direction, work] = [0, 1, 2].map(() => workspace.vector(layout.size));
  const lines = layout.boxes.flatMap((box, component) => {
    const own: Lines = linesOf(workspace, layout.shape, box, axis);
    return indices(own.count).map((line) => ({
      start: component * layout.nodes + own.start(line),
      stride: own.stride,
      span: own.length * own.stride,
    }));
  });
  type Line = (typeof lines)[number];
  const dot = ({ start, stride, span }: Line, x: Vector, y: Vector) => {
    let sum = 0;
    for (let at = start; at < start + span; at += stride) sum += x[at] * y[at];
    return sum;
  };
  const combine = ({ start, stride, span }: Line, y: Vector, scale: number, x: Vector, keep: number) => {
    for (let at = start; at < start + span; at += stride) y[at] = scale * x[at] + keep * y[at];
  };

  return (system, isDone, tolerance) => {
    const { matrix, preconditioner, x, b } = system;
    let active = lines.map((line) => ({ ...line, size: Math.sqrt(dot(line, b, b)), previous: Infinity, relative: 0 }));
    for (const line of active) if (line.size === 0) combine(line, x, 0, x, 0);
    startResidual(residual, system);
    copy(direction, residual, 0);
    for (let iterations = 0; ; iterations++) {
      for (const line of active) line.relative = line.size && Math.sqrt(dot(line, residual, residual)) / line.size;
      for (const line of active.filter(({ relative }) => relative <= tolerance)) {
        // Lines share transforms in pairs, so a finished one must not spill its rounding into the other.
        for (const vector of [residual, direction]) combine(line, vector, 0, vector, 0);
        log.record(iterations);
      }
      if (isDone(active.reduce((worst, { relative }) => Math.max(worst, relative), 0))) return;
      active = active.filter(({ relative }) => relative > tolerance);
      preconditioner.apply(work, residual);
      for (const line of active) {
        const current = dot(line, residual, work);
        combine(line, direction, 1, work, current / line.previous);
        line.previous = current;
      }
      matrix.apply(work, direction);
      for (const line of active) {
        const length = line.previous / dot(line, direction, work);
        if (!(length > 0))
          throw new RunFailure('CG cannot go on: the system of a line is not positive definite. Use solver: direct.');
        combine(line, x, length, direction, 1);
        combine(line, residual, -length, work, 1);
      }
    }
  };
}
