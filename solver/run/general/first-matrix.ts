// The spectrum of the matrix with which a run in general form starts, and of that matrix after the run's own solver.
import { withWorkspace } from '../../kernels/workspace';
import { spectrumOfMap } from '../../linear/eigenvalues';
import { Layout } from '../../linear/layout';
import { Linearization } from '../../nonlinear/linearization';
import { wholeBox } from '../../numerics/box';
import type { AdaptivePlan } from '../../plan/adaptive-plan';
import type { SpectrumReport } from '../../results/reports';
import { project } from '../../space/general/system/projection';
import { symbolAtRate } from '../../space/general/system/time-term';
import type { Observer, Outcome } from '../study';
import { Levels } from './levels';

/** Few enough for a small mesh, whose whole spectrum can be found. */
const DIGITS = [3, 3, 2, 1.5];
/** Adaptive steps have no one length, so the step is this share of the interval unless the file fixes it. */
const USUAL_STEPS = 50;

export function firstSpectra(plan: AdaptivePlan, observer: Observer): Outcome<SpectrumReport>['report'] {
  const { time, axes, grid } = plan.problem;
  const { system } = new Levels(plan, observer).open(DIGITS[axes.length]);
  const checkpoint = () => observer.checkpoint?.();
  try {
    const { unknowns } = system.program.form.problem.general;
    const start = time?.min ?? 0;
    const state = project(
      system.space,
      unknowns.map(({ initial, guess }) => initial ?? guess),
      start,
    );
    const linear = new Linearization(system, system.withHeldValues(state, start), checkpoint, start);
    const rate = time ? (grid.steps ?? USUAL_STEPS) / (time.max - time.min) : 0;
    linear.setShift(system.terms.map((term) => symbolAtRate(term, rate)));
    return withWorkspace((workspace) => {
      const mask = workspace.vector(system.size).fill(1);
      for (const index of system.held.indices) mask[index] = 0;
      const layout = new Layout(workspace, [system.size], [wholeBox([system.size])], mask);
      const matrix = (y: Float64Array, x: Float64Array) => y.set(linear.times(x));
      const solver = (y: Float64Array, x: Float64Array) => y.set(linear.precondition(x));
      return {
        ...plan.report,
        grid: { ...plan.report.grid, unknowns: system.size - system.held.indices.length },
        system: spectrumOfMap({ layout, matrix, roughInverse: solver, checkpoint }, workspace),
        preconditioned: spectrumOfMap({ layout, matrix, preconditioner: solver, checkpoint }, workspace),
        preconditioner: 'separable',
      };
    });
  } finally {
    system.release();
  }
}
