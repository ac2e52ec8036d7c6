// The heat equation's flow on the whole line, for values that are zero beyond the ends of an axis.
import { Skyline } from '../../linear/skyline/skyline';
import type { ElementPoints } from './element-points';
import { convolutionMatrix } from './flux-kernels';
import { keptMoments } from './kernel-moments';
import type { LagKernel } from './lag-kernel';

function heatKernel(time: number): LagKernel {
  const width = 2 * Math.sqrt(time);
  const peak = 1 / (Math.sqrt(Math.PI) * width);
  const value = (r: number) => peak * Math.exp((-r * r) / (4 * time));
  return { value, integralTo: (r) => peak * r, smoothLength: width, isBounded: true };
}

/** The values less what the flow makes of them in this time: the symbol 1 - exp(-time k^2). */
export function heatLoss(layout: ElementPoints, time: number): Skyline {
  const { count, span } = layout;
  const side = { moments: keptMoments(`heat ${time}`, span, () => heatKernel(time)), factor: -1 };
  return convolutionMatrix(layout, new Float64Array(count * count), side, side).plus(1, Skyline.identity(count));
}
