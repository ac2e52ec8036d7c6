import type { SolverPart } from '../solver';
import { cg } from './cg';
import { direct } from './direct';
import { gmres } from './gmres';

export const SOLVERS: readonly SolverPart[] = [direct, cg, gmres];
