// exp(t M^-1 L): by one dense exponential per axis, mode by mode, or failing both by Krylov's method.
import { denseProduct } from '../../kernels/dense';
import { linesOf } from '../../kernels/lines';
import { copy } from '../../kernels/vectors';
import type { Vector } from '../../kernels/workspace';
import { BandedLu } from '../../linear/banded-lu';
import { exponentialOf, squareOf, transposeOf } from '../../linear/dense-matrices';
import { factorize } from '../../linear/factorize';
import { KroneckerBlock } from '../../linear/kronecker';
import { inSequence, type Pair } from '../../linear/modes/basis';
import { diagonalize } from '../../linear/modes/diagonalize';
import { coupledAxes, termsWithin } from '../../linear/modes/field-modes';
import type { Operator, Term } from '../../linear/operator';
import { TOLERANCE } from '../../linear/solver';
import { factorizeLines } from '../../linear/solvers/line-solves';
import type { DiscreteSystem } from '../../space/system';
import { AxisFactors } from '../splitting/axis-factors';
import type { Run } from '../stepper';
import { krylovExponential } from './krylov';

/** y is not x. */
export type LinearMap = (y: Vector, x: Vector) => void;
/** Writes f(re + i im) into `result`. */
export type ComplexFunction = (re: number, im: number, result: Float64Array) => void;

const LONGEST_DENSE_AXIS = 1100;

const factorAlong = ({ block }: Term, axis: number) =>
  block instanceof KroneckerBlock ? block.factors[axis] : undefined;

/** x = M^-1 x, in place. */
export function massInverse(system: DiscreteSystem): (x: Vector) => void {
  const { layout } = system;
  const [mass, factors] = [system.mass(0), new AxisFactors(layout)];
  const solves = coupledAxes(layout, mass.terms).map((axis) =>
    layout.shape.length === 1
      ? factorize(mass, layout.workspace)
      : factorizeLines(factors.mass(mass, axis), axis, layout.workspace, () => undefined),
  );
  return (x) => solves.forEach((solve) => solve(x, x));
}

export function propagatorFor({ system, choices, log }: Run): (time: number) => LinearMap {
  const { layout, problem } = system;
  const [mass, operator] = [system.mass(0), system.operator(0)];
  const isCoupled =
    problem.fields.flatMap(({ components }) => termsWithin(operator, components)).length < operator.terms.length;
  const isShort = Math.max(...layout.shape) <= LONGEST_DENSE_AXIS;
  const isPeriodic = layout.periodicAxes.flat().includes(true);
  const fields = problem.fields.map(({ components }) => {
    if (isCoupled || choices.traits.basis === 'mesh') return undefined;
    const modal = () => {
      const functionOf = modalFunctions(system, components);
      return (
        functionOf &&
        ((time: number) =>
          functionOf(time, (re, im, result) => result.set([Math.exp(re) * Math.cos(im), Math.exp(re) * Math.sin(im)])))
      );
    };
    const byAxis = () =>
      components.length === 1 && isShort ? axisExponentials(system, components[0], mass, operator) : undefined;
    return isPeriodic && (choices.traits.basis === 'fourier' || !isShort)
      ? layout.periodicAxes[components[0]].every(Boolean) || termsWithin(operator, components).length === 0
        ? modal()
        : undefined
      : (byAxis() ?? (isShort ? modal() : undefined));
  });
  if (fields.every((field) => field !== undefined)) {
    return (time) => {
      const maps = fields.map((field) => field(time));
      return (y, x) => {
        for (const map of maps) map(y, x);
        layout.clearKnown(y);
      };
    };
  }
  const divideByMass = massInverse(system);
  const product: LinearMap = (y, x) => {
    operator.apply(y, x);
    divideByMass(y);
  };
  // Errors add up over the steps, so each gets a share of the tolerance.
  const exponential = krylovExponential(
    layout.workspace,
    layout.size,
    product,
    choices.option(TOLERANCE) / Math.min(100, choices.grid.steps),
    () => log.checkpoint(),
  );
  return (time) => (y, x) => exponential(y, x, time);
}

