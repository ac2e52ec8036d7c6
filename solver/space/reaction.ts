import { isZero } from '../formula/expression';
import { evaluate } from '../formula/transform';
import { slice, type Vector } from '../kernels/workspace';
import { Operator } from '../linear/operator';
import { indices } from '../numerics/arrays';
import type { Formula, Problem } from '../problem/problem';
import { dependsOnFields, hasLinearReaction, jacobianOf, variesInSpace } from '../problem/properties';
import type { Discretization } from './discretization';
import type { FormulaSampler } from './formula-sampler';

/** F(u, x, t) of every component, with its Jacobian, on any discretization. */
export class Reaction {
  readonly isZero: boolean;
  readonly isLinear: boolean;
  private readonly inputs: string[];
  private readonly sampler: FormulaSampler;
  private values?: Vector;
  private linearize?: (inputs: readonly Vector[], t: number) => Operator;

  /** `extraInputs` are point values that the formulas use by name beside the components, such as an earlier level. */
  constructor(
    private readonly problem: Problem,
    private readonly space: Discretization,
    private readonly formulas: Formula[] = problem.components.map(({ reaction }) => reaction),
    private readonly extraInputs: ReadonlyMap<string, Vector> = new Map(),
  ) {
    this.isZero = formulas.every(({ expression }) => isZero(expression));
    this.isLinear = hasLinearReaction(problem, formulas);
    this.inputs = [...problem.components.map(({ name }) => name), ...extraInputs.keys()];
    this.sampler = space.sampler(formulas, indices(formulas.length), { inputs: this.inputs });
  }

  /** The point values of F, overwritten by the next call. Throws a RunFailure where one is not finite. */
  sample(state: Vector, t: number): Vector {
    const { count } = this.space.points;
    const values = (this.values ??= this.space.layout.workspace.vector(count * this.formulas.length));
    this.sampler.run(
      this.formulas.map((_, k) => slice(values, k * count, count)),
      t,
      this.inputsAt(state),
    );
    return values;
  }

  /** out += scale * load(F(state, t)) */
  addLoad(out: Vector, state: Vector, t: number, scale: number): void {
    if (!this.isZero && scale !== 0) this.space.addLoad(out, scale, this.sample(state, t));
  }

  /** The derivative of load(F) by the state. One that does not vary is the same object; otherwise each call overwrites the last. */
  jacobian(state: Vector, t: number): Operator {
    return (this.linearize ??= this.compileJacobian())(this.inputsAt(state), t);
  }

  private inputsAt(state: Vector): Vector[] {
    return [...this.space.pointValues(state), ...this.extraInputs.values()];
  }

  private compileJacobian(): (inputs: readonly Vector[], t: number) => Operator {
    const { problem, space } = this;
    const entries = jacobianOf(problem, this.formulas);
    const usesExtra = ({ expression }: Formula) =>
      [...this.extraInputs.keys()].some((name) => expression.variables.has(name));
    const changes = (entry: Formula) => dependsOnFields(problem, entry.expression) || usesExtra(entry);
    const varying = entries.filter((entry) => changes(entry) || variesInSpace(problem, entry.expression));
    const weights = varying.map(() => space.layout.workspace.vector(space.points.count));
    const sampler = space.sampler(
      varying,
      varying.map(({ row }) => row),
      { inputs: this.inputs },
    );
    const isFixed = !entries.some((entry) => changes(entry) || entry.expression.variables.has('t'));
    let operator: Operator | undefined;
    return (inputs, t) => {
      if (operator && isFixed) return operator;
      // sqrt(u) has no slope at 0. Newton's method needs only an approximate Jacobian, so take none there.
      if (!sampler.tryRun(weights, t, inputs)) {
        for (const values of weights) values.forEach((value, k) => (values[k] = Number.isFinite(value) ? value : 0));
      }
      const terms = entries.map((entry) => {
        const own = weights[varying.indexOf(entry)];
        return space.loadTerm(entry.row, entry.column, own ? 1 : evaluate(entry.expression, new Map([['t', t]])), own);
      });
      return (operator = new Operator(space.layout, terms));
    };
  }
}
