// How the quadrature points and the coefficients of a mesh of elements are numbered.
import { Skyline } from '../../linear/skyline/skyline';
import { indices } from '../../numerics/arrays';
import type { Element, MeshRules } from './mesh-rules';
import { interpolationWeights, type ReferenceElement, referenceElement } from './reference-element';

export interface PlacedElement extends Element {
  readonly length: number;
  readonly reference: ReferenceElement;
  /** Its points. */
  readonly first: number;
  readonly count: number;
  /** Its coefficients: the left hat, the bubbles by degree, and the right hat, which its neighbour shares. */
  readonly coefficient: number;
}

export class ElementPoints {
  readonly elements: readonly PlacedElement[];
  readonly count: number;
  readonly size: number;
  readonly points: Float64Array;
  readonly weights: Float64Array;
  /** An end point belongs to the element beside it. */
  readonly elementOf: Int32Array;
  readonly isPeriodic: boolean;

  constructor(elements: readonly Element[], { axis, isPeriodic, extraPoints }: MeshRules) {
    const ends = isPeriodic ? 0 : 1;
    let [first, coefficient] = [ends, 0];
    this.isPeriodic = isPeriodic;
    this.elements = elements.map(({ from, to, degree }) => {
      const count = degree + extraPoints;
      const placed = {
        from,
        to,
        degree,
        length: to - from,
        reference: referenceElement(count),
        first,
        count,
        coefficient,
      };
      first += count;
      coefficient += degree;
      return placed;
    });
    this.count = first + ends;
    this.size = coefficient + ends;
    this.points = new Float64Array(this.count).fill(axis.max).fill(axis.min, 0, 1);
    this.weights = new Float64Array(this.count);
    this.elementOf = new Int32Array(this.count).fill(elements.length - 1, this.count - 1);
    this.elements.forEach((element, index) => {
      for (let q = 0; q < element.count; q++) {
        this.points[element.first + q] = element.from + element.length * element.reference.nodes[q];
        this.weights[element.first + q] = element.length * element.reference.weights[q];
        this.elementOf[element.first + q] = index;
      }
    });
  }

  /** From the first element to the last. */
  get span(): number {
    return this.elements[this.elements.length - 1].to - this.elements[0].from;
  }

  at(point: number): PlacedElement {
    return this.elements[this.elementOf[point]];
  }

  /** 0 or 1 for the point on that end, and -1 for any other. */
  endOf(point: number): number {
    return this.isPeriodic ? -1 : point === 0 ? 0 : point === this.count - 1 ? 1 : -1;
  }

  /** The element that holds a position; at a node, the one above it. */
  indexAt(position: number): number {
    let [low, high] = [0, this.elements.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.elements[middle].from <= position) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** An element by its index, which on a periodic axis may be one too far; its points then count on past the end. */
  neighbour(index: number): PlacedElement | undefined {
    if (!this.isPeriodic || this.elements[index]) return this.elements[index];
    const element = this.elements[index < 0 ? this.elements.length - 1 : 0];
    return { ...element, first: element.first + (index < 0 ? -this.count : this.count) };
  }

  /** A matrix from the points, given each row's first column and entries. */
  matrixOf(
    rows: number,
    rowOf: (row: number) => readonly [first: number, entries: ArrayLike<number>],
    columns = this.count,
  ) {
    return Skyline.ofRuns(columns, indices(rows).map(rowOf));
  }

  /** Fills in the end points of a result from the polynomials beside them. */
  withTraces(matrix: Skyline): Skyline {
    if (this.isPeriodic) return matrix;
    const extrapolation = this.matrixOf(this.count, (point) =>
      this.endOf(point) < 0 ? [point, [1]] : [this.at(point).first, this.at(point).reference.traces[this.endOf(point)]],
    );
    return extrapolation.times(matrix);
  }

  /** On a node, each of its elements takes half. */
  pointMass(at: number): Float64Array {
    const values = new Float64Array(this.count);
    const { length: last } = this.elements;
    const [min, max] = [this.elements[0].from, this.elements[last - 1].to];
    const places = this.isPeriodic && (at === min || at === max) ? [min, max] : [at];
    const holders = places.flatMap((place) =>
      this.elements.filter(({ from, to }) => from <= place && place <= to).map((element) => ({ element, place })),
    );
    for (const { element, place } of holders) {
      interpolationWeights(element.reference, (place - element.from) / element.length).forEach((weight, q) => {
        values[element.first + q] += weight / this.weights[element.first + q] / holders.length;
      });
    }
    return values;
  }
}
