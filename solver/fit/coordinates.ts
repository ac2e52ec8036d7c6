// The coordinates in which a search steps. A coefficient that may vary over decades acts through its logarithm: it
// trades off against an order as D k^alpha does. In the logarithm such a valley of the misfit is straight.
import type { Point, Variable } from './derivatives';

/** A positive range whose ends differ by more than this factor spans decades. */
const WIDE_RANGE = 30;

export function spansDecades({ min, max }: Variable): boolean {
  return min > 0 && max > WIDE_RANGE * min && max < Infinity;
}

export class Coordinates {
  /** With their bounds in these coordinates. */
  readonly variables: readonly Variable[];
  private readonly isLogarithmic: readonly boolean[];

  /** Logarithms count from `origin`, so that a variable that does not move keeps its value to the last bit. */
  constructor(
    private readonly plain: readonly Variable[],
    private readonly origin: Point,
  ) {
    this.isLogarithmic = plain.map((own) => spansDecades(own) && own.grain === 0);
    const [mins, maxes] = [this.of(plain.map(({ min }) => min)), this.of(plain.map(({ max }) => max))];
    this.variables = plain.map((own, k) => ({ ...own, min: mins[k], max: maxes[k] }));
  }

  of(values: Point): number[] {
    return values.map((value, k) => (this.isLogarithmic[k] ? Math.log(value / this.origin[k]) : value));
  }

  valuesAt(point: Point): number[] {
    return point.map((at, k) => {
      const [{ min, max }, own] = [this.plain[k], this.variables[k]];
      if (!this.isLogarithmic[k]) return at;
      return at <= own.min ? min : at >= own.max ? max : Math.max(min, Math.min(max, this.origin[k] * Math.exp(at)));
    });
  }

  /** From the derivatives by the values to those by the coordinates. */
  columnsAt(values: Point, columns: readonly (readonly number[])[]): (readonly number[])[] {
    return columns.map((column, k) => (this.isLogarithmic[k] ? column.map((own) => own * values[k]) : column));
  }
}
