import type { Operator } from '../../linear/operator';
import { ImplicitSolver } from '../implicit-solver';
import type { Splitting } from '../stepper';

export const unsplit: Splitting = {
  name: 'none',
  summary: 'All axes are solved together.',
  prefer: () => ({ rank: 10, reason: 'it adds no splitting error' }),
  create(run) {
    const { system } = run;
    const solver = new ImplicitSolver(run);
    const known = system.newState();
    let latest: { mass: Operator; operator: Operator; weight: number; matrix: Operator } | undefined;

    return ({ start, result, from, step, implicitness, sources, reactions, implicitReaction }) => {
      const weight = implicitness * step;
      const [mass, operator] = [system.mass(from + weight), system.operator(from + weight)];
      if (latest?.mass !== mass || latest.operator !== operator || latest.weight !== weight) {
        latest = { mass, operator, weight, matrix: mass.plus(-weight, operator) };
      }
      mass.plus(step - weight, operator).apply(known, start);
      for (const source of sources) system.addSource(known, source.time, step * source.weight);
      for (const level of reactions) system.reaction.addLoad(known, level.state, level.time, step * level.weight);
      const implicit = implicitReaction && { ...implicitReaction, weight: step * implicitReaction.weight };
      solver.solve(result, { matrix: latest.matrix, known, time: from + step, implicit });
    };
  },
};
