import { copy } from '../../kernels/vectors';
import type { PreconditionerPart } from '../solver';

export const none: PreconditionerPart = {
  name: 'none',
  summary: 'No preconditioner. Iterations grow as the grid is refined.',
  prefer: () => ({ rank: 0, reason: 'no preconditioner fits this system' }),
  create: () => ({ apply: copy, sides: () => [copy, copy] }),
};
