import type { PreconditionerPart } from '../solver';
import { none } from './none';
import { tau } from './tau';

export const PRECONDITIONERS: readonly PreconditionerPart[] = [none, tau];
