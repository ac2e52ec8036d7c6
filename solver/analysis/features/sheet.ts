// The features of one formula along one coordinate, found on parallel lines through the domain.
import type { Expression } from '../../formula/expression';
import { between, sortedOnce } from '../../numerics/sorted';
import { STRIDES } from '../../numerics/strides';
import type { Axis } from '../../problem/problem';
import type { Budget, Curve } from './curve';
import { clearance } from './cuts';
import { Line } from './line';
import { type Break, mergeBreaks } from './seams';

/** A formula of several coordinates is read along this many lines, and twice as many while those add cuts. */
const FIRST_LINES = 8;
/** A line moves by this share of the other axes to show whether a break moves with it. */
const SIDESTEP = 1e-5;

export interface Stretch {
  at: number;
  width: number;
}

export const stretch = (from: number, to: number): Stretch => ({ at: (from + to) / 2, width: to - from });

export function narrowestOf(stretches: readonly Stretch[]): Stretch | undefined {
  return stretches.reduce<Stretch | undefined>(
    (best, own) => (best && best.width <= own.width ? best : own),
    undefined,
  );
}

export class Sheet {
  readonly breaks: Break[] = [];
  hasSlantedBreak = false;
  private readonly others: Axis[];
  private readonly firstLines: Line[];

  constructor(
    private readonly formula: Expression,
    private readonly axis: Axis,
    others: readonly Axis[],
    private readonly budget: Budget,
  ) {
    // Time comes first, so that a line ends up on the path of a pulse when the axes are moved after it.
    this.others = others.filter(({ name }) => formula.variables.has(name));
    this.others.sort((a, b) => Number(b.name === 't') - Number(a.name === 't'));
    if (this.others.length === 0) {
      const line = new Line(axis, new Map(), budget);
      const curve = line.curve(formula);
      this.firstLines = [line];
      this.breaks = line.outline(formula).breaks.map(({ at, kind }) => {
        return { at, kind: kind === 'jump' && isContinuous(curve, at, clearance(axis)) ? 'kink' : kind };
      });
    } else {
      const corner = (end: 'min' | 'max') =>
        new Line(axis, new Map(this.others.map((own) => [own.name, own[end]])), budget);
      const inner = this.lines(0, FIRST_LINES);
      this.firstLines = [...inner, corner('min'), corner('max')];
      this.breaks = mergeBreaks(inner.flatMap((line) => this.straightBreaks(line)));
    }
  }

  refine(edges: number[], tolerance: number): number[] {
    let [low, high] = [Infinity, -Infinity];
    for (let [lines, count] = [this.firstLines, FIRST_LINES]; ; lines = this.lines(count, (count *= 2))) {
      const fits = lines.map((line) => line.fit(this.formula, tolerance, this.breaks));
      for (const [least, greatest] of fits.map((fit) => fit.extremes())) {
        [low, high] = [Math.min(low, least), Math.max(high, greatest)];
      }
      const before = edges.length;
      fits.forEach((fit, k) => {
        const { landmarks } = lines[k].outline(this.formula);
        edges = fit.refine(edges, high - low, lines === this.firstLines ? [] : landmarks);
      });
      if (this.others.length === 0 || edges.length === before || this.budget.left < 0) return edges;
    }
  }

  /** A line may cross only the edge of a curved layer, so the widest crossing counts. */
  narrowestLayer(): Stretch | undefined {
    const crossings = this.firstLines.flatMap((line) => {
      const breaks = line.outline(this.formula).breaks.map(({ at }) => at);
      // A slanted break can come as near to an end as it likes.
      const edges = sortedOnce(this.hasSlantedBreak ? breaks : [this.axis.min, ...breaks, this.axis.max]);
      return (breaks.length > 0 && narrowestOf(edges.slice(1).map((to, k) => stretch(edges[k], to)))) || [];
    });
    return crossings.sort((first, second) => second.width - first.width).at(0);
  }

  private straightBreaks(line: Line): Break[] {
    const { breaks } = line.outline(this.formula);
    if (breaks.length === 0) return [];
    const sidestep = ({ name, min, max }: Axis, k: number): [string, number] => {
      const position = line.point.get(name)!;
      return [name, position + SIDESTEP * STRIDES[k] * (max - min) * (position < (min + max) / 2 ? 1 : -1)];
    };
    const beside = new Line(this.axis, new Map(this.others.map(sidestep)), this.budget).outline(this.formula).breaks;
    const [positions, gap] = [beside.map(({ at }) => at), clearance(this.axis)];
    return breaks.filter(({ at, kind }) => {
      const stays = between(positions, at - gap, at + gap).length > 0;
      // A singular point, such as the tip of a cone, is missed by the line beside it.
      const isPoint = kind === 'singularity' && !beside.some((other) => other.kind === kind);
      if (!stays && !isPoint && at > this.axis.min && at < this.axis.max) this.hasSlantedBreak = true;
      return stays || isPoint;
    });
  }

  /** Lines through scattered points. Three in four are then moved, along each other axis, onto a feature there. */
  private lines(from: number, to: number): Line[] {
    const all = [...this.others, this.axis];
    return Array.from({ length: to - from }, (_, offset) => {
      const index = from + offset;
      const share = (k: number) => ((index + 1) * STRIDES[k]) % 1;
      const point = new Map(all.map(({ name, min, max }, k) => [name, min + (max - min) * share(k)]));
      for (const [k, other] of index % 4 ? this.others.entries() : []) {
        const { breaks, landmarks } = new Line(other, point, this.budget).outline(this.formula);
        const edges = breaks.map(({ at }) => at);
        const singular = breaks.filter(({ kind }) => kind === 'singularity').map(({ at }) => at);
        const middles = edges.slice(1).map((edge, previous) => (edges[previous] + edge) / 2);
        const spots = sortedOnce([...landmarks.filter((x) => !edges.includes(x)), ...middles, ...singular]);
        if (spots.length > 0) point.set(other.name, spots[Math.floor(share(k) * spots.length)]);
      }
      return new Line(this.axis, point, this.budget);
    });
  }
}

/** Whether the change across a break is no more than the slopes beside it explain. */
function isContinuous(curve: Curve, at: number, gap: number): boolean {
  const [farLeft, left, right, farRight] = [-3, -1, 1, 3].map((count) => curve.at(at + count * gap));
  const explained = Math.abs(left - farLeft) + Math.abs(farRight - right) + 8 * Number.EPSILON * Math.abs(left);
  return Math.abs(right - left) <= 2 * explained;
}
