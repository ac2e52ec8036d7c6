// The Jacobian as a sum of Kronecker products. In one dimension that is the Jacobian itself. In more, a weight that is
// no product of functions of single axes is replaced by one, and the sum is a preconditioner.
import { entryCount } from '../../../linear/skyline/row-ranges';
import type { Skyline } from '../../../linear/skyline/skyline';
import { sumOf } from '../../../numerics/arrays';
import type { AxisOperator, Complexes } from '../axis';
import type { Evaluator } from './evaluator';
import type { Path } from './paths';
import type { TensorSpace } from './tensor-space';

/** scale * one factor from each axis; an absent one is 1. */
export interface SeparatedWeight {
  readonly scale: number;
  readonly factors: readonly (Float64Array | undefined)[];
  readonly isExact: boolean;
}

/** first * diag(weights) * the next * ... * the last, along one axis. */
export interface Chain {
  readonly operators: readonly AxisOperator[];
  /** Between each two of them. */
  readonly weights: readonly (Float64Array | undefined)[];
  /** Whether it is more than a mass matrix. */
  readonly differentiates: boolean;
}

export interface KroneckerTerm {
  readonly path: Path;
  readonly scale: number;
  readonly chains: readonly Chain[];
  /** Where every axis has waves: further factors on each product of them. */
  readonly symbols: readonly Complexes[];
}

const ROUNDING = 1e-12;

export function separate(values: Float64Array, { shape, axes }: TensorSpace): SeparatedWeight {
  let pivot = 0;
  for (let k = 1; k < values.length; k++) if (Math.abs(values[k]) > Math.abs(values[pivot])) pivot = k;
  const scale = values[pivot];
  const varying = (factor: Float64Array) =>
    factor.every((value) => Math.abs(value - 1) <= ROUNDING) ? undefined : factor;
  if (scale === 0) return { scale, factors: [], isExact: true };
  const strides = [1, shape[0], shape[0] * shape[1]];
  const lines = shape.map((count, axis) => {
    const start = pivot - strides[axis] * (Math.floor(pivot / strides[axis]) % count);
    return new Float64Array(count).map((_, j) => values[start + strides[axis] * j] / scale);
  });
  if (shape.length < 2) return { scale, factors: lines.map(varying), isExact: true };

  // An end point has no weight of its own, but what a boundary condition puts there must count.
  const shares = axes.map(({ weights }) => {
    const own = weights.map((weight, j) => weight || weights[j === 0 ? 1 : j - 1]);
    const total = sumOf(own);
    return own.map((weight) => weight / total);
  });
  const means = shape.map((count) => new Float64Array(count));
  const one = Float64Array.of(1);
  const [lineX, lineY, lineZ = one] = lines;
  const [shareX, shareY, shareZ = one] = shares;
  const [meanX, meanY, meanZ = new Float64Array(1)] = means;
  let [mismatch, lowest] = [0, 0];
  for (let k = 0, point = 0; k < lineZ.length; k++) {
    for (let j = 0; j < lineY.length; j++) {
      const [line, share] = [lineY[j] * lineZ[k], shareY[j] * shareZ[k]];
      let sum = 0;
      for (let i = 0; i < lineX.length; i++, point++) {
        const value = values[point] / scale;
        mismatch = Math.max(mismatch, Math.abs(value - lineX[i] * line));
        lowest = Math.min(lowest, value);
        meanX[i] += share * value;
        sum += shareX[i] * value;
      }
      meanY[j] += shareZ[k] * sum;
      meanZ[k] += shareY[j] * sum;
    }
  }
  if (mismatch <= ROUNDING) return { scale, factors: lines.map(varying), isExact: true };
  const mean = sumOf(meanX.map((value, i) => value * shareX[i]));
  // A product of means follows a weight of one sign. Where signs cancel it would be a ratio of small numbers.
  const factors = lowest < 0 ? [] : means.map((own) => varying(own.map((value) => value / mean)));
  return { scale: scale * mean, factors, isExact: false };
}

