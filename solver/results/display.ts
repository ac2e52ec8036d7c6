// Frames as the dashboard gets them: thinned, and in single precision.
import type { Geometry } from './frames';

export interface DisplayValues {
  readonly re: Float32Array;
  readonly im?: Float32Array;
}

export interface DisplayField extends DisplayValues {
  readonly name: string;
  readonly exact?: DisplayValues;
  /** Computed minus exact (its modulus, if complex), taken before the rounding to single precision. */
  readonly error?: Float32Array;
}

export interface DisplayFrame {
  readonly time: number;
  readonly fields: readonly DisplayField[];
}

/** The frames of one run, or the next few of them. */
export interface Playback {
  readonly geometry: Geometry;
  /** The nodes per axis before thinning, when there was any. */
  readonly thinnedFrom?: readonly number[];
  readonly frames: readonly DisplayFrame[];
}

/** Amplitudes from wavenumber 0 to the highest that the grid holds, relative to the largest. */
export interface FourierSpectrum {
  readonly field: string;
  readonly axis: string;
  readonly amplitudes: readonly number[];
}
