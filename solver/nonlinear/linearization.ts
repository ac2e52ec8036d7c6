// A system linearized at one state: J + s B, where B is what its time terms multiply.
import { addToRow } from '../numerics/dense';
import { Anderson } from './anderson';
import type { ImplicitSystem, ShiftedSolver } from './implicit-system';

/** A difference quotient moves the state by this share of its scale, which balances rounding and curvature. */
const DIFFERENCE_STEP = 1e-6;
const [MOST_ITERATIONS, DEPTH] = [400, 60];
/** An iteration that has not gained a factor of two in this many rounds has reached rounding, or will not converge. */
const PATIENCE = { exact: 2, approximate: 40 };

/** One for all the time terms, or one for each. */
type Shift = number | readonly number[];

export class Linearization {
  /** At the state itself. */
  readonly residual: Float64Array;
  iterations = 0;
  private readonly zero: Float64Array;
  private readonly noTerms: Float64Array[];
  private solver?: ShiftedSolver;
  private shifts: readonly number[] = [];

  constructor(
    readonly system: ImplicitSystem,
    state: Float64Array,
    private readonly checkpoint: () => void,
    private readonly t = 0,
  ) {
    this.zero = new Float64Array(system.size);
    this.noTerms = system.terms.map(({ size }) => new Float64Array(size));
    system.setBase(state, t);
    this.residual = this.residualAt(this.zero, 0);
    system.linearize(0);
  }

  /** The residual at state + increment, with each time term the shift times the change of its operand. */
  residualAt(increment: Float64Array, shift: Shift): Float64Array {
    const [changes, out] = [this.system.setStage(0, increment, this.t), new Float64Array(increment.length)];
    const terms =
      shift === 0
        ? this.noTerms
        : changes.map((change, k) => scaledCopy(change, typeof shift === 'number' ? shift : shift[k]));
    this.system.residual(0, terms, out);
    return out;
  }

  setShift(shift: Shift): void {
    this.shifts = typeof shift === 'number' ? this.noTerms.map(() => shift) : shift;
    this.solver = this.system.factorize(
      0,
      this.shifts.map((re) => ({ re, im: 0 })),
    );
  }

  /** B x. The equations are linear in their time terms, so this is exact. */
  timesMass(x: Float64Array): Float64Array {
    const { system } = this;
    const step = this.stepAlong(x);
    const changes = system.setStage(0, scaledCopy(x, step), this.t).map((change) => scaledCopy(change, 1 / step));
    const out = new Float64Array(x.length);
    system.setStage(0, this.zero, this.t);
    system.residual(0, changes, out);
    addToRow(out, -1, this.residual);
    return out;
  }

  /** The system's own solver, which may be approximate. */
  precondition(b: Float64Array): Float64Array {
    const x = b.slice();
    this.solver!.solve(x);
    return x;
  }

  /** Solves (J + shift B) x = b to a relative tolerance, or as far as it can; `reached` says how far that was. */
  solve(b: Float64Array, tolerance: number): { x: Float64Array; reached: number } {
    const { isExact } = this.solver!;
    const x = this.precondition(b);
    const size = this.system.measure(x, this.zero);
    if (!(size > 0) || (isExact && tolerance >= DIFFERENCE_STEP))
      return { x, reached: size === 0 || size < Infinity ? 0 : NaN };
    const acceleration = new Anderson(x.length, DEPTH);
    let [best, reached, goal, idle] = [x.slice(), Infinity, Infinity, 0];
    for (let round = 0; round < MOST_ITERATIONS && idle < PATIENCE[isExact ? 'exact' : 'approximate']; round++) {
      this.checkpoint();
      this.iterations++;
      const rest = b.slice();
      addToRow(rest, -1, this.times(x));
      const correction = this.precondition(rest);
      const relative = this.system.measure(correction, this.zero) / this.system.measure(x, this.zero);
      if (relative < reached) [best, reached] = [x.slice(), relative];
      [goal, idle] = relative < goal ? [relative / 2, 0] : [goal, idle + 1];
      if (relative <= tolerance) break;
      acceleration.next(x, correction);
    }
    return { x: best, reached };
  }

  /** (J + shift B) x */
  times(x: Float64Array): Float64Array {
    const step = this.stepAlong(x);
    const moved = this.residualAt(scaledCopy(x, step), this.shifts);
    addToRow(moved, -1, this.residual);
    return step === 1 ? moved : scaledCopy(moved, 1 / step);
  }

  private stepAlong(x: Float64Array): number {
    return this.system.isLinear ? 1 : Math.min(1, DIFFERENCE_STEP / this.system.measure(x, x));
  }
}

export function scaledCopy(values: Float64Array, factor: number): Float64Array {
  const copy = new Float64Array(values.length);
  addToRow(copy, factor, values);
  return copy;
}
