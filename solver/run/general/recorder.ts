// Everything that is read from one run: frames, probes, quantities, errors, and what two levels are compared on.
import { indices } from '../../numerics/arrays';
import { rowDot } from '../../numerics/dense';
import type { Problem } from '../../problem/problem';
import type { Norms } from '../../results/common';
import type { FieldValues } from '../../results/frames';
import type { RunReport } from '../../results/reports';
import type { WeakSystem } from '../../space/general/system/weak-system';
import { outputTimes } from '../../time/time-mesh';
import { differenceNorms, summarize } from '../point-sums';
import type { Observer } from '../study';
import type { Display } from './display';

/** A value that somebody wants besides the probes, such as a fit. */
export interface Reading {
  /** Empty for a quantity. */
  readonly point: readonly number[];
  readonly t: number;
  /** A field or a quantity. */
  readonly field: string;
}

/** The solution at one of the last times. */
export interface Sample {
  /** By unknown. */
  readonly onNodes: readonly Float64Array[];
  /** By probe and unknown. */
  readonly atProbes: readonly (readonly number[])[];
}

/** Shares of the interval. A gap between two runs can vanish by chance at one time, but not at most of these. */
const LAST_TIMES = [0.92, 0.94, 0.96, 0.98];
/** Probes are read this often in each step, so that their curves are smooth, unless the steps are many already. */
const [READINGS_PER_STEP, MANY_READINGS] = [4, 4000];

export class Recorder {
  /** The final time comes last. */
  readonly samples: Sample[] = [];
  readonly readings: number[] = [];
  /** A run with wanted readings records nothing else. */
  readonly isOnlyRead: boolean;
  private readonly frames: readonly number[];
  private readonly lastTimes: readonly number[];
  private readonly times: number[] = [];
  private readonly probeSeries: number[][][];
  /** Without axes, the values of all unknowns at each of those times. */
  private readonly states: number[][] = [];
  private readonly quantities: Map<string, number[]>;
  private readonly geometry;
  private error?: Norms & { overTime: Norms };
  private sentAt?: number;

  /** `wanted` is in order of time. */
  constructor(
    private readonly problem: Problem,
    private readonly display: Display,
    private readonly send: Observer['frame'],
    private readonly wanted: readonly Reading[],
  ) {
    const { time, fields, general } = problem;
    this.isOnlyRead = wanted.length > 0;
    this.frames = this.isOnlyRead ? [] : time ? outputTimes(problem) : [0];
    this.lastTimes =
      time && !this.isOnlyRead ? LAST_TIMES.map((share) => time.min + share * (time.max - time.min)) : [];
    this.probeSeries = this.probes.map(() => fields.map(() => []));
    this.quantities = new Map([...general.quantities.keys()].map((name) => [name, []]));
    // A new object tells the receiver that the frames start again.
    this.geometry = { ...display.geometry };
  }

  /** Without axes the solution itself is the one probe. */
  get probes(): readonly (readonly number[])[] {
    return this.problem.axes.length === 0 ? ONLY_PLACE : this.problem.output.probes;
  }

  /** Reads the times after `from`, up to and with `to`. The start is a step from minus infinity. */
  step(system: WeakSystem, from: number, to: number, stateAt: (t: number) => Float64Array): void {
    const isDue = (t: number) => from < t && t <= to;
    const hasSeries = !this.isOnlyRead && this.probes.length + this.quantities.size > 0;
    const count = !hasSeries ? 0 : from === -Infinity || this.times.length > MANY_READINGS ? 1 : READINGS_PER_STEP;
    const series = indices(count).map((k) => (k === count - 1 ? to : from + ((to - from) * (k + 1)) / count));
    const frames = this.frames.filter(isDue);
    const due = this.wanted.slice(this.readings.length).filter(({ t }) => t <= to);
    const others = [...this.lastTimes.filter(isDue), ...due.map(({ t }) => t)];
    for (const t of [...new Set([...series, ...frames, ...others])].sort((a, b) => a - b)) {
      const state = stateAt(t);
      if (hasSeries && (series.includes(t) || frames.includes(t))) this.series(system, state, t);
      if (frames.includes(t)) this.frame(system, state, t);
      if (this.lastTimes.includes(t)) this.sample(system, state);
      for (const { point, field } of due.filter((reading) => reading.t === t))
        this.readings.push(
          this.quantities.has(field)
            ? this.quantitiesAt(system, state, t).get(field)!
            : this.valueOf(field, this.display.atPlaces(system.space, state, [point])[0]),
        );
    }
  }

