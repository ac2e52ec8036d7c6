import type { SpaceScheme } from './discretization';
import { FOURIER_SCHEMES } from './fourier';
import { GALERKIN_SCHEMES } from './galerkin';
import { STENCIL_SCHEMES } from './stencils';

export const SPACE_SCHEMES: readonly SpaceScheme[] = [...STENCIL_SCHEMES, ...GALERKIN_SCHEMES, ...FOURIER_SCHEMES];
