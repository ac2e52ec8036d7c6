import type { SpaceScheme } from '../discretization';
import { centered } from './centered';
import { grunwald } from './grunwald';
import { wsgd } from './wsgd';

export const STENCIL_SCHEMES: readonly SpaceScheme[] = [grunwald, wsgd, centered];
