// An axis of continuous Galerkin elements of high degree.
import { withScope, type Workspace } from '../../kernels/workspace';
import { LineSystem } from '../../linear/skyline/line-system';
import { Skyline } from '../../linear/skyline/skyline';
import { tabulate } from '../../numerics/arrays';
import {
  type AxisBasis,
  type AxisMesh,
  type AxisOperator,
  type DiscreteAxis,
  integralOperator,
  keyOf,
  matrixOperator,
  type Sampling,
} from '../general/axis';
import type { AxisMap, UnknownOnAxis } from '../general/weak-form/weak-form';
import { atPoints, atPositions, fitMatrix, fluxTests, shapeSlopes, shapeValues } from './continuous-basis';
import { CumulativeBasis } from './cumulative-basis';
import { derivativeMatrix, finestMatrix, offsetMatrix, tailMatrix, transferMatrix } from './element-maps';
import { ElementPoints } from './element-points';
import { fluxMatrix } from './flux-kernels';
import type { Element, MeshRules } from './mesh-rules';

type Mesh = AxisMesh & { readonly rules: MeshRules; readonly elements: readonly Element[] };

/** With this share of an element as its width, a smeared shock covers about two elements. */
const SMEAR = 0.4;

export class ElementAxis implements DiscreteAxis {
  readonly layout: ElementPoints;
  readonly size: number;
  readonly points: Float64Array;
  readonly weights: Float64Array;
  readonly wavenumbers: Float64Array;
  readonly importance: Float64Array;
  readonly smear?: Float64Array;
  readonly tails: AxisOperator;
  readonly pieceOfTail: Int32Array;
  readonly pieceOfPoint: Int32Array;
  readonly sampling: Sampling;
  private readonly maps = new Map<unknown, AxisOperator>();
  private readonly bases = new Map<string, AxisBasis>();
  private continuous?: Omit<AxisBasis, 'free' | 'key'>;

  constructor(
    readonly mesh: Mesh,
    private readonly workspace: Workspace,
  ) {
    const layout = (this.layout = new ElementPoints(mesh.elements, mesh.rules));
    ({ size: this.size, points: this.points, weights: this.weights, elementOf: this.pieceOfPoint } = layout);
    this.wavenumbers = tabulate(layout.count, (point) => (2 * layout.at(point).degree) / layout.at(point).length);
    this.importance = tabulate(
      layout.count,
      (point) => Math.min(1, layout.at(point).length / mesh.rules.cell) ** mesh.rules.importancePower,
    );
    this.smear = smearOn(layout, mesh.rules.shockLength);
    this.tails = this.operator(2 * mesh.pieces, layout.count, () => tailMatrix(layout));
    this.pieceOfTail = new Int32Array(2 * mesh.pieces).map((_, row) => row >> 1);
    this.sampling = {
      points: this.points,
      pointMass: (at) => layout.pointMass(at),
      projection: (basis) => this.projection(basis),
    };
  }

  basis({ held, isCumulative }: UnknownOnAxis): AxisBasis {
    const isHeld = held.map(Boolean);
    const key = JSON.stringify([isCumulative, isHeld]);
    if (!this.bases.has(key)) {
      const free = new Uint8Array(this.size).fill(1);
      isHeld.forEach((holds, end) => holds && (free[end * (this.size - 1)] = 0));
      const own = isCumulative
        ? this.cumulativeBasis(isHeld.indexOf(true))
        : { ...(this.continuous ??= this.continuousBasis()), free };
      this.bases.set(key, { ...own, key });
    }
    return this.bases.get(key)!;
  }

  map(map: AxisMap): AxisOperator {
    const key = keyOf(map);
    if (!this.maps.has(key)) {
      const { count } = this.layout;
      const build = () => this.matrixOf(map);
      this.maps.set(
        key,
        map.kind === 'integral' ? integralOperator(this.weights, build) : this.operator(count, count, build),
      );
    }
    return this.maps.get(key)!;
  }

  pointMass(at: number): Float64Array {
    return this.layout.pointMass(at);
  }

  support(k: number): readonly [number, number] {
    const { elements } = this.layout;
    const holders = elements.filter(({ coefficient, degree }) => coefficient <= k && k <= coefficient + degree);
    const last = holders[holders.length - 1];
    return [holders[0].first, last.first + last.count];
  }

  transferFrom(earlier: DiscreteAxis): AxisOperator {
    const { layout } = earlier as ElementAxis;
    return this.operator(this.layout.count, layout.count, () => transferMatrix(this.layout, layout));
  }

