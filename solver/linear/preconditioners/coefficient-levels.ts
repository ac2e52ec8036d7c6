// Interpolation in the value of a coefficient, which costs the same in any dimension.
//
// Divided by its derivatives' diagonal, the system is about r(x) + G. Its inverse is imitated by the sum over a few
// levels r_s of (r_s + G)^-1 w_s(x). The weights add up to 1 and are linear in 1/r, so the sum is right both on slow
// waves, where G vanishes, and on fast ones, where r does. In between it errs by ((√q - 1)/(√q + 1))^2 for levels in
// the ratio q.
import { addScaled, dot, multiplyAdd } from '../../kernels/vectors';
import type { Vector, Workspace } from '../../kernels/workspace';
import { indices, productOf } from '../../numerics/arrays';
import { axisFactors } from '../kronecker';
import type { Layout } from '../layout';
import type { Pair } from '../modes/basis';
import type { FieldModes } from '../modes/field-modes';
import type { Operator, Term } from '../operator';
import type { Preconditioner, SolverContext } from '../solver';
import { type BasisMaker, fieldModesOf, invert } from './modal';

const LEVEL_RATIO = 4;
const MOST_LEVELS = 8;
/** Less variation than this is not worth a second level. */
const NARROW = 1.05;
/** Where r is larger the derivatives hardly matter, and the row is divided by its other terms. */
const LARGEST_RATIO = 30;

interface Level {
  readonly weights: Vector;
  readonly inverse: Pair;
}

const isDerivative = ({ axis, block }: Term) => axis !== undefined || block?.symbol !== undefined;

/** Without `count` there are as many levels as the coefficients' range needs. */
export function interpolatedByLevels(
  matrix: Operator,
  context: SolverContext,
  makeBasis: BasisMaker,
  count?: number,
): Preconditioner {
  const { layout } = matrix;
  const [input, image] = [0, 1].map(() => context.workspace.vector(layout.size));
  const fields = fieldModesOf(matrix, context, makeBasis).map(({ modes, terms }) => ({
    modes,
    levels: levelsOf(layout, modes, terms, context, count),
  }));
  return {
    apply(y, x) {
      for (const { modes, levels } of fields) {
        const { basis, components } = modes;
        // Real modes are added up before the one transform back.
        const real = basis?.kind === 'real' && components.length === 1 ? basis : undefined;
        levels.forEach(({ weights, inverse }, s) => {
          const target = s === 0 ? y : image;
          for (const own of components) multiplyAdd(layout.part(input, own), 1, weights, layout.part(x, own), 0);
          if (real)
            real.forward(layout.part(target, components[0]), layout.part(input, components[0]), {
              weights: inverse.re,
            });
          else modes.multiply(target, input, inverse);
          if (s > 0) for (const own of components) addScaled(layout.part(y, own), 1, layout.part(image, own));
        });
        real?.inverse(layout.part(y, components[0]), layout.part(y, components[0]));
      }
      layout.clearKnown(y);
    },
  };
}

function levelsOf(
  layout: Layout,
  modes: FieldModes,
  terms: readonly Term[],
  context: SolverContext,
  count?: number,
): Level[] {
  const { workspace } = context;
  const [component] = modes.components;
  const own = terms.filter(({ row }) => row === component);
  const [divisors, ratios] = [own.filter(isDerivative), own.filter((term) => !isDerivative(term))].map((some) =>
    diagonalSizes(layout, some, workspace),
  );
  const isUnknown = workspace.vector(layout.size).fill(1);
  layout.clearKnown(isUnknown);
  const nodes = layout.part(isUnknown, component);

  // Below the lowest eigenvalue of G, r makes no difference.
  const floor =
    0.1 *
    (Math.PI / Math.max(...layout.shape)) **
      Math.max(0, ...own.filter(isDerivative).map(({ stencil }) => stencil?.order ?? 2));
  let [least, most] = [Infinity, 0];
  for (let node = 0; node < nodes.length; node++) {
    divisors[node] = nodes[node] && 1 / (Math.max(divisors[node], ratios[node] / LARGEST_RATIO) || 1);
    ratios[node] = nodes[node] && ratios[node] * divisors[node];
    if (nodes[node]) least = Math.min(least, Math.max(floor, ratios[node]));
    most = Math.max(most, floor, ratios[node]);
  }
  const intervals =
    most < NARROW * least
      ? 0
      : (count ?? Math.min(MOST_LEVELS, 1 + Math.ceil(Math.log(most / least) / Math.log(LEVEL_RATIO)))) - 1;
  const levelAt = (s: number) => least * (most / least) ** (s / intervals);

  return indices(intervals + 1).flatMap((s) => {
    const shares = workspace.copyOf(nodes);
    if (intervals > 0) multiplyByHat(shares, ratios, least, [s - 1, s, s + 1].map(levelAt));
    const total = dot(shares, nodes);
    if (!(total > 1e-9)) return [];
    const onLevel = intervals > 0 ? levelAt(s) / (dot(shares, ratios) / total || 1) : 1;
    const weights = shares;
    multiplyAdd(weights, 1, divisors, shares, 0);
    const scaleOf = (term: Term) =>
      (term.scale * (isDerivative(term) ? 1 : onLevel) * dot(weights, coefficientOf(layout, term, nodes))) / total;
    return [{ weights, inverse: invert(modes, modes.spectrum(workspace, terms, scaleOf), context) }];
  });
}

/** The hat that is 1 at the middle level, 0 at the other two, and linear in 1/r. */
function multiplyByHat(shares: Vector, ratios: Vector, least: number, [below, level, above]: readonly number[]): void {
  for (let node = 0; node < shares.length; node++) {
    const ratio = Math.max(least, ratios[node]);
    const foot = ratio < level ? below : above;
    shares[node] *= Math.max(0, (1 / ratio - 1 / foot) / (1 / level - 1 / foot));
  }
}

/** before * after on the given nodes, valid until the next call. */
function coefficientOf(layout: Layout, { before, after }: Term, nodes: Vector): Vector {
  const product = layout.temporary('coefficient of a term');
  multiplyAdd(product, 1, before ?? nodes, after ?? nodes, 0);
  return product;
}

/** The modulus of the terms' diagonal at each node; the two columns of a complex field count as its two parts. */
function diagonalSizes(layout: Layout, terms: readonly Term[], workspace: Workspace): Vector {
  const [sizes, imaginary] = [workspace.vector(layout.nodes), layout.temporary('imaginary diagonal').fill(0)];
  const ones = layout.temporary('ones').fill(1);
  for (const term of terms) {
    const entry =
      term.block?.symbol?.(layout.shape.map(() => Math.PI / 2))[0] ??
      productOf(axisFactors(term).map((factor) => factor?.diagonal(0) ?? 1));
    addScaled(term.row === term.column ? sizes : imaginary, term.scale * entry, coefficientOf(layout, term, ones));
  }
  for (let node = 0; node < sizes.length; node++) sizes[node] = Math.sqrt(sizes[node] ** 2 + imaginary[node] ** 2);
  return sizes;
}
