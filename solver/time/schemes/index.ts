import { EXPONENTIAL_SCHEMES } from '../exponential';
import type { TimeScheme } from '../stepper';
import { backwardEuler, crankNicolson, theta } from './theta';

export const TIME_SCHEMES: readonly TimeScheme[] = [backwardEuler, crankNicolson, theta, ...EXPONENTIAL_SCHEMES];
