// The equation of every implicit step and of a steady problem: matrix u - weight * load(F(u, t)) = known.
import { addScaled, combine, copy, norm } from '../kernels/vectors';
import type { Vector } from '../kernels/workspace';
import type { Operator } from '../linear/operator';
import { GUESS, type LinearSolver, TOLERANCE } from '../linear/solver';
import type { Choices } from '../method/part';
import type { DiscreteSystem } from '../space/system';
import { RunFailure } from '../text/findings';
import type { Run, WeightedReaction } from './stepper';

export interface ImplicitEquation {
  /** Pass the same object while it does not change: that keeps its factors and its preconditioner. */
  readonly matrix: Operator;
  /** Zero off the unknowns. It is overwritten. */
  readonly known: Vector;
  readonly time: number;
  readonly implicit?: WeightedReaction;
}

const MOST_NEWTON_STEPS = 60;
const SHORTEST_NEWTON_STEP = 2 ** -12;
/** A correction this small that no longer lowers the residual is rounding noise. */
const ROUNDING_LEVEL = 1e-7;

export class ImplicitSolver {
  private readonly system: DiscreteSystem;
  private readonly solver: LinearSolver;
  private readonly spare: Vector[] = [];
  private prepared?: { matrix: Operator; jacobian?: Operator; weight?: number };

  constructor(
    private readonly run: Omit<Run, 'mesh' | 'splitting'>,
    private readonly tolerance = run.choices.option(TOLERANCE),
  ) {
    this.system = run.system;
    this.solver = run.createSolver();
  }

  /** `state` holds a guess on entry, and the solution with its boundary values on return. */
  solve(state: Vector, equation: ImplicitEquation): void {
    const implicit = equation.implicit?.weight && !equation.implicit.reaction.isZero ? equation.implicit : undefined;
    if (implicit && !implicit.reaction.isLinear) this.newton(state, equation, implicit);
    else this.solveLinear(state, { ...equation, implicit });
    this.system.space.setBoundary(state, equation.time);
  }

  private solveLinear(state: Vector, { matrix, known, time, implicit }: ImplicitEquation): void {
    const { space, layout, hasBoundaryData } = this.system;
    // What is left of the equation with all unknowns at zero moves to the right side.
    if (hasBoundaryData || implicit) {
      const boundary = this.vector(0).fill(0);
      space.setBoundary(boundary, time);
      if (hasBoundaryData) matrix.apply(known, boundary, -1, 1);
      implicit?.reaction.addLoad(known, boundary, implicit.time ?? time, implicit.weight);
    }
    this.prepare(matrix, implicit?.reaction.jacobian(state, implicit.time ?? time), implicit?.weight);
    const guess = this.run.choices.option(GUESS);
    if (guess === 'zero' || guess === 'ones')
      state.fill(guess === 'zero' ? 0 : 1 / Math.sqrt(this.run.choices.traits.unknowns));
    layout.clearKnown(state);
    this.solver.solve(state, known, this.tolerance);
  }

  /** Damped Newton. The Jacobian is kept for as long as it contracts well, and the linear solves are no tighter than is useful. */
  private newton(
    state: Vector,
    { matrix, known, time }: ImplicitEquation,
    { reaction, weight, time: sampledAt = time }: WeightedReaction,
  ): void {
    const { space, layout } = this.system;
    const [residual, correction] = [this.vector(0), this.vector(1)];
    let target = 0;
    const evaluate = () => {
      space.setBoundary(state, time);
      copy(residual, known);
      reaction.addLoad(residual, state, sampledAt, weight);
      target = 0.1 * this.tolerance * norm(residual);
      matrix.apply(residual, state, -1, 1);
      return norm(residual);
    };
    const slowRate = this.solver.hasCostlySetup ? 0.1 : 0.001;
    let size = evaluate();
    const negligible = Number.EPSILON * size;
    let isStale = this.prepared?.matrix !== matrix || this.prepared.weight !== weight || !this.solver.hasCostlySetup;

    for (let iteration = 0; iteration < MOST_NEWTON_STEPS; iteration++) {
      if (size <= Math.max(target, negligible)) return;
      if (isStale) this.prepare(matrix, reaction.jacobian(state, sampledAt), weight);
      this.solver.solve(correction.fill(0), residual, Math.min(0.1, Math.max(1e-5, (0.5 * target) / size)));
      layout.clearKnown(correction);
      addScaled(state, 1, correction);
      const change = norm(correction) / norm(state);
      if (change <= this.tolerance) return;

      let [next, length] = [finiteOrInfinity(evaluate), 1];
      if (next >= size && isStale && change <= ROUNDING_LEVEL) return;
      for (; next >= size && length > SHORTEST_NEWTON_STEP; next = finiteOrInfinity(evaluate))
        addScaled(state, -(length /= 2), correction);
      // If the reaction is not finite even this close, that is the better message.
      if (next === Infinity) evaluate();
      if (next >= size && isStale) break;
      [isStale, size] = [next > slowRate * size, next];
    }
    const advice = this.system.problem.time
      ? 'More steps may help.'
      : "A starting point nearer the solution, given as 'initial', may help.";
    throw new RunFailure(`Newton's method found no solution of the nonlinear equations. ${advice}`);
  }

  private prepare(matrix: Operator, jacobian?: Operator, weight?: number): void {
    const { prepared } = this;
    if (prepared?.matrix === matrix && prepared.jacobian === jacobian && prepared.weight === weight) return;
    this.prepared = { matrix, jacobian, weight };
    this.solver.setMatrix(jacobian && weight ? matrix.plus(-weight, jacobian) : matrix);
  }

  private vector(index: number): Vector {
    return (this.spare[index] ??= this.system.newState());
  }
}

/** A trial state may leave the range in which the reaction is defined; the line search then backs off. */
function finiteOrInfinity(evaluate: () => number): number {
  try {
    const size = evaluate();
    return Number.isNaN(size) ? Infinity : size;
  } catch (error) {
    if (error instanceof RunFailure) return Infinity;
    throw error;
  }
}

/** The tolerance for solves whose errors must not show, even when hundreds add up. */
export function tightened(choices: Choices): number {
  const tolerance = choices.option(TOLERANCE);
  return Math.min(tolerance, Math.max(1e-3 * tolerance, 1e-14));
}

/** Puts the guess for the next level in `result`: the present level, or the line through the last two. */
export function predict(run: Run, result: Vector, present: Vector, earlier: Vector | undefined, n: number): void {
  const slope =
    earlier && n > 0 && run.choices.option(GUESS) === 'extrapolated' ? run.mesh.step(n) / run.mesh.step(n - 1) : 0;
  if (earlier && slope !== 0) copy(result, earlier, -slope);
  combine(result, 1 + slope, present, slope === 0 ? 0 : 1);
}
