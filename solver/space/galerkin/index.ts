import type { SpaceScheme } from '../discretization';

export const GALERKIN_SCHEMES: readonly SpaceScheme[] = [];
