// The LDG second derivatives: with the discrete gradient G and the jump penalty J along an axis, dxx = -(G^T G + J).
import { blockProduct, type BlockRows } from '../../../kernels/blocks';
import type { Workspace } from '../../../kernels/workspace';
import type { Block } from '../../../linear/operator';
import { type Elements, QUADRATURE } from './elements';
import { distance, edgeKey, type Mesh, type Point } from './mesh';

/** Three Gauss points on an edge, as [place, weight]. */
const EDGE_RULE = [
  [0.5 - Math.sqrt(0.15), 5 / 18],
  [0.5, 4 / 9],
  [0.5 + Math.sqrt(0.15), 5 / 18],
];

/** A sparse matrix of dense blocks, one row and column of blocks per triangle. */
class Blocks {
  readonly rows: Map<number, Float64Array>[];

  constructor(
    count: number,
    private readonly size: number,
  ) {
    this.rows = Array.from({ length: count }, () => new Map<number, Float64Array>());
  }

  /** Adds scale * left right^T. */
  addOuter(row: number, column: number, scale: number, left: ArrayLike<number>, right: ArrayLike<number>): void {
    const { size } = this;
    const block = this.rows[row].get(column) ?? new Float64Array(size * size);
    this.rows[row].set(column, block);
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) block[i * size + j] += scale * left[i] * right[j];
  }
}

interface Edge {
  /** The first side, out of which the normal points, then the second if there is one. */
  readonly sides: number[];
  readonly ends: readonly [Point, Point];
}

/** The first side of an edge is an even triangle if there is one: on a box, the lower right. */
function edgesOf({ vertices, triangles }: Mesh): Edge[] {
  const edges = new Map<number, Edge>();
  for (const triangle of [...triangles.keys()].sort((a, b) => (a % 2) - (b % 2) || a - b)) {
    triangles[triangle].forEach((from, k) => {
      const to = triangles[triangle][(k + 1) % 3];
      const known = edges.get(edgeKey(from, to));
      if (known) known.sides.push(triangle);
      else edges.set(edgeKey(from, to), { sides: [triangle], ends: [vertices[from], vertices[to]] });
    });
  }
  return [...edges.values()];
}

/** The sum of diffusivities[axis] times the second derivative along each axis. */
export function secondDerivatives(
  workspace: Workspace,
  mesh: Mesh,
  elements: Elements,
  diffusivities: readonly number[],
  theta: number,
  penalty: number,
): Block {
  const { size } = elements;
  const [count, edges] = [mesh.triangles.length, edgesOf(mesh)];
  const total = new Blocks(count, size);
  const inner = QUADRATURE.map(([xi, eta, weight]) => ({
    weight,
    values: elements.reference(xi, eta),
    slopes: [0, 1].map((by) => elements.reference(xi, eta, by)),
  }));
  diffusivities.forEach((diffusivity, axis) => {
    const gradient = new Blocks(count, size);
    for (let triangle = 0; triangle < count; triangle++) {
      const chain = elements.slopes(triangle, axis);
      for (const { weight, values, slopes } of inner)
        for (const by of [0, 1]) gradient.addOuter(triangle, triangle, weight * chain[by], values, slopes[by]);
    }
    for (const {
      sides,
      ends: [from, to],
    } of edges) {
      const length = distance(from, to);
      const normal = (axis === 0 ? to[1] - from[1] : from[0] - to[0]) / length;
      const [shares, jumps] = [sides.length === 2 ? [1 - theta, theta] : [1], [1, -1]];
      for (const [place, weight] of EDGE_RULE) {
        const traces = sides.map((side) =>
          elements.valuesAt(side, [from[0] + place * (to[0] - from[0]), from[1] + place * (to[1] - from[1])]),
        );
        sides.forEach((test, p) =>
          sides.forEach((trial, q) => {
            if (shares[p] !== 0)
              gradient.addOuter(test, trial, -weight * length * shares[p] * jumps[q] * normal, traces[p], traces[q]);
            if (penalty !== 0)
              total.addOuter(
                test,
                trial,
                -diffusivity * weight * penalty * normal ** 2 * jumps[p] * jumps[q],
                traces[p],
                traces[q],
              );
          }),
        );
      }
    }
    for (const row of gradient.rows) {
      for (const [first, left] of row) {
        for (const [second, right] of row) {
          for (let at = 0; at < size * size; at += size)
            total.addOuter(first, second, -diffusivity, left.subarray(at, at + size), right.subarray(at, at + size));
        }
      }
    }
  });
  return asBlock(workspace, total.rows, size);
}

function asBlock(workspace: Workspace, rows: BlockRows, size: number): Block {
  return {
    addProduct: blockProduct(workspace, rows, size),
    forEachEntry: (visit) =>
      rows.forEach((blocks, row) =>
        blocks.forEach((block, column) =>
          block.forEach((value, at) => visit(row * size + Math.floor(at / size), column * size + (at % size), value)),
        ),
      ),
  };
}
