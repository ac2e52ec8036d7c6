// The convolution of a piecewise polynomial with a kernel, as a matrix between values at the elements' Gauss points.
import { type BlockElement, KernelBlocks } from './kernel-blocks';
import { KernelShape, type LagKernel } from './lag-kernel';
import { gaussRule } from './legendre';

/** A matrix whose entry (i, j) is entries[origin + i rowStep + j]. */
interface Target {
  readonly entries: Float64Array;
  readonly origin: number;
  readonly rowStep: number;
}

interface Element extends BlockElement {
  /** The same for all elements of one length and count. */
  readonly id: number;
  readonly weights: Float64Array;
}

/** Drops seven bits, so that lengths which differ by the rounding of their ends mostly share their blocks. */
function rounded(length: number): number {
  const spread = 129 * length;
  return spread - (spread - length);
}

/** The numbers that the blocks of all kernels may hold. One mesh of the largest size needs half of them. */
const MOST_KEPT = 4e6;
/** What a kernel's own tables count for. */
const KERNEL_SIZE = 1e4;

/** The one that was used last comes last. */
const kept = new Map<string, KernelMoments>();

/**
 * Kernels with the same name are the same. A block depends on nothing but the kernel, the span and its two elements,
 * so keeping it for later meshes and later runs, such as those of a fit, never changes a result.
 */
export function keptMoments(name: string, span: number, build: () => LagKernel): KernelMoments {
  const key = `${span} ${name}`;
  let size = 0;
  for (const own of kept.values()) size += KERNEL_SIZE + own.size;
  const known = kept.get(key);
  const moments = known && known.size < MOST_KEPT ? known : new KernelMoments(build(), span);
  kept.delete(key);
  for (const [other, own] of kept) {
    if (size <= MOST_KEPT) break;
    size -= KERNEL_SIZE + own.size;
    kept.delete(other);
  }
  kept.set(key, moments);
  return moments;
}

/** It keeps its blocks, so a refined mesh pays only for its new elements. */
export class KernelMoments {
  private readonly shape: KernelShape;
  private readonly blocks: KernelBlocks;
  private elementCount = 0;
  /** By length, and then by count. */
  private readonly elements = new Map<number, Element[]>();
  /** Where each block starts: by the pair of elements, and then by gap. An element with itself has the gap -1. */
  private readonly starts: Map<number, number>[][] = [];

  /** No mesh may be longer than `span`. */
  constructor(kernel: LagKernel, span: number) {
    this.shape = new KernelShape(kernel, span);
    this.blocks = new KernelBlocks(this.shape);
  }

  /** The numbers that it holds. */
  get size(): number {
    return this.blocks.size;
  }

  /**
   * Adds the matrix that takes the values of f at counts[e] Gauss points on each element e to those of the elementwise
   * L2 projection of an integral of k(|x - y|) f(y): `below` times that over y < x, and `above` times that over y > x.
   */
  addTo(target: Target, nodes: Float64Array, counts: readonly number[], below: number, above: number): void {
    const { entries, origin, rowStep } = target;
    const elements = counts.map((count, e) => this.elementOf(rounded(nodes[e + 1] - nodes[e]), count));
    for (let e = 0, first = 0; e < counts.length; first += counts[e++]) {
      for (let g = e, last = first + counts[e] - 1; g >= 0; last -= counts[g--]) {
        const gap = g === e ? -1 : rounded(nodes[e] - nodes[g + 1]);
        if (gap >= this.shape.reach) break;
        const isSwapped = elements[g].length > elements[e].length;
        const start = this.startOf(elements[isSwapped ? g : e], elements[isSwapped ? e : g], gap);
        const { values } = this.blocks;
        const stepOfE = isSwapped ? 1 : counts[g];
        const stepOfG = isSwapped ? counts[e] : 1;
        // Away from the gap, the points of e count up from `first` and those of g down from `last`.
        const fromG = below * (nodes[g + 1] - nodes[g]);
        for (let a = 0; a < counts[e] && below !== 0; a++) {
          const at = origin + (first + a) * rowStep + last;
          addWeighted(entries, at, -1, fromG, elements[g].weights, values, start + a * stepOfE, stepOfG);
        }
        const fromE = above * (nodes[e + 1] - nodes[e]);
        for (let b = 0; b < counts[g] && above !== 0; b++) {
          const at = origin + (last - b) * rowStep + first;
          addWeighted(entries, at, 1, fromE, elements[e].weights, values, start + b * stepOfG, stepOfE);
        }
      }
    }
  }

  private elementOf(length: number, count: number): Element {
    if (!this.elements.has(length)) this.elements.set(length, []);
    const known = this.elements.get(length)!;
    return (known[count] ??= { id: this.elementCount++, length, count, weights: gaussRule(count).weights });
  }

  private startOf(long: Element, short: Element, gap: number): number {
    const byGap = ((this.starts[long.id] ??= [])[short.id] ??= new Map());
    let start = byGap.get(gap);
    if (start === undefined) byGap.set(gap, (start = this.blocks.add(long, short, gap)));
    return start;
  }
}

/** entries[at + k way] += scale weights[k] values[from + k step] */
function addWeighted(
  entries: Float64Array,
  at: number,
  way: number,
  scale: number,
  weights: Float64Array,
  values: Float64Array,
  from: number,
  step: number,
): void {
  for (let k = 0; k < weights.length; k++, at += way, from += step) entries[at] += scale * weights[k] * values[from];
}
