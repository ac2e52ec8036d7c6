// For a field that is infinite at a wall. The unknown is its integral from the wall, which is continuous, and the
// equation is tested with the integrals of the same functions. A boundary term for the field itself is unstable.
import { Skyline } from '../../linear/skyline/skyline';
import { tabulate } from '../../numerics/arrays';
import { atPoints, atPositions, fitMatrix, fluxTests, shapeSlopes, shapeValues } from './continuous-basis';
import { tailMatrix } from './element-maps';
import type { ElementPoints, PlacedElement } from './element-points';
import { legendreValues } from './legendre';

/** The field jumps between elements. Its error there is this many times that of a continuous one with the same last modes. */
const JUMP_OVER_TAIL = 5;

export class CumulativeBasis {
  readonly free: Uint8Array;
  /** The element at an absorbing end, on which the field is zero. */
  private readonly empty?: PlacedElement;
  /** The end from which the integral is taken. */
  private readonly wall: number;
  private tested?: { values: Skyline; slopes: Skyline };

  /** `absorbing` is the end that holds the value 0, or -1 between two walls. */
  constructor(
    private readonly layout: ElementPoints,
    private readonly absorbing: number,
    /** The values at a wall are reported as the mean over this length. */
    private readonly wallLength: number,
  ) {
    this.wall = absorbing === 0 ? 1 : 0;
    this.empty = absorbing < 0 ? undefined : layout.elements.at(-absorbing);
    this.free = new Uint8Array(layout.size).fill(1);
    this.free[this.wall * (layout.size - 1)] = 0;
    if (this.empty)
      this.free.fill(0, this.empty.coefficient + absorbing, this.empty.coefficient + this.empty.degree + absorbing);
  }

  values(): Skyline {
    return atPoints(this.layout, (element, s, modes) => this.slopesOn(element, s, modes));
  }

  valuesAt(positions: ArrayLike<number>): Skyline {
    const { layout, wallLength } = this;
    const [min, max] = [layout.points[0], layout.points[layout.count - 1]];
    const inward = tabulate(positions.length, (k) =>
      positions[k] === min && this.absorbing !== 0 ? 1 : positions[k] === max && this.absorbing !== 1 ? -1 : 0,
    );
    const integralsAt = (shift: number) =>
      atPositions(
        layout,
        shapeValues,
        tabulate(positions.length, (k) => positions[k] + shift * inward[k]),
      );
    const means = integralsAt(wallLength)
      .plus(-1, integralsAt(0))
      .scaledRows(inward.map((sign) => sign / wallLength));
    const plain = atPositions(layout, (element, s, modes) => this.slopesOn(element, s, modes), positions);
    return plain.scaledRows(inward.map((sign) => 1 - Math.abs(sign))).plus(1, means);
  }

  test(): Skyline {
    return (this.tested ??= this.tests()).values.scaledRows(this.layout.weights).transposed();
  }

  testFlux(): Skyline {
    const { values, slopes } = (this.tested ??= this.tests());
    return fluxTests(this.layout, values, slopes);
  }

  fit(): Skyline {
    return fitMatrix(this.layout).times(this.integralFrom(this.wall)).scaledRows(this.free);
  }

  /** The field is a derivative, and so a degree lower than the mesh. */
  tails(): Skyline {
    const tails = tailMatrix(this.layout, ({ degree }) => degree - 1);
    return tails.scaledRows(new Float64Array(tails.rows).fill(JUMP_OVER_TAIL));
  }

  private slopesOn(element: PlacedElement, s: number, modes: Float64Array): ArrayLike<number> {
    return element === this.empty ? new Float64Array(element.degree + 1) : shapeSlopes(element, s, modes);
  }

  /** Each function's integral from the far end. Between two walls the last one is 1, which keeps the total. */
  private tests(): { values: Skyline; slopes: Skyline } {
    const { layout, empty, absorbing } = this;
    const last = layout.size - 1;
    const continued = atPoints(layout, (element, s, modes) =>
      element === empty
        ? tabulate(element.degree + 1, (k) => Number(k === (1 - absorbing) * element.degree))
        : shapeValues(element, s, modes),
    );
    const kept = tabulate(layout.size, (k) => (k === last && !empty ? 0 : -1));
    const slopes = continued.times(Skyline.identity(layout.size), kept);
    const values = this.integralFrom(1 - this.wall).times(slopes);
    const one = layout.matrixOf(layout.count, () => [last, [1]], layout.size);
    return { values: empty ? values : values.plus(1, one), slopes };
  }

  /** From values at the points to their integral from one end up to each point. */
  private integralFrom(end: number): Skyline {
    const { layout } = this;
    const backward = layout.weights.map((weight) => -weight);
    return layout.matrixOf(layout.count, (point) => {
      const { first, count, reference, length } = layout.at(point);
      const s = layout.endOf(point) < 0 ? reference.nodes[point - first] : layout.endOf(point);
      const modes = legendreValues(count + 1, s);
      const start = end === 0 ? 0 : first;
      const row = end === 0 ? layout.weights.slice(0, first + count).fill(0, first) : backward.slice(first);
      for (let k = 0; k < count; k++) {
        const integral = k === 0 ? s : (modes[k + 1] - modes[k - 1]) / (2 * (2 * k + 1));
        for (let q = 0; q < count; q++) row[first - start + q] += length * integral * reference.analysis[k][q];
      }
      return [start, row];
    });
  }
}
