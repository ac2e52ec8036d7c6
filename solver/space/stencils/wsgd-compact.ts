import { blendedWeights } from './grunwald';
import { stencilScheme } from './stencil';

export const wsgdCompact = stencilScheme({
  name: 'wsgd-compact',
  summary: 'Quasi-compact Grünwald differences: fourth order. At order 2 it is the classical compact formula.',
  reference: 'Hao, Sun and Cao, J. Comput. Phys. 281 (2015)',
  order: () => 4,
  left: (a, count) => blendedWeights(a, count, [(a * a + 3 * a + 2) / 12, (4 - a * a) / 6, (a * a - 3 * a + 2) / 12]),
  averaging: (a) => (4 + a - a * a) / 24,
});
