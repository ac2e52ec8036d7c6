// A problem as a graph of arrays at quadrature points. Each node is a field, or a linear map of a pointwise formula in
// earlier nodes. Each equation is then: the integral of v * (value + the divergence of a flux) is zero for every v.
// The graph depends on no mesh, so one serves a whole run.
import type { Expression } from '../../../formula/expression';
import type { TimeTerm } from '../../../nonlinear/implicit-system';
import type { Formula, Problem } from '../../../problem/problem';

export interface WeakForm {
  readonly problem: Problem;
  /** Where the problem's axes are not those of the file. */
  readonly placement?: Placement;
  /** By the variable that stands for each, and every node after those that it reads. */
  readonly nodes: ReadonlyMap<string, WeakNode>;
  readonly unknowns: readonly WeakUnknown[];
  /** The variables that only a mesh can give values to. */
  readonly meshVariables: ReadonlyMap<string, MeshVariable>;
  /** Formulas that may not become negative, each with the message for when it does. */
  readonly guards: readonly Formula[];
  readonly quantities: ReadonlyMap<string, Expression>;
}

export interface Placement {
  /** Each of the file's axes, as a formula in the coordinates of the points. */
  readonly coordinates: ReadonlyMap<string, Expression>;
  /** The volume of the domain for each unit of that of the problem's axes. */
  readonly volume: Expression;
}

export type WeakNode =
  | { readonly kind: 'value'; readonly unknown: number }
  | { readonly kind: 'slope'; readonly unknown: number; readonly axis: number }
  /** A formula of the coordinates alone. */
  | { readonly kind: 'known'; readonly formula: Expression }
  | { readonly kind: 'formula'; readonly operand: Expression }
  | { readonly kind: 'along'; readonly operand: Expression; readonly axis: number; readonly map: AxisMap }
  | { readonly kind: 'across'; readonly operand: Expression; readonly map: DomainMap }
  | { readonly kind: 'time'; readonly operand: Expression; readonly parts: TimeTerm['parts'] };

export type AxisMap =
  /** It takes the operand's trace on the boundary from the end points, which is how conditions enter. */
  | { readonly kind: 'derivative' }
  | { readonly kind: 'flux'; readonly parts: readonly FluxKernel[] }
  /** The part of the operand that the mesh only just resolves. */
  | { readonly kind: 'finest' }
  /** The part that derivatives do not see: on an even number of equally spaced points, the wave that alternates. */
  | { readonly kind: 'unseen' }
  /** On an axis of differences: the mean over the cell that lies `shift` cells further. */
  | { readonly kind: 'cell-mean'; readonly shift: number }
  | { readonly kind: 'integral' }
  | { readonly kind: 'convolution'; readonly kernel: Expression }
  /** The value at one end, all along the axis. */
  | { readonly kind: 'end'; readonly end: number };

/** The convolution that takes a slope to the flux whose derivative is the operator of this order, in (0, 2). */
export interface FluxKernel {
  readonly kind: 'left' | 'right' | 'riesz';
  readonly order: number;
  readonly tempering: number;
  readonly coefficient: number;
  /** Whether the flux matters only up to a constant, as it does without walls. */
  readonly isFloating: boolean;
}

/** An operator on an ellipsoid, for an operand that leaves the rim like this power of the distance. */
export interface BallMap {
  readonly kind: 'ball';
  readonly exponent: number;
  /** The length of the wave vector's part along `axes` to the power `order`, a derivative along each, or the spectral power. */
  readonly symbol: 'power' | 'derivatives' | 'spectral';
  readonly order: number;
  readonly axes: readonly number[];
}

export type DomainMap =
  | BallMap
  /** Of a periodic field. */
  | { readonly kind: 'fractional-laplacian'; readonly order: number }
  /** The sum of |k_i|^order over the axes less |k|^order, of an operand that is zero outside the box. */
  | { readonly kind: 'cross-terms'; readonly order: number }
  /** The same of values that are zero within a rectangle, times the operand. They are smooth between each axis's `edges`. */
  | {
      readonly kind: 'cross-terms-beyond';
      readonly order: number;
      readonly values: Pick<Formula, 'expression' | 'span'>;
      readonly edges: readonly (readonly number[])[];
    }
  /** With the boundary conditions of `unknown`. */
  | { readonly kind: 'spectral-laplacian'; readonly order: number; readonly unknown: number }
  /** On several periodic axes. */
  | { readonly kind: 'convolution'; readonly kernel: Expression };

export type MeshVariable = { readonly axis: number } &
  /** 1 at the point on that end, and 0 elsewhere. */
  (
    | { readonly kind: 'end'; readonly end: number }
    /** Of the shortest wave that the mesh holds at the point. */
    | { readonly kind: 'wavenumber' }
    /** The width to which a shock is smeared at the point. It is zero except where the mesh can get no finer. */
    | { readonly kind: 'smear' }
    | { readonly kind: 'point-mass'; readonly at: number }
  );

export interface WeakUnknown {
  /** The variable of its value node. */
  readonly name: string;
  readonly value: Expression;
  /** For each axis. */
  readonly fluxes: readonly Expression[];
  readonly axes: readonly UnknownOnAxis[];
  /** The rate at which the reaction lets a small disturbance grow. */
  readonly growth: Expression;
  /** Set where only derivatives of it occur, so that the equation has gained its mean, which must come out zero. */
  readonly isGauged: boolean;
}

export interface UnknownOnAxis {
  /** The value that each end holds, if it holds one. */
  readonly held: readonly [Formula | undefined, Formula | undefined];
  /** For each end, whether it has no condition, so that the equation itself holds there. */
  readonly isOpen: readonly boolean[];
  /** It has no time derivative, and so no integral to conserve. */
  readonly isAlgebraic: boolean;
  /** At a wall where a Riemann-Liouville derivative starts the field is infinite, and its integral is the unknown. */
  readonly isCumulative: boolean;
  /** The rate at which the space terms damp the shortest wave of the mesh. */
  readonly damping: Expression;
  /** The same per unit of the time term. */
  readonly decay: Expression;
  /** Whether a front may steepen without end, so that no mesh resolves it. */
  readonly mayFormShocks: boolean;
}
