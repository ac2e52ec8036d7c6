// Formulas of the fields alone, on the kernels' vectors and threads.
import { type Expression, nodesOf } from '../formula/expression';
import { powersAsProducts } from '../formula/strength-reduction';
import type { IndexBox } from '../numerics/box';
import { formulaBinary, isPlainArithmetic } from './formula-binary';
import { PIECE } from './formula-rows';
import { linesOf } from './lines';
import { runShared } from './threads';
import type { Vector, Workspace } from './workspace';

/** On fewer nodes, compiling takes longer than it saves. */
const FEWEST_NODES = 2000;
let serial = 0;

/** Writes each expression's values on the box into its output, and says whether all are finite. */
export type FormulaKernel = (inputs: readonly Vector[], outputs: readonly Vector[]) => boolean;

/** Undefined where the general loops of formula/sampler.ts are needed, or as fast. */
export function formulaKernel(
  workspace: Workspace,
  expressions: readonly Expression[],
  inputs: readonly string[],
  shape: readonly number[],
  box: IndexBox,
): FormulaKernel | undefined {
  if (inputs.length === 0) return undefined;
  const rows = linesOf(workspace, shape, box, 0);
  const count = rows.count * rows.length;
  if (count < FEWEST_NODES) return undefined;
  const roots = expressions.map(powersAsProducts);
  if (!isPlainArithmetic(roots, inputs)) return undefined;

  const binary = formulaBinary(roots, inputs);
  const { buffer, byteOffset } = workspace.vector(Math.ceil(binary.length / 8));
  new Uint8Array(buffer, byteOffset, binary.length).set(binary);
  const table = workspace.words([serial++, byteOffset, binary.length, rows.address]);
  const items = Math.ceil(rows.length / PIECE) * rows.count;
  const nanoseconds = count * (0.5 + 0.05 * nodesOf(...roots).length);
  return (given, outputs) =>
    runShared('formulaRows', items, nanoseconds, [
      table,
      ...[...given, ...outputs].map((array) => array.byteOffset),
    ]) === 0;
}