/** Whether the path's terms add up to the path itself. One that is not exact may have no terms at all. */
export function isExactPath(path: Path, weights: readonly SeparatedWeight[], evaluator: Evaluator): boolean {
  return [...weights, ...acrossOf(path, evaluator)].every(({ isExact }) => isExact);
}

function acrossOf({ maps }: Path, evaluator: Evaluator) {
  return maps.flatMap((node) => (node.kind === 'across' ? evaluator.domainOperatorOf(node) : []));
}

/** One path as products of chains: several, where a map on all axes is a sum. */
export function kroneckerTerms(
  path: Path,
  weights: readonly SeparatedWeight[],
  space: TensorSpace,
  evaluator: Evaluator,
): KroneckerTerm[] {
  type Choice = { scale: number; factors: readonly (readonly (AxisOperator | undefined)[])[] };
  const choices = path.maps.reduce<Choice[]>(
    (earlier, node) => {
      const products =
        node.kind === 'across'
          ? evaluator.domainOperatorOf(node).products
          : [
              {
                scale: 1,
                factors: space.axes.map((own, axis) => (axis === node.axis ? own.map(node.map) : undefined)),
              },
            ];
      return earlier.flatMap((choice) =>
        products.map((own) => ({ scale: choice.scale * own.scale, factors: [...choice.factors, own.factors] })),
      );
    },
    [{ scale: weights.reduce((product, { scale }) => product * scale, 1), factors: [] }],
  );
  const symbols = acrossOf(path, evaluator).flatMap(({ symbol }) => symbol ?? []);
  return choices
    .filter(({ scale }) => scale !== 0)
    .map(({ scale, factors }) => {
      const chains = space.axes.map((_, axis): Chain => {
        const [tests, trials] = [space.bases[path.row][axis], space.bases[path.column][axis]];
        const operators = [axis === path.fluxAxis ? tests.testFlux : tests.test];
        const between = [weights[0].factors[axis]];
        factors.forEach((own, k) => {
          const [operator, weight, last] = [own[axis], weights[k + 1].factors[axis], between.at(-1)];
          if (operator) operators.push(operator);
          if (operator) between.push(weight);
          else if (weight) between[between.length - 1] = last ? last.map((value, j) => value * weight[j]) : weight;
        });
        operators.push(axis === path.slopeAxis ? trials.slopes : trials.values);
        const differentiates = operators.length > 2 || axis === path.fluxAxis || axis === path.slopeAxis;
        return { operators, weights: between, differentiates };
      });
      return { path, scale, chains, symbols };
    });
}

/** Multiplies chains out from the right, and keeps each partial product for as long as its weights exist. */
export class ChainProducts {
  private readonly known = new WeakMap<Skyline, WeakMap<object, WeakMap<AxisOperator, Skyline>>>();

  constructor(private readonly space: TensorSpace) {}

  matrixOf({ operators, weights }: Chain): Skyline {
    let product = operators[operators.length - 1].matrix();
    for (let k = weights.length - 1; k >= 0; k--) {
      const byWeight = this.known.get(product) ?? this.known.set(product, new WeakMap()).get(product)!;
      const key = weights[k] ?? this;
      const byOperator = byWeight.get(key) ?? byWeight.set(key, new WeakMap()).get(key)!;
      if (!byOperator.has(operators[k])) {
        const left = operators[k].matrix();
        // A product with weights may be made anew in each step, so it must not stay for as long as the mesh.
        const owner = weights.slice(k).some(Boolean) ? undefined : this.space.workspace;
        byOperator.set(operators[k], left.times(product, weights[k], owner));
        const entries = entryCount(product);
        this.space.work.spend(2e4 + 10 * entries + (0.2 * entryCount(left) * entries) / product.rows);
      }
      product = byOperator.get(operators[k])!;
    }
    return product;
  }
}
