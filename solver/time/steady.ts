import type { Vector } from '../kernels/workspace';
import { ImplicitSolver } from './implicit-solver';
import type { Run } from './stepper';

/** -operator u - load(F(u)) = source load, from the starting point in `state`. */
export function solveSteady(run: Omit<Run, 'mesh' | 'splitting'>, state: Vector): void {
  const { system } = run;
  const known = system.newState();
  system.addSource(known, 0, 1);
  const implicit = { reaction: system.reaction, weight: 1 };
  new ImplicitSolver(run).solve(state, { matrix: system.operator(0).times(-1), known, time: 0, implicit });
}
