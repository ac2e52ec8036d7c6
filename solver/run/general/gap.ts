// The error of a level, estimated by its gap to the level before. Each level is several times as accurate as the
// last, so the gap is about the error of the coarser one, and a bound on that of the finer.
import { extremesOf, indices } from '../../numerics/arrays';
import { forEachRow, onThreeAxes } from '../../numerics/box';
import { AIMS } from '../../plan/grid';
import { RunFailure } from '../../text/findings';
import type { Level } from './level';

export interface Gap {
  /** Absolute, over all fields. */
  readonly error: number;
  readonly atProbes: readonly number[];
  /** The largest ratio of a field's error to its aim. */
  readonly overAim: number;
  /** That field, the largest error that counts for it, and where its gap is widest. */
  readonly field: string;
  readonly ofField: number;
  readonly node: number;
  readonly aim: number;
}

/** No aim is below this share of a field's size, and no estimate below a hundredth of that: rounding allows no better. */
const ROUNDING = 1e-11;
/** The share of the typical gap nearby, or shortly before, that stands in for a gap that is small by chance. */
const TYPICAL_SHARE = 0.3;
/** Nearby means within this share of each axis. */
const NEARBY = 0.02;
/** Even levels that agree exactly are not trusted below this share of their tolerance. */
const LEAST_SHARE = 0.02;
/** Steps beside a shock are not held to the tolerance, and leave up to this many times it on both levels. */
const UNRESOLVED_SHARE = 4;

const median = (values: readonly number[]) => values.toSorted((a, b) => a - b)[values.length >> 1] ?? 0;

/** `judged` is 1 at the nodes that count. */
export function gapBetween(coarse: Level, fine: Level, judged: Uint8Array): Gap {
  const { problem } = fine.setting.plan;
  if (fine.extras.eigenvalues) return eigenvalueGap(coarse, fine);
  const [before, after] = [coarse.recorder.samples, fine.recorder.samples];
  const last = after.length - 1;
  const modulusOver = (components: readonly number[], gapOf: (unknown: number) => number) =>
    components.length === 1 ? Math.abs(gapOf(components[0])) : Math.hypot(...components.map(gapOf));
  const withTypical = (gaps: readonly number[]) => Math.max(gaps[last], TYPICAL_SHARE * median(gaps));

  const fields = problem.fields.map(({ name, components }) => {
    const gaps = after.map(({ onNodes }, k) => gapsOnNodes(before[k].onNodes, onNodes, components, judged));
    const { scale, size, largest: ofAll } = scaleOf(fine, components, judged);
    const floor = Math.max(
      (fine.isUnresolved ? UNRESOLVED_SHARE : LEAST_SHARE) * fine.tolerance * scale,
      (ROUNDING / 100) * size,
    );
    // What a mesh could not resolve may be the same on both levels, and then leaves no gap.
    const tail = fine.isUnresolved ? Math.max(...components.map((unknown) => fine.judgement!.tails[unknown])) : 0;
    const largest = gaps.map((own) => extremesOf(own)[1]);
    const error = Math.max(withTypical(largest), tail, floor);
    const atProbes = fine.recorder.probes.map((place, probe) => {
      const own = after.map(({ atProbes: values }, k) =>
        modulusOver(components, (unknown) => values[probe][unknown] - before[k].atProbes[probe][unknown]),
      );
      return Math.max(withTypical(own), TYPICAL_SHARE * median(valuesNear(fine, place, gaps[last])), floor);
    });
    const aim = problem.grid.accuracy ?? Math.max(AIMS[problem.axes.length] * scale, ROUNDING * size);
    // A field that should be zero holds the rounding of the others, which differs from run to run.
    const isNoise = size < ROUNDING * ofAll && error > 0.01 * size;
    const ofField = Math.max(error, ...atProbes);
    const overAim = isNoise || ofField === 0 ? 0 : ofField / aim;
    return { error, atProbes, overAim, ofField, field: name, node: gaps[last].indexOf(largest[last]), aim };
  });
  if (fields.some(({ overAim }) => Number.isNaN(overAim)))
    throw new RunFailure('The solution is not a number at some node.');
  const worst = fields.reduce((most, own) => (own.overAim > most.overAim ? own : most));
  return {
    ...worst,
    error: Math.max(...fields.map(({ error }) => error)),
    atProbes: worst.atProbes.map((_, probe) => Math.max(...fields.map(({ atProbes }) => atProbes[probe]))),
  };
}

/** The modulus for a complex field, and zero where it is not judged. */
function gapsOnNodes(
  before: readonly Float64Array[],
  after: readonly Float64Array[],
  components: readonly number[],
  judged: Uint8Array,
): Float64Array {
  const gaps = new Float64Array(judged.length);
  for (const unknown of components) {
    const [old, own] = [before[unknown], after[unknown]];
    for (let node = 0; node < gaps.length; node++) {
      const gap = judged[node] ? Math.abs(own[node] - old[node]) : 0;
      gaps[node] = gaps[node] === 0 ? gap : Math.hypot(gaps[node], gap);
    }
  }
  return gaps;
}

/** The range of a field on the nodes at the end, or a thousandth of its earlier range. */
export function scaleOf({ recorder, system }: Level, components: readonly number[], judged: Uint8Array) {
  const { onNodes } = recorder.samples[recorder.samples.length - 1];
  const extremes = onNodes.map((values) => extremesOf(values.filter((_, node) => judged[node] === 1)));
  const scales = system.scales.ofFields(extremes);
  const largest = Math.max(...extremes.flat().map(Math.abs));
  return {
    scale: scales[components[0]],
    largest,
    size: Math.max(...components.flatMap((unknown) => extremes[unknown].map(Math.abs))),
  };
}

function valuesNear({ setting }: Level, place: readonly number[], values: Float64Array): number[] {
  const { problem, cells } = setting.plan;
  const bounds = problem.axes.map(({ min, max }, axis) => {
    const [centre, reach] = [((place[axis] - min) / (max - min)) * cells[axis], Math.max(1, NEARBY * cells[axis])];
    return [Math.max(0, Math.ceil(centre - reach)), Math.min(cells[axis], Math.floor(centre + reach))];
  });
  const [first, last] = indices(2).map((end) =>
    onThreeAxes(
      bounds.map((own) => own[end]),
      0,
    ),
  );
  const near: number[] = [];
  forEachRow(setting.display.points.lattice.shape, { first, last }, (start, end) =>
    near.push(...values.subarray(start, end)),
  );
  return near;
}

function eigenvalueGap(coarse: Level, fine: Level): Gap {
  const { problem } = fine.setting.plan;
  const [before, after] = [coarse.extras.eigenvalues!, fine.extras.eigenvalues!];
  const largest = Math.max(...after.map((value) => Math.hypot(...value)));
  const error = Math.max(
    LEAST_SHARE * fine.tolerance * largest,
    ...after.map(([re, im], k) => Math.hypot(re - before[k][0], im - before[k][1])),
  );
  const aim = problem.grid.accuracy ?? AIMS[problem.axes.length] * largest;
  return { error, atProbes: [], ofField: error, overAim: error / aim, field: 'the eigenvalues', node: -1, aim };
}
