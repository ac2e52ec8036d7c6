// The values of a function on the ball at any points. Each harmonic's polynomial is tabulated in phi = asin(r), where
// it is a smooth wave, and interpolated from there. The nodes of a lattice share their radii, so that is done by ring.
import { indices } from '../../../numerics/arrays';
import { addToRow, rowDot } from '../../../numerics/dense';
import { lagrangeWeights } from '../../../numerics/lagrange';
import type { Frame } from '../frame';
import type { Place } from '../region';
import type { BallBasis } from './ball-basis';

/** With four times as many entries as there are radii, this many of them give even the last function to six digits. */
const [REFINEMENT, STENCIL] = [4, 8];
/** A point that rounding puts this far beyond the rim is on it. */
const ON_RIM = 1e-9;
/** Radii that differ by less than this differ only by rounding. */
const SAME_RADIUS = 1e-14;

export interface Ring {
  readonly radius: number;
  readonly points: number[];
  /** Three numbers for each point. */
  readonly directions: number[];
}

/** `count` is the number of all points, also those off the ball. */
export function ballReader(
  basis: BallBasis,
  at: readonly Ring[],
  count: number,
): (coefficients: Float64Array) => Float64Array {
  const { harmonics, radial, radii, size } = basis.points;
  const [modes, step] = [harmonics.count, Math.PI / 2 / (REFINEMENT * radii.length)];
  const [wave, direction, stencil] = [new Float64Array(modes), [1, 0, 0], indices(STENCIL)];
  // Only the entries that some ring reads are made.
  const entries = new Map<number, { readonly polynomials: Float64Array[]; readonly profile: Float64Array }>();
  const profileAt = (entry: number) => {
    if (!entries.has(entry)) {
      const polynomials = basis.polynomials.map((own) => own.at(Math.sin((entry - STENCIL / 2 + 1) * step)));
      entries.set(entry, { polynomials, profile: new Float64Array(modes) });
    }
    return entries.get(entry)!.profile;
  };
  const rings = at.map(({ radius, points, directions }) => {
    const position = Math.asin(Math.min(1, radius)) / step;
    const first = Math.floor(position);
    // So near the rim the weight is all rounding, which a small power would magnify.
    const weight = basis.weightAt(radius > 1 - SAME_RADIUS ? 1 : radius);
    const waves = new Float64Array(points.length * modes);
    for (let k = 0; k < points.length; k++) {
      for (let axis = 0; axis < 3; axis++) direction[axis] = directions[3 * k + axis];
      waves.set(harmonics.at(direction, wave), k * modes);
    }
    const shares = lagrangeWeights(stencil, position - first + STENCIL / 2 - 1);
    return { points, waves, weight, shares, profiles: stencil.map((j) => profileAt(first + j)) };
  });

  return (coefficients) => {
    const parts = indices(modes).map((mode) => coefficients.subarray(mode * radial, (mode + 1) * radial));
    for (const { polynomials, profile } of entries.values()) {
      for (let l = 0, mode = 0; mode < modes; l++)
        for (; mode < harmonics.firstOf(l + 1); mode++) profile[mode] = rowDot(polynomials[l], parts[mode]);
    }
    const [values, onRing] = [new Float64Array(count).fill(coefficients[size - 1]), new Float64Array(modes)];
    for (const { points, waves, weight, shares, profiles } of rings) {
      onRing.fill(0);
      for (let j = 0; j < STENCIL; j++) addToRow(onRing, weight * shares[j], profiles[j]);
      addOnRing(values, points, waves, onRing);
    }
    return values;
  };
}

function addOnRing(values: Float64Array, points: readonly number[], waves: Float64Array, factors: Float64Array): void {
  for (let k = 0, wave = 0; k < points.length; k++) {
    let sum = 0;
    for (let mode = 0; mode < factors.length; mode++) sum += waves[wave++] * factors[mode];
    values[points[k]] += sum;
  }
}

/** Of the points in the ball. */
export function ringsOf(places: readonly Place[], frame: Frame): Ring[] {
  const rings = new Map<number, Ring>();
  places.forEach((place, index) => {
    const point = frame.pointOf(place);
    const radius = Math.sqrt(point[0] ** 2 + point[1] ** 2 + (point[2] ?? 0) ** 2);
    if (!(radius < 1 + ON_RIM)) return;
    const key = Math.round(radius / SAME_RADIUS);
    const ring = rings.get(key) ?? rings.set(key, { radius, points: [], directions: [] }).get(key)!;
    ring.points.push(index);
    if (radius > 0) ring.directions.push(point[0] / radius, point[1] / radius, (point[2] ?? 0) / radius);
    else ring.directions.push(1, 0, 0);
  });
  return [...rings.values()];
}