/** Functions f(time M^-1 L) of one field, if it can be diagonalised exactly. They write only that field's part. */
export function modalFunctions(
  system: DiscreteSystem,
  components: readonly number[],
): ((time: number, f: ComplexFunction) => LinearMap) | undefined {
  const { layout } = system;
  const [mass, terms] = [system.mass(0), termsWithin(system.operator(0), components)];
  const masses = termsWithin(mass, components);
  const found =
    layout.mask || terms.some(({ before, after }) => before ?? after)
      ? undefined
      : diagonalize(layout, components, [...terms, ...masses]);
  if (!found?.fits([...terms, ...masses])) return undefined;
  const { modes } = found;
  const spectrumOf = (own: readonly Term[]): Pair => modes.spectrum(layout.workspace, own, ({ scale }) => scale);
  const weights = masses.some(({ block }) => block) ? spectrumOf(masses).re : undefined;
  const loaded = weights && system.newState();
  const perMass = (spectrum: Pair) => {
    for (const part of weights ? [spectrum.re, spectrum.im] : [])
      part?.forEach((value, node) => (part[node] = value && value / weights![node]));
    return spectrum;
  };
  return (time, f) => {
    const factors = perMass(
      modes.mapSpectrum(perMass(spectrumOf(terms)), (re, im, result) => f(time * re, time * im, result)),
    );
    return (y, x) => {
      if (loaded) mass.apply(loaded, x);
      modes.multiply(y, loaded ?? x, factors);
    };
  };
}

function axisExponentials(
  { layout }: DiscreteSystem,
  component: number,
  mass: Operator,
  operator: Operator,
): ((time: number) => LinearMap) | undefined {
  const { workspace, shape } = layout;
  const [terms, [ownMass], box] = [
    termsWithin(operator, [component]),
    termsWithin(mass, [component]),
    layout.boxes[component],
  ];
  if (
    layout.mask ||
    terms.some(
      ({ before, after, axis, block }) => before ?? after ?? (axis === undefined || !(block instanceof KroneckerBlock)),
    )
  )
    return undefined;
  const generators = [...shape.keys()].flatMap((axis) => {
    const [own, first, lines] = [
      terms.filter((term) => term.axis === axis),
      box.first[axis],
      linesOf(workspace, shape, box, axis),
    ];
    if (own.length === 0) return [];
    const size = lines.length;
    const stiffness = squareOf(size, (i, j) =>
      own.reduce((sum, term) => sum + term.scale * factorAlong(term, axis)!.entry(first + i, first + j), 0),
    );
    const average = factorAlong(ownMass, axis);
    if (!average) return [{ lines, matrix: stiffness }];
    const factors = new BandedLu(
      workspace,
      size,
      (visit) =>
        squareOf(size, (i, j) => average.entry(first + i, first + j)).forEach(
          (value, at) => value !== 0 && visit(Math.floor(at / size), at % size, value),
        ),
      () => undefined,
    );
    const columns = transposeOf(stiffness);
    for (let start = 0; start < columns.length; start += size) {
      factors.side.set(columns.subarray(start, start + size));
      factors.solve();
      columns.set(factors.side.subarray(0, size), start);
    }
    return [{ lines, matrix: transposeOf(columns) }];
  });
  return (time) => {
    let latest: { matrix: Float64Array; exponential: Float64Array } | undefined;
    const passes = generators.map(({ lines, matrix }) => {
      const isSame =
        latest?.matrix.length === matrix.length && latest.matrix.every((entry, at) => entry === matrix[at]);
      const { exponential } = (latest = isSame
        ? latest!
        : {
            matrix,
            exponential: exponentialOf(
              workspace,
              matrix.map((entry) => time * entry),
            ),
          });
      return denseProduct(workspace, lines, (row, column) => exponential[row * lines.length + column]);
    });
    const apply = passes.length > 0 ? inSequence(passes) : copy;
    return (y, x) => apply(layout.part(y, component), layout.part(x, component));
  };
}
