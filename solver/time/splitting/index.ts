import type { Splitting } from '../stepper';
import { unsplit } from './unsplit';

export const SPLITTINGS: readonly Splitting[] = [unsplit];
