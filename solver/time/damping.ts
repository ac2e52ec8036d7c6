import { numberOption } from '../method/options';
import type { Option } from '../method/part';
import { isDispersive } from './analysis/stiffness';

/** A named scheme runs as published, and waves must keep their height. */
export function dampingOption(summary: string): Option<number> {
  return numberOption('damping', summary, { whole: true, min: 0 }, (choices) =>
    choices.named('time') || isDispersive(choices.problem) ? 0 : 2,
  );
}
