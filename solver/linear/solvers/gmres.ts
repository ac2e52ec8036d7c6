// GMRES with modified Gram-Schmidt and Givens rotations (Saad and Schultz, SIAM J. Sci. Stat. Comput. 7, 1986).
import { addScaled, copy, dot, norm } from '../../kernels/vectors';
import type { Vector } from '../../kernels/workspace';
import { choiceOption, numberOption } from '../../method/options';
import { RunFailure } from '../../text/findings';
import { brief } from '../../text/wording';
import type { Preconditioner, SolverContext, SolverPart } from '../solver';
import { iterativeSolver, startResidual, type StopTest, type System } from './iterative';

export const RESTART = numberOption(
  'restart',
  'The iterations after which GMRES restarts. A named gmres does not, unless this is given.',
  { whole: true, min: 1 },
  (choices) => (choices.named('solver') ? undefined : 40),
);

export const SIDE = choiceOption(
  'side',
  'Where GMRES applies the preconditioner; both puts its square root on each side.',
  ['left', 'right', 'both'],
  'left',
);

/** Below this share of its column, a diagonal entry of the triangle is rounding. */
const SINGULAR = 1e-14;
const STAGNANT = 1 - 1e-6;

export const gmres: SolverPart = {
  name: 'gmres',
  summary: 'The generalized minimal residual method, for any system.',
  reference: 'Saad and Schultz, SIAM J. Sci. Stat. Comput. 7 (1986)',
  options: [RESTART, SIDE],
  prefer: () => ({ rank: 10, reason: 'the system need not be symmetric or definite' }),
  traits: (choices) => ({ preconditioning: choices.option(SIDE) === 'both' ? 'root' : 'any' }),
  create(context) {
    const method = new Gmres(context);
    return iterativeSolver('GMRES', context, (system, isDone) => method.solve(system, isDone));
  },
};

type Factor = Preconditioner['apply'] | undefined;

class Gmres {
  /** Grown as iterations need it, then kept for later solves. */
  private readonly basis: Vector[] = [];
  private readonly work: Vector;

  constructor(private readonly context: SolverContext) {
    this.work = context.workspace.vector(context.layout.size);
  }

  solve(system: System, isDone: StopTest): void {
    const { work } = this;
    const [left, right] = this.factors(system.preconditioner);
    const residualNorm = () => {
      const startsAtZero = startResidual(left ? work : this.vector(0), system);
      left?.(this.vector(0), work);
      return { length: norm(this.vector(0)), startsAtZero };
    };
    const start = residualNorm();
    let { length } = start;
    if (left && !start.startsAtZero) left(work, system.b);
    const size = start.startsAtZero ? length : norm(left ? work : system.b);
    if (isDone(length / size)) return;

    while (!this.cycle(system, left, right, length, (residual) => isDone(residual / size))) {
      const before = length;
      length = residualNorm().length;
      if (length > STAGNANT * before) {
        const advice = "Try a larger 'restart' or 'tolerance', another preconditioner, or solver: direct.";
        throw new RunFailure(`GMRES stalled at a residual of ${brief(length / size, 3)}. ${advice}`);
      }
    }
  }

  private factors(preconditioner: Preconditioner): [Factor, Factor] {
    const side = this.context.choices.option(SIDE);
    const factor = side === 'both' ? preconditioner.applyRoot : preconditioner.apply;
    return [side === 'right' ? undefined : factor, side === 'left' ? undefined : factor];
  }

  private vector(index: number): Vector {
    return (this.basis[index] ??= this.context.workspace.vector(this.context.layout.size));
  }

  /** One run of Arnoldi from the residual in the first basis vector. Says whether it converged. */
  private cycle({ matrix, x }: System, left: Factor, right: Factor, length: number, isDone: StopTest): boolean {
    const { work, basis } = this;
    const longest = this.context.choices.option(RESTART) ?? Infinity;
    const triangle: number[][] = [];
    const rotations: [cos: number, sin: number][] = [];
    const projected = [length];
    let hasConverged = false;
    for (let k = 0, nextLength = length; !hasConverged && k < longest; k++) {
      const [current, next] = [basis[k], this.vector(k + 1)];
      copy(current, current, 1 / nextLength);
      right?.(left ? next : work, current);
      matrix.apply(left ? work : next, right ? (left ? next : work) : current);
      left?.(next, work);

      const column = basis.slice(0, k + 1).map((earlier) => {
        const overlap = dot(next, earlier);
        addScaled(next, -overlap, earlier);
        return overlap;
      });
      nextLength = norm(next);
      rotations.forEach(([cos, sin], j) => {
        [column[j], column[j + 1]] = [cos * column[j] + sin * column[j + 1], cos * column[j + 1] - sin * column[j]];
      });
      const radius = Math.hypot(column[k], nextLength);
      if (radius <= SINGULAR * Math.hypot(...column))
        throw new RunFailure('GMRES broke down: the linear system is singular.');
      const [cos, sin] = [column[k] / radius, nextLength / radius];
      rotations.push([cos, sin]);
      triangle.push(column.with(k, radius));
      projected.splice(k, 1, cos * projected[k], -sin * projected[k]);
      hasConverged = isDone(Math.abs(projected[k + 1]));
    }

    const update = right ? work.fill(0) : x;
    for (let k = triangle.length - 1; k >= 0; k--) {
      const weight = projected[k] / triangle[k][k];
      for (let j = 0; j < k; j++) projected[j] -= weight * triangle[k][j];
      addScaled(update, weight, basis[k]);
    }
    if (right) {
      right(basis[0], update);
      addScaled(x, 1, basis[0]);
    }
    return hasConverged;
  }
}
