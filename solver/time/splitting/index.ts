import type { Splitting } from '../stepper';
import { adi, lod } from './factored';
import { unsplit } from './unsplit';

export const SPLITTINGS: readonly Splitting[] = [unsplit, adi, lod];
