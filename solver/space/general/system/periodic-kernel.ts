// The Fourier coefficients of a kernel on a periodic box, by the trapezoidal rule on shifted copies of the grid. One copy
// is enough for a smooth kernel. One with an edge or a cusp needs many more points than the solution does.
import type { Expression } from '../../../formula/expression';
import { withScope } from '../../../kernels/workspace';
import { productOf } from '../../../numerics/arrays';
import { addToRow, largestEntry } from '../../../numerics/dense';
import { STRIDES } from '../../../numerics/strides';
import type { Complexes } from '../axis';
import type { TensorSpace } from './tensor-space';
import { sumOverAxes, transformWaves } from './wave-multiplier';

/** The copies are doubled until that changes no coefficient by more than this share of the largest. */
const SETTLED = 1e-9;
/** About a second of work. The edge of a disc then leaves an error near 1e-5. */
const [MOST_POINTS, MOST_COPIES] = [2 ** 22, 1024];
/** Of sampling one point and shifting its coefficient, in nanoseconds. */
const POINT_COST = 60;

export function symbolOfKernel(kernel: Expression, space: TensorSpace): Complexes {
  const most = Math.max(4, Math.min(MOST_COPIES, MOST_POINTS / space.count));
  const sum = { re: new Float64Array(space.count), im: new Float64Array(space.count) };
  let mean: Complexes | undefined;
  for (let pairs = 1; ; pairs++) {
    const shares = space.axes.map((_, axis) => ((pairs * STRIDES[axis]) % 1) - 0.5);
    // With the opposite shift too, an even kernel keeps its real coefficients.
    for (const sign of [1, -1])
      addCopy(
        sum,
        kernel,
        space,
        shares.map((share) => sign * share),
      );
    const isLast = 2 * pairs >= most;
    if (!isLast && !Number.isInteger(Math.log2(pairs))) continue;
    const [re, im] = [sum.re, sum.im].map((part) => part.map((value) => value / (2 * pairs)));
    if (mean) addToRow(mean.re, -1, re);
    if (mean) addToRow(mean.im, -1, im);
    if (isLast || (mean && largestEntry([mean.re, mean.im]) <= SETTLED * largestEntry([re, im]))) return { re, im };
    mean = { re, im };
  }
}

/** The kernel is taken at the offsets to the nearest images, moved by these shares of a cell. */
function addCopy(sum: Complexes, kernel: Expression, space: TensorSpace, shares: readonly number[]): void {
  const signed = space.axes.map(({ points, size }) => points.map((_, j) => (2 * j <= size ? j : j - size)));
  const offsets = space.axes.map(({ weights: [width], size }, axis) =>
    signed[axis].map((j) => width * (j + shares[axis] - (2 * (j + shares[axis]) > size ? size : 0))),
  );
  const phases = sumOverAxes(
    space.axes.map(({ size }, axis) => signed[axis].map((j) => (-2 * Math.PI * j * shares[axis]) / size)),
  );
  const volume = productOf(space.axes.map(({ weights }) => weights[0]));
  withScope(space.workspace, (scope) => {
    const [re, im] = [space.sample(kernel, 0, space.latticeOf(offsets), scope), scope.vector(space.count)];
    for (let k = 0; k < re.length; k++) re[k] = Number.isFinite(re[k]) ? volume * re[k] : 0;
    transformWaves(space, 'forward', re, im);
    for (let k = 0; k < re.length; k++) {
      const [cos, sin] = [Math.cos(phases[k]), Math.sin(phases[k])];
      sum.re[k] += cos * re[k] - sin * im[k];
      sum.im[k] += cos * im[k] + sin * re[k];
    }
  });
  space.work.spend(POINT_COST * space.count);
  space.work.checkpoint();
}
