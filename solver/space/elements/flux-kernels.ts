// The kernels that take a slope to a fractional flux, and their matrices on a mesh of elements.
import incompleteGamma from '@stdlib/math-base-special-gammainc';
import type { Workspace } from '../../kernels/workspace';
import { addRun } from '../../linear/skyline/row-ranges';
import { Skyline } from '../../linear/skyline/skyline';
import { fixedPower } from '../../numerics/fixed-power';
import { reciprocalGamma } from '../../numerics/special-functions';
import type { FluxKernel } from '../general/weak-form/weak-form';
import type { ElementPoints } from './element-points';
import { keptMoments, type KernelMoments } from './kernel-moments';
import type { LagKernel } from './lag-kernel';
import { tabulated } from './tabulated-kernel';

/** Nearer to order 1 than this, the Riesz kernel is a large constant plus a logarithm, and the constant is left out. */
const NEAR_ONE = 0.05;
/** Beyond this many lengths 1/lambda a tempered kernel is below rounding. */
const CUT_OFF = 45;

/** Its entries belong to the workspace. */
export function fluxMatrix(layout: ElementPoints, parts: readonly FluxKernel[], workspace: Workspace): Skyline {
  const [below, above] = ['right', 'left'].map((excluded) => {
    const own = parts.filter(({ kind }) => kind !== excluded);
    if (own.length === 0) return undefined;
    // One set of moments serves both sides and any factor.
    const factor = own[0].coefficient || 1;
    const units = own.map((part) => ({ ...part, coefficient: part.coefficient / factor }));
    const name = JSON.stringify(units.map((part) => ({ ...part, kind: part.kind === 'riesz' })));
    return { moments: keptMoments(name, layout.span, () => sumOfKernels(units)), factor };
  });
  return convolutionMatrix(layout, workspace.vector(layout.count ** 2), below, above);
}

interface OneSide {
  readonly moments: KernelMoments;
  readonly factor: number;
}

/** The integral over the points below each point, and over those above it, which is the adjoint of the first. `entries` are zeros. */
export function convolutionMatrix(
  layout: ElementPoints,
  entries: Float64Array,
  below?: OneSide,
  above?: OneSide,
): Skyline {
  const { elements, count } = layout;
  const nodes = Float64Array.from([elements[0].from, ...elements.map(({ to }) => to)]);
  const counts = elements.map((element) => element.count);
  const target = { entries, origin: count + 1, rowStep: count };
  const isShared = below?.moments === above?.moments;
  below?.moments.addTo(target, nodes, counts, below.factor, isShared ? above!.factor : 0);
  if (!isShared) above?.moments.addTo(target, nodes, counts, 0, above.factor);
  // The end points take the traces of the polynomials beside them.
  [0, count - 1].forEach((point, end) => {
    const { first, reference } = layout.at(point);
    reference.traces[end].forEach((trace, q) =>
      addRun(entries, point * count, 1, trace, entries, (first + q) * count, count),
    );
  });
  return Skyline.dense(count, count, entries);
}

function sumOfKernels(parts: readonly FluxKernel[]): LagKernel {
  const kernels = parts.map(kernelOf);
  const tempering = Math.max(...parts.map((part) => part.tempering));
  if (kernels.length === 1 && tempering === 0) return kernels[0];
  return tabulated({
    value: (r) => kernels.reduce((sum, kernel) => sum + kernel.value(r), 0),
    integralTo: (r) => kernels.reduce((sum, kernel) => sum + kernel.integralTo(r), 0),
    smoothLength: tempering > 0 ? 1 / tempering : undefined,
  });
}

function kernelOf({ kind, order, tempering, isFloating, coefficient }: FluxKernel): LagKernel {
  const exponent = 1 - order;
  const strength = coefficient * reciprocalGamma(2 - order);
  if (tempering > 0) return temperedKernel(order, tempering, coefficient);
  if (kind === 'riesz' && isFloating && Math.abs(exponent) < NEAR_ONE) {
    // (r^e - 1)/e, times e/(-2 cos(pi a/2)), which is -1/pi at order 1.
    const factor = strength * (exponent === 0 ? -1 / Math.PI : -exponent / (2 * Math.sin((Math.PI * exponent) / 2)));
    const logarithm = (r: number) => (exponent === 0 ? Math.log(r) : Math.expm1(exponent * Math.log(r)) / exponent);
    return {
      value: (r) => factor * logarithm(r),
      integralTo: (r) => (factor * r * (logarithm(r) - 1)) / (1 + exponent),
    };
  }
  const factor = kind === 'riesz' ? -strength / (2 * Math.cos((Math.PI * order) / 2)) : strength;
  const power = fixedPower(exponent);
  return { value: (r) => factor * power(r), integralTo: (r) => (factor * r ** (2 - order)) / (2 - order) };
}

/** The density of jumps, exp(-lambda r) r^(-1-a)/Gamma(-a), integrated twice from infinity. */
function temperedKernel(order: number, lambda: number, coefficient: number): LagKernel {
  const [factor, strength] = [coefficient * lambda ** (order - 1), reciprocalGamma(2 - order)];
  return {
    value(r) {
      const z = lambda * r;
      if (z > CUT_OFF) return 0;
      const tail = incompleteGamma(z, 2 - order, true, true);
      return factor * (strength * (1 + z) * z ** (1 - order) * Math.exp(-z) - (order + z) * tail);
    },
    integralTo: (r) => (coefficient * strength * r ** (2 - order)) / (2 - order) - factor * order * r,
    smoothLength: 1 / lambda,
  };
}
