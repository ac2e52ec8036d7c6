import type { SolverPart } from '../solver';
import { cg } from './cg';
import { direct } from './direct';
import { eigen } from './eigen';
import { gmres } from './gmres';
import { minres } from './minres';
import { gaussSeidel, multigrid } from './stationary';

export const SOLVERS: readonly SolverPart[] = [direct, eigen, cg, gmres, minres, multigrid, gaussSeidel];
