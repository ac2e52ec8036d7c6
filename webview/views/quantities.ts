// The real numbers to draw of a field, and the range to draw them in.
import type { DisplayField, DisplayValues, Playback } from '../../solver/results/display';
import type { HeatMapSpec } from '../plots/heat-map';

export const PARTS = ['modulus', 'real part', 'imaginary part', 'phase'] as const;
export const SOURCES = ['computed', 'exact', 'error'] as const;

export interface Quantity {
  readonly field: string;
  readonly part: (typeof PARTS)[number] | 'value';
  readonly source: (typeof SOURCES)[number];
}

const LOG_DECADES = 10;

export function nameOf({ field, part, source }: Quantity): string {
  if (source === 'error') return `error of ${field}`;
  const name = {
    value: field,
    modulus: `|${field}|`,
    'real part': `Re ${field}`,
    'imaginary part': `Im ${field}`,
    phase: `arg ${field}`,
  }[part];
  return source === 'exact' ? `exact ${name}` : name;
}

function partOf({ re, im }: DisplayValues, part: Quantity['part']): Float32Array {
  if (!im || part === 'real part') return re;
  return part === 'imaginary part'
    ? im
    : re.map((value, k) => (part === 'phase' ? Math.atan2(im[k], value) : Math.sqrt(value * value + im[k] * im[k])));
}

/** NaN off the domain; undefined if the run has no such quantity. */
export function valuesOf(
  { frames, geometry }: Playback,
  frame: number,
  { field, part, source }: Quantity,
): Float32Array | undefined {
  const own: DisplayField | undefined = frames[frame].fields.find(({ name }) => name === field);
  const chosen = source === 'exact' ? own?.exact : own;
  const values = source === 'error' ? own?.error : chosen && partOf(chosen, part);
  const mask = geometry.kind === 'grid' ? geometry.mask : undefined;
  return mask ? values?.map((value, k) => (mask[k] ? value : NaN)) : values;
}

export interface Extent {
  readonly min: number;
  readonly max: number;
}

const extents = new WeakMap<object, Map<string, Extent>>();

/** Over the given frames. Each frame is scanned once, however often it is asked for. */
export function extentOf(playback: Playback, frames: readonly number[], quantity: Quantity): Extent {
  const each = frames.map((frame) => {
    const known = extents.get(playback.frames[frame]) ?? new Map<string, Extent>();
    extents.set(playback.frames[frame], known);
    if (!known.has(nameOf(quantity))) {
      let [min, max] = [Infinity, -Infinity];
      for (const value of valuesOf(playback, frame, quantity) ?? []) {
        if (value < min && value > -Infinity) min = value;
        if (value > max && value < Infinity) max = value;
      }
      known.set(nameOf(quantity), { min, max });
    }
    return known.get(nameOf(quantity))!;
  });
  return { min: Math.min(...each.map(({ min }) => min)), max: Math.max(...each.map(({ max }) => max)) };
}

/** A field with both signs gets colours that are neutral at zero. */
export function coloursFor({ min, max }: Extent, { part, source }: Quantity, isLog: boolean): HeatMapSpec['colours'] {
  if (part === 'phase' && source !== 'error') return { map: 'cyclic', min: -Math.PI, max: Math.PI, isLog: false };
  const size = Math.max(-min, max) || 1;
  if (isLog) return { map: 'sequential', min: size / 10 ** LOG_DECADES, max: size, isLog };
  if (Math.min(-min, max) > 0.4 * size) return { map: 'diverging', min: -size, max: size, isLog };
  return max > min
    ? { map: 'sequential', min, max, isLog }
    : { map: 'sequential', min: min - size / 2, max: max + size / 2, isLog };
}
