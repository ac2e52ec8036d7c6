// What theory says of a spectrum: the proved bounds, and the operator's exact symbol.
import { evaluate } from '../formula/transform';
import { KroneckerBlock } from '../linear/kronecker';
import type { Operator, Term } from '../linear/operator';
import type { Choices } from '../method/part';
import { indices, productOf, sumOf } from '../numerics/arrays';
import { allTerms, factorsOf, jacobianOf, variesInSpace } from '../problem/properties';
import { exactSymbol } from '../problem/symbol';
import type { Spectrum, SymbolCurve } from '../results/reports';
import type { DiscreteSystem } from '../space/system';

const SYMBOL_POINTS = 64;

/** The bounds of tau, where the hypotheses of a theorem hold. */
export function provedBounds({ problem, traits, chosen }: Choices, matrix: Operator): Spectrum['bounds'] {
  const terms = allTerms(problem);
  const isPlain =
    chosen.preconditioner === 'tau' &&
    traits.basis === 'toeplitz' &&
    traits.kronecker &&
    problem.components.length === 1 &&
    jacobianOf(problem).length === 0;
  const isDiffusion = terms.every(({ operator }) => 'axis' in operator && operator.order > 1 && !operator.tempering);
  if (
    !isPlain ||
    !isDiffusion ||
    terms.some((term) => factorsOf(term).some((factor) => variesInSpace(problem, factor)))
  )
    return undefined;

  if (
    chosen.solver === 'minres' &&
    chosen.space === 'grunwald' &&
    terms.every(({ coefficient }) => coefficient.kind === 'constant')
  ) {
    const skews = terms.map(({ operator }) => {
      const same = terms.filter(
        (term) =>
          'axis' in operator &&
          'axis' in term.operator &&
          term.operator.axis === operator.axis &&
          term.operator.order === operator.order,
      );
      const total = (kind: string) =>
        sumOf(
          same.filter((term) => term.operator.kind === kind).map(({ coefficient }) => evaluate(coefficient, new Map())),
        );
      return (
        Math.abs(
          (Math.tan((Math.PI / 2) * ('order' in operator ? operator.order : 0)) * (total('left') - total('right'))) /
            (total('left') + total('right')),
        ) || 0
      );
    });
    return {
      of: 'modulus',
      low: 0.5,
      high: 1.5 * (1 + Math.max(...skews)),
      reference: 'Hon, on symmetrized multilevel Toeplitz systems',
    };
  }
  // The theorems are on the symmetric part, whose eigenvalues enclose the real parts.
  if (
    traits.constantCoefficients &&
    chosen.solver !== 'minres' &&
    ['grunwald', 'centered', 'finite-volume'].includes(chosen.space ?? '')
  ) {
    const reference =
      { grunwald: 'Huang and Sun', centered: 'She, Zhang, Gu and Serra-Capizzano' }[chosen.space!] ??
      'Qu, Lei, Hon and Huang';
    return { of: 'real-part', low: 0.5, high: 1.5, reference };
  }
  if (chosen.space !== 'centered-compact' || chosen.solver === 'minres') return undefined;
  const { before, typical = 1 } = matrix.terms.find(({ axis }) => axis === undefined) ?? {};
  const ratios = [...matrix.layout.unknownIndices()]
    .map((node) => (before?.[node] ?? 1) / typical)
    .sort((a, b) => a - b);
  const margin = Math.sqrt(6) / 4;
  return {
    of: 'modulus',
    low: Math.min(ratios[0], 1 - margin),
    high: Math.max(ratios[ratios.length - 1], 1 + margin),
    reference: 'She, Zhang, Gu and Serra-Capizzano',
  };
}

/** For stencils: the middle row of each axis' matrix on a wave, over the same for the mass. */
export function symbolCurves({ problem, space, operator }: DiscreteSystem, { traits, grid }: Choices): SymbolCurve[] {
  if (traits.basis === 'dense' || traits.basis === 'mesh') return [];
  const start = problem.time?.min ?? 0;
  const centre = new Map([...problem.axes.map(({ name, min, max }) => [name, (min + max) / 2] as const), ['t', start]]);
  const { shape } = space.layout;
  const middle = sumOf(shape.map((nodes, axis) => (nodes >> 1) * productOf(shape.slice(0, axis))));
  const onWave = ({ block, scale, before, after }: Term, axis: number, angle: number): [number, number] => {
    const size = scale * (before?.[middle] ?? 1) * (after?.[middle] ?? 1);
    if (!(block instanceof KroneckerBlock))
      return (block?.symbol?.(shape.map((_, own) => (own === axis ? angle : 0))) ?? [1, 0]).map(
        (part) => size * part,
      ) as [number, number];
    const factor = block.factors[axis];
    const reach = Math.min(factor?.reach ?? 0, 2 ** 16);
    let [re, im] = [0, 0];
    for (let k = -reach; k <= reach; k++) {
      re += (factor?.diagonal(k) ?? 1) * Math.cos(k * angle);
      im -= (factor?.diagonal(k) ?? 1) * Math.sin(k * angle);
    }
    return [size * re, size * im];
  };
  const total = (values: readonly (readonly number[])[], scale = 1) =>
    [0, 1].map((part) => scale * sumOf(values.map((value) => value[part]))) as [number, number];

  return problem.fields.flatMap(({ name: field, components }) =>
    problem.axes.flatMap(({ name, min, max }, axis) => {
      const [column] = components;
      // A purely dispersive complex field has its operator in the row of the other part.
      const row =
        components.find((own) => problem.components[own].terms.some((term) => term.component === column)) ?? column;
      const own = problem.components[row].terms.filter(
        (term) => term.component === column && (!('axis' in term.operator) || term.operator.axis === axis),
      );
      const terms = operator(start).terms.filter(
        (term) => term.row === row && term.column === column && !term.isPenalty && (term.axis ?? axis) === axis,
      );
      const angles = indices(SYMBOL_POINTS).map((k) => (Math.PI * (k + 1)) / SYMBOL_POINTS);
      const wavenumbers = angles.map((angle) => (angle * grid.cells[axis]) / (max - min));
      const discrete = angles.map((angle) =>
        total(
          terms.map((term) => onWave(term, axis, angle)),
          1 / onWave(space.loadTerm(row, row, 1), axis, angle)[0],
        ),
      );
      const exact = wavenumbers.map((k) =>
        total(
          own.map((term) =>
            total(
              [
                exactSymbol(
                  term.operator,
                  shape.map((_, other) => (other === axis ? k : 0)),
                ),
              ],
              productOf(factorsOf(term).map((factor) => evaluate(factor, centre))),
            ),
          ),
        ),
      );
      return own.length > 0 ? [{ axis: name, field, wavenumbers, discrete, exact }] : [];
    }),
  );
}
