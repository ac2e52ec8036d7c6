// A stencil is a set of weights on a uniform axis. `stencilScheme` makes a complete space scheme of it.
import type { Choices, Part } from '../../method/part';
import { allSides, allTerms, axisOperators, mirrorOf } from '../../problem/properties';
import type { SpaceScheme } from '../discretization';
import { StencilGrid } from '../grid/stencil-grid';

/** The left derivative is h^-a sum of weights[k] u(x - (k - shift) h). The weights of the whole series sum to zero. */
export interface OneSidedWeights {
  readonly weights: Float64Array;
  readonly shift: number;
}

/** Give `left`, `riesz` or both; without `riesz` it is made from `left` and its mirror image. */
export interface Stencil {
  left?(order: number, count: number, choices: Choices): OneSidedWeights;
  /** The Riesz derivative is h^-a sum of t[|k|] u(x - k h). */
  riesz?(order: number, count: number, choices: Choices): Float64Array;
}

export function stencilScheme(declaration: Part & Pick<SpaceScheme, 'order'> & Stencil): SpaceScheme & Stencil {
  return {
    ...declaration,
    refuse: (choices) => unsupported(declaration, choices) ?? declaration.refuse?.(choices),
    // The first derivative is a central difference whatever the stencil.
    order: (choices) =>
      Math.min(
        declaration.order(choices),
        axisOperators(choices.problem).some(({ kind }) => kind === 'advection') ? 2 : Infinity,
      ),
    discretize: (choices, workspace) => new StencilGrid(choices, declaration, workspace),
  };
}

function unsupported(stencil: Stencil, { problem }: Choices): string | undefined {
  const operators = axisOperators(problem);
  if (problem.inside) return "it has no treatment of 'inside'";
  if (allSides(problem).some(({ kind }) => kind === 'periodic' || kind === 'reflecting'))
    return 'it needs a value on every side';
  if (allTerms(problem).some(({ operator }) => operator.kind.endsWith('laplacian')))
    return 'it has no weights for a power of the Laplacian';
  if (operators.some(({ tempering }) => tempering)) return 'it has no tempered weights';
  if (!stencil.riesz && operators.some(({ kind, order }) => kind === 'riesz' && order <= 1))
    return 'it needs a Riesz order above 1';
  const isLopsided = problem.components
    .flatMap((component) => [component, ...component.memories])
    .some(({ terms }) =>
      terms.some(
        (term) =>
          (term.operator.kind === 'left' || term.operator.kind === 'right') &&
          (term.operator.flux ?? !mirrorOf(term, terms)),
      ),
    );
  return !stencil.left && isLopsided
    ? 'it is a symmetric stencil, and the equation has a one-sided derivative'
    : undefined;
}
