import type { SpaceScheme } from '../discretization';

export const FOURIER_SCHEMES: readonly SpaceScheme[] = [];
