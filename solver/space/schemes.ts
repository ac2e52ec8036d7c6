import type { SpaceScheme } from './discretization';
import { fourier } from './fourier';
import { ldg } from './galerkin/ldg/ldg';
import { legendre } from './galerkin/legendre';
import { STENCIL_SCHEMES } from './stencils';

export const SPACE_SCHEMES: readonly SpaceScheme[] = [...STENCIL_SCHEMES, legendre, ldg, fourier];
