// Vector arithmetic. The vector that changes comes first.
import { runShared } from './threads';
import type { Vector } from './workspace';

/** Per entry, roughly. */
const NANOSECONDS = 0.4;

/** y = scale * x + keep * y */
export function combine(y: Vector, scale: number, x: Vector, keep: number): void {
  runShared('combine', y.length, NANOSECONDS * y.length, [scale, x.byteOffset, keep, y.byteOffset]);
}

/** y += scale * x */
export function addScaled(y: Vector, scale: number, x: Vector): void {
  combine(y, scale, x, 1);
}

/** y = scale * x */
export function copy(y: Vector, x: Vector, scale = 1): void {
  combine(y, scale, x, 0);
}

/** y = scale * weights * x + keep * y, entry by entry */
export function multiplyAdd(y: Vector, scale: number, weights: Vector, x: Vector, keep: number): void {
  runShared('multiplyAdd', y.length, NANOSECONDS * y.length, [
    scale,
    weights.byteOffset,
    x.byteOffset,
    keep,
    y.byteOffset,
  ]);
}

export function dot(x: Vector, y: Vector): number {
  return runShared('dot', x.length, NANOSECONDS * x.length, [x.byteOffset, y.byteOffset]);
}

export function norm(x: Vector): number {
  return Math.sqrt(dot(x, x));
}
