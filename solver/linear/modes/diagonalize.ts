// Finds the basis in which a field's terms are diagonal, and says whether they are so exactly.
import { CirculantMatrix } from '../axis-matrix';
import { axisFactors, KroneckerBlock } from '../kronecker';
import type { Layout } from '../layout';
import type { Term } from '../operator';
import type { Basis } from './basis';
import { circulantBasis } from './circulant';
import { type AxisPencil, eigenvectorBasis, isDoublySymmetric, multipleOf } from './eigenvectors';
import { coupledAxes, FieldModes } from './field-modes';

export interface Diagonalization {
  readonly modes: FieldModes;
  /** Whether the spectrum of these terms in `modes` is the operator itself, and not only a preconditioner. */
  fits(terms: readonly Term[]): boolean;
}

/** Undefined where the matrices along an axis are not symmetric or not of that kind. */
export function diagonalize(
  layout: Layout,
  components: readonly number[],
  terms: readonly Term[],
): Diagonalization | undefined {
  const [component] = components;
  const axes = coupledAxes(layout, terms);
  const result = (basis: Basis | undefined, isDiagonal: (term: Term) => boolean): Diagonalization => ({
    modes: new FieldModes(layout, components, basis),
    fits: (own) =>
      !layout.mask &&
      own.every((term) => !term.before && !term.after && isDiagonal(term)) &&
      (components.length === 1 || isComplexLinear(own)),
  });
  if (axes.length === 0) return result(undefined, ({ block }) => !block);

  const own = terms.find(({ block }) => block?.basis)?.block?.basis;
  if (own) return result(own, ({ block }) => !block || block.basis === own);
  if (axes.every((axis) => layout.periodicAxes[component][axis])) {
    return result(circulantBasis(layout, component, axes, 'strang'), (term) =>
      axisFactors(term).every((factor) => !factor || factor instanceof CirculantMatrix),
    );
  }

  const { first, last } = layout.boxes[component];
  const pencils = layout.shape.map((_, axis): AxisPencil | undefined => {
    const stiffness = terms.filter((term) => term.axis === axis).map((term) => axisFactors(term)[axis])[0];
    return (
      stiffness && {
        stiffness,
        mass: terms.filter((term) => term.axis !== axis).map((term) => axisFactors(term)[axis])[0],
      }
    );
  });
  const isSuitable = (axis: number) => {
    const { stiffness, mass } = pencils[axis] ?? {};
    return (
      stiffness &&
      first[axis] === 1 &&
      last[axis] === layout.shape[axis] - 2 &&
      isDoublySymmetric(stiffness) &&
      (!mass || isDoublySymmetric(mass))
    );
  };
  if (!axes.every(isSuitable)) return undefined;
  const known = new WeakMap<object, boolean>();
  const fitsPencils = (term: Term) =>
    pencils.every((pencil, axis) => {
      const factor = axisFactors(term)[axis];
      return factor
        ? (multipleOf(factor, pencil?.stiffness) ?? multipleOf(factor, pencil?.mass)) !== undefined
        : !pencil?.mass;
    });
  return result(eigenvectorBasis(layout, component, pencils), (term) => {
    const { block } = term;
    return !block
      ? fitsPencils(term)
      : block instanceof KroneckerBlock && (known.get(block) ?? known.set(block, fitsPencils(term)).get(block)!);
  });
}

/** The operator's terms come from one complex equation and always are; a reaction's Jacobian, as of conj(u), need not be. */
function isComplexLinear(terms: readonly Term[]): boolean {
  const plain = terms.filter(({ axis, block }) => axis === undefined && !block?.basis);
  const total = (sign: (term: Term) => number) => plain.reduce((sum, term) => sum + sign(term) * term.scale, 0);
  const lower = Math.min(...terms.map(({ row }) => row));
  return (
    total(({ row, column }) => (row !== column ? 0 : row === lower ? 1 : -1)) === 0 &&
    total(({ row, column }) => Number(row !== column)) === 0
  );
}
