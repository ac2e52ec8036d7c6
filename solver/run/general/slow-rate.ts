import { multiply, subtract } from '../../formula/arithmetic';
import { constant, variable } from '../../formula/expression';
import { Linearization, scaledCopy } from '../../nonlinear/linearization';
import { largestEntry, rowDot } from '../../numerics/dense';
import { project } from '../../space/general/system/projection';
import { RunFailure } from '../../text/findings';
import type { Level } from './level';

/** Rayleigh's quotient of a steady operator on a smooth bump, which is of the order of its lowest eigenvalues. */
export function slowRate({ system, setting }: Level): number {
  const { axes, general, inside } = setting.program.form.problem;
  const factors = axes.map(({ name, min, max }) => {
    const [above, below] = [subtract(variable(name), constant(min)), subtract(constant(max), variable(name))];
    return multiply(above, above, below, below, constant(16 / (max - min) ** 4));
  });
  const formulas = general.unknowns.map(({ equation }) => ({ ...equation, expression: multiply(...factors) }));
  const zero = system.withHeldValues(new Float64Array(system.size), 0);
  const bump = project(system.space, formulas, 0);
  for (const index of system.held.indices) bump[index] = 0;
  try {
    const linear = new Linearization(system, zero, setting.work.checkpoint);
    const quotientOf = (trial: Float64Array) => {
      const stiffness = rowDot(trial, linear.residualAt(trial, 0)) - rowDot(trial, linear.residual);
      return Math.abs(stiffness / rowDot(trial, linear.timesMass(trial)));
    };
    if (!inside) return quotientOf(bump) || 1;
    // The edges of `inside` cut the bump, and its quotient then grows with the mesh. One solve makes it smooth again.
    linear.setShift(0);
    const smooth = linear.precondition(linear.timesMass(bump));
    for (const index of system.held.indices) smooth[index] = 0;
    return quotientOf(scaledCopy(smooth, largestEntry([bump]) / largestEntry([smooth]))) || 1;
  } catch (error) {
    if (error instanceof RunFailure) return 1;
    throw error;
  }
}
