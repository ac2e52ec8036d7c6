// With r the ratio of the step to the one before, and w = step (1 + r)/(1 + 2r):
//     M (u^(n+1) - u^n - r^2/(1 + 2r) (u^n - u^(n-1))) = w (L u + F + s)^(n+1)
// The first step has r = 0, which is backward Euler.
import { combine, copy } from '../../kernels/vectors';
import { withImplicitReaction } from '../../method/traits';
import { diffusionDecay, hasSwitch, isDispersive, meanStep, reactionDecay, refuseMemory } from '../analysis/stiffness';
import { ImplicitSolver, predict } from '../implicit-solver';
import { operatorSum } from '../operator-sum';
import type { TimeScheme } from '../stepper';

/** Above this product of rate and step, Crank-Nicolson changes a mode's sign in every step. */
const RINGING = 2;

export const bdf2: TimeScheme = {
  name: 'bdf2',
  summary: 'The two-step backward difference formula: second order, and damps the fastest modes at once.',
  order: () => 2,
  defaultGrading: () => 1,
  refuse: refuseMemory,
  prefer(choices) {
    const { problem } = choices;
    if (isDispersive(problem)) return undefined;
    if (hasSwitch(problem)) return { rank: 15, reason: 'the data jump in time, which makes Crank-Nicolson ring' };
    const rate = Math.max(...diffusionDecay(problem)) + Math.max(...reactionDecay(problem));
    return rate * meanStep(choices) > RINGING
      ? { rank: 15, reason: 'the problem is so stiff that Crank-Nicolson would ring' }
      : undefined;
  },
  traits: ({ problem, traits }) => withImplicitReaction(problem, traits),
  create(run) {
    const { system, mesh } = run;
    const solver = new ImplicitSolver(run);
    const matrixOf = operatorSum();
    const [known, earlier, present] = [system.newState(), system.newState(), system.newState()];
    return (state, n) => {
      const ratio = n === 0 ? 0 : mesh.step(n) / mesh.step(n - 1);
      const [lead, step] = [ratio ** 2 / (1 + 2 * ratio), (mesh.step(n) * (1 + ratio)) / (1 + 2 * ratio)];
      const time = mesh.time(n + 1);
      copy(present, state);
      predict(run, state, present, earlier, n);
      combine(earlier, 1 + lead, present, -lead);
      system.mass(time).apply(known, earlier);
      system.addSource(known, time, step);
      const matrix = matrixOf([1, system.mass(time)], [-step, system.operator(time)]);
      solver.solve(state, { matrix, known, time, implicit: { reaction: system.reaction, weight: step } });
      copy(earlier, present);
    };
  },
};
