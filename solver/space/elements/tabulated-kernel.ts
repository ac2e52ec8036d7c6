// A costly kernel as a polynomial on each octave of r. An assembly asks for some ten thousand values on thirty octaves.
import type { LagKernel } from './lag-kernel';

/** The singularity at r = 0 lets the coefficients fall by 3 + sqrt(8) each, so this many reach rounding. */
const POINTS = 22;

interface Table {
  readonly start: number;
  readonly values: Float64Array;
}

/** For sums of powers, which may be tempered: where an exponential is too steep for the polynomial, it is negligible. */
export function tabulated(kernel: LagKernel): LagKernel {
  const nodes = new Float64Array(POINTS).map((_, k) => (3 - Math.cos((Math.PI * k) / (POINTS - 1))) / 2);
  const weights = nodes.map((_, k) => (k % 2 ? -1 : 1) * (k % (POINTS - 1) ? 1 : 0.5));
  const octaves = new Map<number, Table>();
  const tableOf = (octave: number): Table => {
    const start = 2 ** octave;
    const table = { start, values: nodes.map((node) => kernel.value(start * node)) };
    octaves.set(octave, table);
    return table;
  };
  let latest = tableOf(0);

  /** The barycentric formula at Chebyshev's points. */
  const value = (r: number): number => {
    if (!(r >= latest.start && r < 2 * latest.start)) {
      // The logarithm of a number just below a power of two may be rounded up.
      const nearest = Math.round(Math.log2(r));
      const octave = r < 2 ** nearest ? nearest - 1 : nearest;
      latest = octaves.get(octave) ?? tableOf(octave);
    }
    const { values } = latest;
    const at = r / latest.start;
    let above = 0;
    let below = 0;
    for (let k = 0; k < POINTS; k++) {
      if (at === nodes[k]) return values[k];
      const share = weights[k] / (at - nodes[k]);
      above += share * values[k];
      below += share;
    }
    return above / below;
  };
  return { ...kernel, value };
}
