import type { DiscreteSystem } from '../../space/system';
import { summarize } from '../point-sums';
import type { Monitor } from './monitor';

/** The extremes and the integral of each field at the end. */
export function fieldMonitor({ problem, space }: DiscreteSystem): Monitor {
  return {
    observe: () => undefined,
    report(state) {
      const values = space.pointValues(state);
      const summaries = problem.fields.map(({ name, components }) => {
        const [re, im] = components.map((component) => values[component]);
        return [name, summarize(space.points, (point) => (im ? Math.hypot(re[point], im[point]) : re[point]))] as const;
      });
      return { fields: Object.fromEntries(summaries) };
    },
  };
}
