// The meshes and the steps that a run along one axis has gone through. A new mesh costs more than many steps, so a run
// of a similar problem saves most of its work by refining ahead as this one had to.
import { indices, sumOf } from '../../numerics/arrays';
import { ElementMesh } from '../../space/elements/element-mesh';
import type { Element } from '../../space/elements/mesh-rules';
import type { AxisMesh } from '../../space/general/axis';
import type { Loudness } from './quiet-ends';

/** A time in which the mesh was only refined, with the mesh that was needed in it. */
interface Epoch {
  readonly until: number;
  readonly elements: readonly Element[];
  /** The length of the shortest of them that refinement has made. */
  readonly finest: number;
}

export interface Course {
  readonly epochs: readonly Epoch[];
  /** The end of each step. */
  readonly steps: readonly number[];
  /** The start, the times at which the data jump, and the end. */
  readonly edges: readonly number[];
  readonly loudness: Loudness;
}

export interface Guide {
  readonly course: Course;
  /**
   * The run takes exactly these meshes and steps, and tests none of them. Its result is then a smooth function of the
   * parameters, as a difference quotient needs. Otherwise it still tests every step itself.
   */
  readonly isBinding: boolean;
}

/** Runs on the same meshes and steps differ only by what their iterations leave, which is this share of their error. */
export const BOUND_NOISE = 1e-2;
/** A shortcut with more than this share of the steps saves too little to be worth a try. */
const WORTHWHILE = 0.75;

/**
 * For a run that is not read before a given time. Under diffusion, what is finer or faster than the solution at that
 * time has died out by then, and need not be followed (Thomée, Galerkin Finite Element Methods for Parabolic Problems,
 * chapters 3 and 7). Other equations do not forget it, so the caller must compare the results.
 */
export function shortcutOf(course: Course, firstReading: number): Course | undefined {
  const { epochs, steps, edges } = course;
  const [step, epoch] = [
    steps.findIndex((t) => t >= firstReading),
    epochs.findIndex(({ until }) => until >= firstReading),
  ];
  if (step < 1 || epoch < 0) return undefined;
  const length = steps[step] - steps[step - 1];
  const ends = [...edges.filter((t) => t < steps[step - 1]), steps[step - 1]];
  const counts = ends.slice(1).map((end, k) => Math.max(1, Math.round((end - ends[k]) / length)));
  if (sumOf(counts) + steps.length - step > WORTHWHILE * steps.length) return undefined;
  const early = counts.flatMap((count, k) => indices(count).map((n) => ends[k + 1] - (count - 1 - n) * length));
  const { until, finest } = epochs[epoch];
  const elements = epochs.slice(0, epoch + 1).flatMap((own) =>
    own.elements.map(({ from, to, degree }) => {
      const margin = Math.max(0, Math.min(finest, own.elements.at(-1)!.to - own.elements[0].from) - (to - from)) / 2;
      return { from: from - margin, to: to + margin, degree };
    }),
  );
  return {
    ...course,
    epochs: [{ until, finest, elements }, ...epochs.slice(epoch + 1)],
    steps: [...early, ...steps.slice(step)],
  };
}

export class CourseKeeper {
  private readonly epochs: Epoch[] = [];
  /** The largest error of each element in this epoch, over what is allowed. */
  private peaks = new Map<Element, number>();
  private readonly guide?: Course;
  readonly isBound: boolean;

  constructor(
    private readonly first: readonly AxisMesh[],
    private readonly edges: readonly number[],
    guide?: Guide,
  ) {
    this.guide = onlyElements(first) && guide && movedTo(guide.course, edges);
    this.isBound = this.guide !== undefined && guide!.isBinding;
  }

  get boundSteps(): readonly number[] | undefined {
    return this.isBound ? this.guide!.steps : undefined;
  }

  /** A step across one of these would need the meshes of both epochs. */
  get turns(): number[] {
    return this.guide?.epochs.map(({ until }) => until) ?? [];
  }

  /** `excess` belongs to a step that was accepted. */
  observe(meshes: readonly AxisMesh[], [excess]: readonly Float64Array[]): void {
    const { peaks } = this;
    onlyElements(meshes)?.elements.forEach((own, k) => peaks.set(own, Math.max(peaks.get(own) ?? 0, excess[k])));
  }

  /** Before the mesh is coarsened, and at the end. What an earlier guide had is dropped unless it was needed. */
  closeEpoch(meshes: readonly AxisMesh[], until: number): void {
    const mesh = onlyElements(meshes);
    const needed = mesh?.withoutIdle(mesh.elements.map((own) => this.peaks.get(own) ?? Infinity));
    if (needed) {
      const finest = needed.reduce(
        (least, { from, to, parent }) => (parent ? Math.min(least, to - from) : least),
        Infinity,
      );
      this.epochs.push({ until, finest, elements: needed.map(({ from, to, degree }) => ({ from, to, degree })) });
    }
    this.peaks = new Map();
  }

  /** Undefined unless the run had elements along one axis, and time. */
  courseWith(steps: readonly number[], loudness: Loudness): Course | undefined {
    return this.epochs.length > 0 ? { epochs: this.epochs, steps, edges: this.edges, loudness } : undefined;
  }

  /** Whether an epoch of the guide has ended in this step. */
  turnsIn(from: number, to: number): boolean {
    return this.guide?.epochs.some(({ until }) => from < until && until <= to) ?? false;
  }

  /** The meshes with all that the guide needed next after t. Undefined if they have that already. */
  ahead(meshes: readonly AxisMesh[], t: number): readonly AxisMesh[] | undefined {
    const epoch = this.guide?.epochs.find(({ until }) => until > t);
    const mesh = epoch && onlyElements(this.isBound ? this.first : meshes)?.asFineAs(epoch.elements);
    return mesh ? [mesh] : this.isBound && meshes !== this.first ? this.first : undefined;
  }
}

function onlyElements([mesh, other]: readonly AxisMesh[]): ElementMesh | undefined {
  return mesh instanceof ElementMesh && !other ? mesh : undefined;
}

/** Where a parameter moves a jump in time, the steps around it move with it. */
function movedTo(course: Course, edges: readonly number[]): Course {
  const old = course.edges;
  if (old.length !== edges.length) return course;
  const moved = (t: number) => {
    const k = old.findLastIndex((edge) => edge <= t);
    const stretch = k + 1 < old.length ? (edges[k + 1] - edges[k]) / (old[k + 1] - old[k]) : 1;
    return edges[k] + stretch * (t - old[k]);
  };
  return {
    ...course,
    epochs: course.epochs.map((epoch) => ({ ...epoch, until: moved(epoch.until) })),
    steps: course.steps.map(moved),
    edges,
  };
}
