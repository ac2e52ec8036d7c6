// Fast diagonalization (Lynch, Rice and Thomas, Numer. Math. 6, 1964). Whatever it does not capture, such as a
// reaction's Jacobian or a coupling between fields, is left to GMRES with it as the preconditioner.
import type { Choices } from '../../method/part';
import { allTerms, factorsOf, hasSymmetricStencils, isFullyPeriodic, variesInSpace } from '../../problem/properties';
import { RunFailure } from '../../text/findings';
import { type Diagonalization, diagonalize } from '../modes/diagonalize';
import { reciprocal, termsWithin } from '../modes/field-modes';
import type { Operator } from '../operator';
import type { Preconditioner, SolverContext, SolverPart } from '../solver';
import { Gmres } from './gmres-cycle';
import { iterativeSolver } from './iterative';

const LONGEST_AXIS = 1100;
/** Beyond this the dense products and their set-up cost more than a few iterations with tau. */
const LONGEST_PREFERRED = 260;
const FEWEST_STEPS = 10;
const SINGULAR = 1e-14;

function refuse({ problem, traits, grid }: Choices): string | undefined {
  if (traits.basis === 'mesh' || problem.inside) return 'it needs a whole box';
  if (allTerms(problem).some((term) => factorsOf(term).some((factor) => variesInSpace(problem, factor))))
    return 'a derivative has a coefficient that varies in space';
  const kinds = new Set(allTerms(problem).map(({ operator }) => operator.kind));
  if (isFullyPeriodic(problem) || (kinds.size === 1 && kinds.has('spectral-laplacian'))) return undefined;
  if (!traits.kronecker) return 'a power of the Laplacian is not a sum of matrices along the axes';
  if (traits.basis !== 'toeplitz' && traits.basis !== 'dense')
    return 'it needs a value on every side, or every axis periodic';
  if (!hasSymmetricStencils(problem))
    return 'the eigenvectors of a one-sided derivative or of advection are too ill conditioned';
  return Math.max(...grid.cells) > LONGEST_AXIS
    ? `it diagonalises each axis densely, which is for up to ${LONGEST_AXIS} cells`
    : undefined;
}

export const eigen: SolverPart = {
  name: 'eigen',
  summary: 'Diagonalises each axis, so that a solve with constant coefficients is a few products and no iteration.',
  reference: 'Lynch, Rice and Thomas, Numer. Math. 6 (1964)',
  refuse,
  prefer({ problem, traits, grid }) {
    if (traits.lineSolves) return undefined;
    if (traits.basis === 'dense') return { rank: 35, reason: 'it is the only fast solver for dense axis matrices' };
    const isCheap =
      isFullyPeriodic(problem) ||
      !traits.kronecker ||
      (grid.cells.length > 1 &&
        traits.identityMass &&
        Math.max(...grid.cells) <= LONGEST_PREFERRED &&
        grid.steps >= FEWEST_STEPS);
    return isCheap && traits.constantCoefficients
      ? { rank: 35, reason: 'constant coefficients let each axis be diagonalised, which removes the iteration' }
      : undefined;
  },
  create(context) {
    const { layout, workspace, choices, log } = context;
    const bases: (Diagonalization | undefined)[] = [];
    let exact: Preconditioner | undefined;
    const create = (matrix: Operator, own: SolverContext): Preconditioner => {
      const fields = choices.problem.fields.map(({ components }, k) => {
        const terms = termsWithin(matrix, components);
        const found = (bases[k] ??= diagonalize(layout, components, terms));
        if (!found) throw new RunFailure('solver: eigen cannot diagonalise this system. Use solver: gmres.');
        return {
          ...found,
          terms,
          spectrum: found.modes.spectrum(own.workspace, terms, (term) => matrix.frozenScale(term)),
        };
      });
      const isExact =
        fields.every(({ fits, terms }) => fits(terms)) &&
        fields.flatMap(({ terms }) => terms).length === matrix.terms.length;
      const inverses = fields.map(({ modes, spectrum }) => {
        const largest = spectrum.re.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
        return modes.mapSpectrum(spectrum, (re, im, result) => {
          if (isExact && Math.abs(re) + Math.abs(im) <= SINGULAR * largest && !choices.problem.time)
            throw new RunFailure('The linear system is singular, so the problem has no unique solution.');
          reciprocal(re, im, result);
        });
      });
      const apply: Preconditioner['apply'] = (y, x) => {
        fields.forEach(({ modes }, k) => modes.multiply(y, x, inverses[k]));
        layout.clearKnown(y);
      };
      exact = isExact ? { apply } : undefined;
      return { apply };
    };
    const method = new Gmres(layout.size, workspace, 'right', 40);
    const iterative = iterativeSolver(
      'GMRES',
      { ...context, preconditioner: { ...context.preconditioner, create } },
      (system, isDone) => method.solve(system, isDone),
    );
    return {
      ...iterative,
      solve(x, b, tolerance) {
        if (!exact) return iterative.solve(x, b, tolerance);
        exact.apply(x, b);
        log.record(0);
      },
    };
  },
};
