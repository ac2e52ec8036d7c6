import { slice } from '../kernels/workspace';
import type { Formula } from '../problem/problem';
import type { Discretization, SourceLoad } from './discretization';
import type { FormulaSampler } from './formula-sampler';

/** The load of the sampled source. It is sampled again only when it has changed. */
export function sampledLoad(
  space: Pick<Discretization, 'layout' | 'points' | 'addLoad'>,
  formulas: readonly Formula[],
  sampler: FormulaSampler,
): SourceLoad {
  const { count } = space.points;
  const values = space.layout.workspace.vector(count * formulas.length);
  const parts = formulas.map((_, k) => slice(values, k * count, count));
  const varies = formulas.some(({ expression }) => expression.variables.has('t'));
  let sampledAt: number | undefined;
  return (out, t, scale) => {
    if (sampledAt === undefined || (varies && sampledAt !== t)) sampler.run(parts, (sampledAt = t));
    space.addLoad(out, scale, values);
  };
}
