import type { SpaceScheme } from '../discretization';
import { centered, centered6, centeredCompact } from './centered';
import { finiteVolume } from './finite-volume';
import { fractionalCompact } from './fractional-compact';
import { grunwald } from './grunwald';
import { wsgd } from './wsgd';
import { wsgdCompact } from './wsgd-compact';

export const STENCIL_SCHEMES: readonly SpaceScheme[] = [
  grunwald,
  wsgd,
  wsgdCompact,
  centered,
  centeredCompact,
  centered6,
  fractionalCompact,
  finiteVolume,
];