  frame(system: WeakSystem, state: Float64Array, t: number, imaginary?: Float64Array): void {
    const { display, problem } = this;
    const hasExact = problem.general.unknowns.some(({ exact }) => exact);
    if (!this.send && !hasExact) return;
    const values = display.onNodes(system.space, state);
    const exact = hasExact ? display.exactAt(t) : [];
    if (hasExact) this.compare(values, exact);
    const others = imaginary && display.onNodes(system.space, imaginary);
    const fieldsOf = (arrays: readonly (Float64Array | undefined)[]): FieldValues[] =>
      problem.fields.flatMap(({ name, components }) => {
        const [re, im = others?.[components[0]]] = components.map((unknown) => arrays[unknown]?.slice());
        return !re ? [] : [im ? { name, re, im } : { name, re }];
      });
    this.sentAt = t;
    this.send?.({ time: t, fields: fieldsOf(values), exact: fieldsOf(exact) }, this.geometry);
  }

  /** `state` is the last that was reached, also when the run failed after it. */
  finish(system: WeakSystem, state: Float64Array, t: number, sendsFrame = true) {
    const { problem, display } = this;
    const isLastFrame = this.sentAt === t || (problem.output.times !== undefined && t === problem.time?.max);
    if (!isLastFrame && sendsFrame) this.frame(system, state, t);
    const { onNodes } = this.sample(system, state);
    if (this.sentAt !== t && problem.general.unknowns.some(({ exact }) => exact))
      this.compare(onNodes, display.exactAt(t));
    const { space } = system;
    const volumes = space.volumes();
    const inside = space.form.problem.inside && space.sample(space.form.problem.inside.expression, t);
    inside?.forEach((isInside, k) => (volumes[k] *= isInside ? 1 : 0));
    const fields = problem.fields.map(({ name, components }) => {
      const modulusOf = ([re, im]: Float64Array[]) => (im ? re.map((value, k) => Math.hypot(value, im[k])) : re);
      const values = modulusOf(components.map((unknown) => onNodes[unknown]));
      const integral = rowDot(volumes, modulusOf(components.map((unknown) => system.valuesOf(state, unknown).slice())));
      return [name, { ...summarize(display.points, (node) => values[node]), integral }] as const;
    });
    const probes = this.probes.map((point, k) => ({
      ...Object.fromEntries(problem.fields.map(({ name }, field) => [name, this.probeSeries[k][field]])),
      ...this.complexParts(),
      at: Object.fromEntries(problem.axes.map(({ name }, axis) => [name, point[axis]])),
      t: this.times,
    }));
    return {
      time: t,
      fields: Object.fromEntries(fields),
      probes,
      ...(this.error && { error: this.error }),
      ...(this.quantities.size > 0 && { quantities: { t: this.times, ...Object.fromEntries(this.quantities) } }),
    } satisfies Partial<RunReport>;
  }

  series(system: WeakSystem, state: Float64Array, t: number): void {
    this.times.push(t);
    this.display.atPlaces(system.space, state, this.probes).forEach((values, probe) => {
      if (this.problem.axes.length === 0) this.states.push(values);
      this.problem.fields.forEach(({ name }, field) => this.probeSeries[probe][field].push(this.valueOf(name, values)));
    });
    if (this.quantities.size === 0) return;
    for (const [name, value] of this.quantitiesAt(system, state, t)) this.quantities.get(name)!.push(value);
  }

  private complexParts(): Record<string, number[]> {
    const fields = this.states.length > 0 ? this.problem.fields.filter(({ components }) => components.length > 1) : [];
    return Object.fromEntries(
      fields.flatMap(({ name, components }) =>
        components.map((unknown, k) => [`${['Re', 'Im'][k]} ${name}`, this.states.map((values) => values[unknown])]),
      ),
    );
  }

  private quantitiesAt(system: WeakSystem, state: Float64Array, t: number): Map<string, number> {
    const { quantities } = system.program.form;
    // A quantity is the same at every point, and those at the ends may have been cleared.
    const values = system.evaluate([...quantities.values()], state, t).map((own) => own[own.length >> 1]);
    return new Map([...quantities.keys()].map((name, k) => [name, values[k]]));
  }

  private valueOf(field: string, unknowns: readonly number[]): number {
    const parts = this.problem.fields
      .find(({ name }) => name === field)!
      .components.map((unknown) => unknowns[unknown]);
    return parts.length === 1 ? parts[0] : Math.hypot(...parts);
  }

  private sample({ space }: WeakSystem, state: Float64Array): Sample {
    const sample = {
      onNodes: this.display.onNodes(space, state),
      atProbes: this.display.atPlaces(space, state, this.probes),
    };
    this.samples.push(sample);
    return sample;
  }

  private compare(values: readonly Float64Array[], exact: readonly (Float64Array | undefined)[]): void {
    const known = this.problem.fields.filter(({ components }) => exact[components[0]]);
    const pairs = known.map(({ components }) =>
      components.map((unknown) => ({ computed: values[unknown], reference: exact[unknown]! })),
    );
    const norms = differenceNorms(this.display.points, pairs);
    if (!Number.isFinite(norms.linf)) return;
    const before = this.error?.overTime ?? norms;
    this.error = { ...norms, overTime: { linf: Math.max(before.linf, norms.linf), l2: Math.max(before.l2, norms.l2) } };
  }
}

const ONLY_PLACE = [[]];
