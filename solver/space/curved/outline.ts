// A closed curve around the origin, given by its radius. A smooth one is a Fourier series in the angle.
import { application, constant, type Expression, type NumericFunction } from '../../formula/expression';
import { tabulate } from '../../numerics/arrays';

/** Relative to the mean radius. Rays find the rim to about 1e-14, and a corner leaves coefficients far above this. */
export const NEGLIGIBLE = 1e-11;
/** Angles run once round from here, a direction in which neither a corner nor a jump of the data is likely. */
export const FIRST_ANGLE = -1;

export interface Outline {
  readonly isRound: boolean;
  /** Their angles. */
  readonly corners: readonly number[];
  at(angle: number): number;
  of(angle: Expression): Expression;
}

export class SmoothOutline implements Outline {
  readonly corners = [];
  private readonly formula: NumericFunction = {
    name: 'radius',
    evaluate: (angle) => this.at(angle),
    partial: (_, [angle]) => (this.slope ??= this.derivative()).of(angle),
  };
  private slope?: SmoothOutline;

  private constructor(
    private readonly cosines: Float64Array,
    private readonly sines: Float64Array,
  ) {}

  /** From radii at equal angles. Undefined unless the series ends well within what they resolve. */
  static through(radii: readonly number[]): SmoothOutline | undefined {
    const count = radii.length;
    const [cosines, sines] = [Math.cos, Math.sin].map((wave) => {
      const table = tabulate(count, (k) => wave((2 * Math.PI * k) / count));
      return tabulate(count / 2, (m) => {
        let sum = 0;
        for (let k = 0; k < count; k++) sum += radii[k] * table[(m * k) % count];
        return ((m ? 2 : 1) / count) * sum;
      });
    });
    const terms =
      1 + cosines.findLastIndex((cosine, m) => m === 0 || Math.hypot(cosine, sines[m]) > NEGLIGIBLE * cosines[0]);
    return terms <= 0.4 * count ? new SmoothOutline(cosines.slice(0, terms), sines.slice(0, terms)) : undefined;
  }

  get isRound(): boolean {
    return this.cosines.length === 1;
  }

  at(angle: number): number {
    const [turnCos, turnSin] = [Math.cos(angle), Math.sin(angle)];
    let sum = 0;
    for (let m = 0, cos = 1, sin = 0; m < this.cosines.length; m++) {
      sum += this.cosines[m] * cos + this.sines[m] * sin;
      const next = cos * turnCos - sin * turnSin;
      sin = sin * turnCos + cos * turnSin;
      cos = next;
    }
    return sum;
  }

  of(angle: Expression): Expression {
    return this.isRound ? constant(this.cosines[0]) : application(this.formula, [angle]);
  }

  private derivative(): SmoothOutline {
    return new SmoothOutline(
      this.sines.map((sine, m) => m * sine),
      this.cosines.map((cosine, m) => -m * cosine),
    );
  }
}
