// MINRES (Paige and Saunders, SIAM J. Numer. Anal. 12, 1975) on the system with its equations in reverse order, which
// makes any multilevel Toeplitz matrix symmetric. It stops on the true residual, not on its own estimate.
import { addScaled, combine, copy, dot, norm } from '../../kernels/vectors';
import { RunFailure } from '../../text/findings';
import { refuseUnlessPlain } from '../multigrid/levels';
import type { SolverPart } from '../solver';
import { type Iteration, iterativeSolver, startResidual } from './iterative';

export const minres: SolverPart = {
  name: 'minres',
  summary: 'MINRES on the reversed system: short recurrences for unequal sides, with constant coefficients.',
  reference: 'Pestana and Wathen, SIAM J. Matrix Anal. Appl. 36 (2015)',
  refuse: (choices) =>
    refuseUnlessPlain(choices) ??
    (choices.traits.constantCoefficients
      ? undefined
      : 'the reversed system is symmetric only when no coefficient varies in space, that of a reaction included'),
  traits: () => ({ preconditioning: 'definite' }),
  create(context) {
    const vectors = Array.from({ length: 6 }, () => context.workspace.vector(context.layout.size));
    const iterate: Iteration['iterate'] = (system, isDone) => {
      const { matrix, preconditioner, x, b } = system;
      const [smoothed, work] = vectors;
      let [lanczos, earlierLanczos, direction, earlierDirection] = vectors.slice(2).map((vector) => vector.fill(0));
      const size = norm(b);
      startResidual(lanczos, system);
      if (isDone(norm(lanczos) / size)) return;
      preconditioner.apply(smoothed, lanczos.reverse());
      let length = Math.sqrt(dot(smoothed, lanczos));
      const firstLength = length;
      let [remaining, earlierLength, cos, earlierCos, sin, earlierSin] = [length, 1, 1, 1, 0, 0];
      do {
        if (!(length > 0))
          throw new RunFailure(
            'MINRES broke down: the system is singular, or the preconditioner is not positive definite.',
          );
        copy(smoothed, smoothed, 1 / length);
        matrix.apply(work, smoothed);
        const diagonal = dot(work.reverse(), smoothed);
        combine(earlierLanczos, 1, work, -length / earlierLength);
        addScaled(earlierLanczos, -diagonal / length, lanczos);
        [lanczos, earlierLanczos] = [earlierLanczos, lanczos];
        combine(earlierDirection, 1, smoothed, -earlierSin * length);
        addScaled(earlierDirection, -(sin * diagonal + earlierCos * cos * length), direction);
        [direction, earlierDirection] = [earlierDirection, direction];

        preconditioner.apply(smoothed, lanczos);
        const [nextLength, turned] = [
          Math.sqrt(Math.max(0, dot(smoothed, lanczos))),
          cos * diagonal - earlierCos * sin * length,
        ];
        const radius = Math.hypot(turned, nextLength);
        [earlierCos, earlierSin, cos, sin, earlierLength, length] = [
          cos,
          sin,
          turned / radius,
          nextLength / radius,
          length,
          nextLength,
        ];
        copy(direction, direction, 1 / radius);
        addScaled(x, cos * remaining, direction);
        remaining *= -sin;
        startResidual(work, system);
        // Once the recurrence's own estimate has fallen far below the true residual, rounding has parted the two.
      } while (!isDone(norm(work) / size) && Math.abs(remaining) > Number.EPSILON * firstLength);
    };
    return iterativeSolver(context, { name: 'MINRES', iterate });
  },
};