  operator(rows: number, columns: number, build: () => Skyline): AxisOperator {
    return matrixOperator(this.workspace, rows, columns, build);
  }

  private matrixOf(map: AxisMap): Skyline {
    const { layout } = this;
    switch (map.kind) {
      case 'derivative':
        return derivativeMatrix(layout);
      case 'finest':
        return finestMatrix(layout);
      case 'cell-mean':
      case 'unseen':
        return layout.matrixOf(layout.count, () => [0, []]);
      case 'flux':
        return fluxMatrix(layout, map.parts, this.workspace);
      case 'integral':
        return layout.matrixOf(layout.count, () => [0, layout.weights]);
      case 'convolution':
        return offsetMatrix(layout, map.kernel, this.mesh.axis);
      case 'end':
        return layout.matrixOf(layout.count, () => [map.end * (layout.count - 1), [1]]);
    }
  }

  private continuousBasis(): Omit<AxisBasis, 'free' | 'key'> {
    const { layout, size } = this;
    const values = this.operator(layout.count, size, () => atPoints(layout, shapeValues));
    const slopes = this.operator(layout.count, size, () => atPoints(layout, shapeSlopes));
    return {
      values,
      slopes,
      test: this.operator(size, layout.count, () => values.matrix().scaledRows(layout.weights).transposed()),
      testFlux: this.operator(size, layout.count, () => fluxTests(layout, values.matrix(), slopes.matrix())),
      fit: this.operator(size, layout.count, () => fitMatrix(layout)),
      valuesAt: (positions) => this.operator(positions.length, size, () => atPositions(layout, shapeValues, positions)),
    };
  }

  private cumulativeBasis(absorbing: number): Omit<AxisBasis, 'key'> {
    const { layout, size } = this;
    const basis = new CumulativeBasis(layout, absorbing, this.mesh.rules.cell);
    const values = this.operator(layout.count, size, () => basis.values());
    return {
      values,
      slopes: this.operator(layout.count, size, () => this.map({ kind: 'derivative' }).matrix().times(values.matrix())),
      test: this.operator(size, layout.count, () => basis.test()),
      testFlux: this.operator(size, layout.count, () => basis.testFlux()),
      fit: this.operator(size, layout.count, () => basis.fit()),
      free: basis.free,
      tails: this.operator(this.tails.rows, layout.count, () => basis.tails()),
      valuesAt: (positions) => this.operator(positions.length, size, () => basis.valuesAt(positions)),
    };
  }

  /** Solves with the mass matrix, whatever the ends hold. A cumulative basis has all the moments from its local fit. */
  private projection(basis: AxisBasis): AxisOperator {
    if (this.mesh.rules.degree > 1 || basis.values !== this.continuous?.values) return basis.fit;
    const { size, workspace } = this;
    const { test, values } = basis;
    const product: AxisOperator['product'] = (y, x, inner, outer) =>
      withScope(workspace, (scope) => {
        const terms = [{ row: 0, column: 0, matrix: test.matrix().times(values.matrix()) }];
        const factors = new LineSystem(scope, 1, size, terms).factorize(scope, [1]);
        const line = new Float64Array(size);
        test.product!(y, x, inner, outer);
        for (let index = 0; index < inner * outer; index++) {
          const start = (index % inner) + inner * size * Math.floor(index / inner);
          for (let k = 0; k < size; k++) line[k] = y[start + inner * k];
          factors.solve(line);
          for (let k = 0; k < size; k++) y[start + inner * k] = line[k];
        }
      });
    return { rows: size, columns: this.layout.count, product, cost: 2 * test.cost, matrix: () => Skyline.identity(0) };
  }
}

/** It is continuous, and zero where the shortest elements end, since a viscosity that jumps would make a layer. */
function smearOn(layout: ElementPoints, shockLength: number): Float64Array | undefined {
  if (!layout.elements.some(({ length }) => length < 2 * shockLength)) return undefined;
  const atNode = (node: number) => {
    const lengths = [node - 1, node].flatMap((index) => layout.neighbour(index)?.length ?? []);
    return Math.max(...lengths) < 2 * shockLength ? SMEAR * Math.min(...lengths) : 0;
  };
  const widths = tabulate(layout.elements.length + 1, atNode);
  return layout.points.map((position, point) => {
    const index = layout.elementOf[point];
    const share = (position - layout.elements[index].from) / layout.elements[index].length;
    return (1 - share) * widths[index] + share * widths[index + 1];
  });
}
