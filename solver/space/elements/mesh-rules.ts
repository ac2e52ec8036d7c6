// What stays the same for a mesh of elements while it adapts, and the mesh with which a run starts.
import type { Axis } from '../../problem/problem';

export interface Element {
  readonly from: number;
  readonly to: number;
  readonly degree: number;
  /** The element that was split to give this one. */
  readonly parent?: Element;
}

export interface MeshRules {
  readonly axis: Axis;
  readonly isPeriodic: boolean;
  /** Where the solution may be singular: the ends, and the breaks of the data. In rising order. */
  readonly anchors: readonly number[];
  /** The highest degree and the lowest. */
  readonly degree: number;
  readonly leastDegree: number;
  /** An element has this many more quadrature points than its degree. */
  readonly extraPoints: number;
  /** Elements of this length and more count in full, and have the highest degree. */
  readonly cell: number;
  /** A shorter one counts by this power of its length. */
  readonly importancePower: number;
  /** The length of the elements at a singularity, where the degree is lowest. */
  readonly depth: number;
  /** Whether a new mesh costs more than a few more elements, so that refinement should look ahead. */
  readonly followsFronts: boolean;
  /** Refinement stops at these lengths. */
  readonly shortest: number;
  readonly shortestAtAnchor: number;
  /** Elements that have become this short hold a shock, and smear it. Zero where no shock can form. */
  readonly shockLength: number;
}

/** Toward a singularity each element is this much shorter than the last. */
export const GRADING = 4;
/** Just inside one cell of a singularity, the degree has fallen to this share, as measured for six to eight digits. */
const DEGREE_SHARE = 0.7;

/** For an element that reaches this far from a singularity. */
export function degreeAt({ degree, leastDegree, cell, depth }: MeshRules, reach: number): number {
  if (reach >= cell) return degree;
  const share = Math.max(0, Math.log(reach / depth) / Math.log(cell / depth)) || 0;
  return Math.min(degree, Math.max(leastDegree, Math.ceil(1 + DEGREE_SHARE * (degree - 1) * share)));
}

/** Cut at every anchor and at each of `cuts`. `depths` has the anchors toward which it is graded, and down to which length. */
export function firstElements(
  rules: MeshRules,
  depths: ReadonlyMap<number, number>,
  cuts: readonly number[],
): Element[] {
  const { anchors } = rules;
  return anchors.slice(1).flatMap((to, k) => {
    const from = anchors[k];
    const half = (to - from) / 2;
    const graded = [from, to].filter((end) => depths.has(end));
    const nodes = [from, to, ...(graded.length > 0 || anchors.length === 2 ? [from + half] : [])];
    for (const end of graded) {
      for (let reach = half / GRADING; reach * GRADING > depths.get(end)!; reach /= GRADING)
        nodes.push(end === from ? from + reach : to - reach);
    }
    const distanceOf = (position: number) => Math.min(...graded.map((end) => Math.abs(position - end)));
    const own = cuts.filter((cut) => cut > from && cut < to);
    // A cut just beside a node would only add a sliver.
    const spacing = (j: number) => Math.min(own[j] - (own[j - 1] ?? from), (own[j + 1] ?? to) - own[j]);
    const clear = own.filter((cut, j) =>
      nodes.every((node) => Math.abs(node - cut) > Math.min(spacing(j), distanceOf(cut)) / 3),
    );
    const all = [...nodes, ...clear].sort((a, b) => a - b);
    return all.slice(1).map((end, j) => ({
      from: all[j],
      to: end,
      degree: degreeAt(rules, Math.max(distanceOf(all[j]), distanceOf(end))),
    }));
  });
}
