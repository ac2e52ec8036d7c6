import type { TimeScheme } from '../stepper';

export const EXPONENTIAL_SCHEMES: readonly TimeScheme[] = [];
