import { gapClearer, multiplyAdd } from '../kernels/vectors';
import { slice, type Vector, type Workspace } from '../kernels/workspace';
import { productOf } from '../numerics/arrays';
import { forEachRow, type IndexBox, onThreeAxes, wholeBox } from '../numerics/box';

/**
 * How a state lies in a vector: component after component, each on every node, the boundary included, x fastest.
 * The unknowns of a component are the nodes of its box that the mask keeps. The other entries hold boundary values
 * in a state, and zeros in everything that a linear solver sees.
 */
export class Layout {
  /** Entries per component. */
  readonly nodes: number;
  readonly size: number;
  private clearOffBoxes?: (vector: Vector) => void;

  /** `mask` has one entry per node: 1 to keep it, 0 to fix it at zero. `periodicAxes` is by component. */
  constructor(
    readonly workspace: Workspace,
    readonly shape: readonly number[],
    readonly boxes: readonly IndexBox[],
    readonly mask?: Vector,
    readonly periodicAxes: readonly (readonly boolean[])[] = boxes.map(() => []),
  ) {
    this.nodes = productOf(shape);
    this.size = this.nodes * boxes.length;
  }

  /** One component, with a value on every side. */
  static interior(workspace: Workspace, shape: readonly number[]): Layout {
    return new Layout(workspace, shape, [
      {
        first: onThreeAxes(
          shape.map(() => 1),
          0,
        ),
        last: onThreeAxes(
          shape.map((nodes) => nodes - 2),
          0,
        ),
      },
    ]);
  }

  part(vector: Vector, component: number): Vector {
    return this.boxes.length === 1 ? vector : slice(vector, component * this.nodes, this.nodes);
  }

  parts(vector: Vector): Vector[] {
    return this.boxes.map((_, component) => this.part(vector, component));
  }

  /** One component's worth of scratch, shared by all who ask under this name. Hold it across no call that may ask too. */
  temporary(name: string): Vector {
    return this.workspace.shared(`${name} ${this.nodes}`, (workspace) => workspace.vector(this.nodes));
  }

  /** Zeroes the entries that are not unknowns. */
  clearKnown(vector: Vector): void {
    (this.clearOffBoxes ??= this.buildClearer())(vector);
    for (const values of this.mask ? this.parts(vector) : []) multiplyAdd(values, 1, this.mask!, values, 0);
  }

  private buildClearer(): (vector: Vector) => void {
    return this.workspace.shared(`gaps ${JSON.stringify([this.shape, this.boxes])}`, (workspace) => {
      const gaps = [0];
      this.boxes.forEach((box, component) =>
        forEachRow(this.shape, box, (start, end) => {
          const offset = component * this.nodes;
          if (gaps.at(-1) === offset + start) gaps[gaps.length - 1] = offset + end;
          else gaps.push(offset + start, offset + end);
        }),
      );
      return gapClearer(workspace, [...gaps, this.size]);
    });
  }

  /** The index of each unknown, node after node, which keeps coupled components within a narrow band. */
  unknownIndices(): Int32Array {
    const isUnknown = new Uint8Array(this.size);
    this.boxes.forEach((box, component) => {
      const offset = component * this.nodes;
      forEachRow(this.shape, box, (start, end) => isUnknown.fill(1, offset + start, offset + end));
    });
    const indices = new Int32Array(this.size);
    let count = 0;
    forEachRow(this.shape, wholeBox(this.shape), (start, end) => {
      for (let node = start; node < end; node++) {
        if (this.mask?.[node] === 0) continue;
        for (let index = node; index < this.size; index += this.nodes) if (isUnknown[index]) indices[count++] = index;
      }
    });
    return indices.subarray(0, count);
  }

  /** The mean of one component's worth of values over that component's unknowns. */
  mean(values: Float64Array, component: number): number {
    const { mask } = this;
    let [sum, count] = [0, 0];
    forEachRow(this.shape, this.boxes[component], (start, end) => {
      let [rowSum, rowCount] = [0, 0];
      for (let node = start; node < end; node++) {
        if (mask && mask[node] === 0) continue;
        rowSum += values[node];
        rowCount++;
      }
      sum += rowSum;
      count += rowCount;
    });
    return sum / count;
  }
}
