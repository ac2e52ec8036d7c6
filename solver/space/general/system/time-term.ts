// A node in time of a weak form, as the integrator sees it.
import type { Expression } from '../../../formula/expression';
import { Sampler } from '../../../formula/sampler';
import type { TimeTerm } from '../../../nonlinear/implicit-system';
import type { WeakNode } from '../weak-form/weak-form';
import { project } from './projection';
import type { TensorSpace } from './tensor-space';

export type TimeNode = Extract<WeakNode, { kind: 'time' }>;

interface Owner {
  readonly space: TensorSpace;
  evaluate(expressions: readonly Expression[], state: Float64Array, t: number): Float64Array[];
  initialState(t: number): Float64Array;
}

/** The share of the time interval over which the initial rate of a nonlinear operand is a difference quotient. */
const RATE_STEP = 1e-5;

export function hasMemory({ parts }: TimeNode): boolean {
  return !parts.every(
    ({ operation }) =>
      operation.kind === 'caputo' && operation.order.kind === 'constant' && Number.isInteger(operation.order.value),
  );
}

/** A term of order g acts like rate^g; one without a constant order is taken as a first derivative. */
export function symbolAtRate({ parts }: TimeTerm, rate: number): number {
  return parts.reduce((sum, { coefficient, operation }) => {
    const order =
      'order' in operation ? operation.order : operation.kind === 'memory' ? operation.derivatives - 1 : undefined;
    const power = typeof order === 'object' ? (order.kind === 'constant' ? order.value : 1) : order;
    return power === undefined ? sum : sum + coefficient * rate ** power;
  }, 0);
}

/** `isField` says that the operand is the value or a slope of a field, and so linear in the state. */
export function timeTermOf(system: Owner, { parts, operand }: TimeNode, isField: boolean): TimeTerm {
  const { space } = system;
  const { time, general } = space.form.problem;
  const samplers = new Map<Expression, Sampler>();
  const operandAt = (state: Float64Array, t: number) => system.evaluate([operand], state, t)[0].slice();
  return {
    parts,
    size: space.count,
    sample(expression, t) {
      if (!samplers.has(expression)) samplers.set(expression, new Sampler([expression], space.lattice));
      const values = new Float64Array(space.count);
      samplers.get(expression)!.run(t, [], [values]);
      return values;
    },
    initialRate() {
      const { min, max } = time!;
      const rate = project(
        space,
        general.unknowns.map(({ initialRate }) => initialRate),
        min,
      );
      if (isField) return operandAt(rate, min);
      const [start, step] = [system.initialState(min), RATE_STEP * (max - min)];
      const [now, soon, later] = [0, step, 2 * step].map((lag) =>
        operandAt(
          start.map((value, k) => value + lag * rate[k]),
          min + lag,
        ),
      );
      return now.map((value, k) => (4 * soon[k] - 3 * value - later[k]) / (2 * step));
    },
    history: (t) => operandAt(system.initialState(t), t),
  };
}
