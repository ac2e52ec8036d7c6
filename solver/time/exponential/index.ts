import type { TimeScheme } from '../stepper';
import { etdrk4 } from './etdrk4';
import { iif2, iif3, iif4, iifPade } from './iif';

export const EXPONENTIAL_SCHEMES: readonly TimeScheme[] = [iif2, iif3, iif4, iifPade, etdrk4];
