import { convergence } from './convergence';
import { fit } from './fit';
import { invariants } from './invariants';
import { papers } from './papers';
import { solution } from './solution';
import { spectra } from './spectra';
import { sweep } from './sweep';
import { verification } from './verification';
import type { View } from './view';

export const VIEWS: readonly View[] = [solution, convergence, spectra, invariants, sweep, fit, verification, papers];
