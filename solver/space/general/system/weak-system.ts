// A weak form on one mesh, as the system that the integrator and the steady solver see.
import { switchesOnFields } from '../../../analysis/roughness';
import { type Expression, ZERO } from '../../../formula/expression';
import { addScaled, cleared, combine } from '../../../kernels/vectors';
import type { Vector } from '../../../kernels/workspace';
import type { ImplicitSystem, ShiftedSolver, TimeSymbol, TimeTerm } from '../../../nonlinear/implicit-system';
import { type Extremes, extremesOf } from '../../../numerics/arrays';
import { BallAxis } from '../../curved/ball/ball-axis';
import { BallJacobian } from '../../curved/ball/ball-jacobian';
import type { AxisMesh } from '../axis';
import { Evaluator, Frame } from './evaluator';
import { HeldValues } from './held-values';
import { Jacobian } from './jacobian';
import { isKnown } from './paths';
import type { Program } from './program';
import { project } from './projection';
import type { Scales } from './scales';
import { TensorSpace } from './tensor-space';
import { hasMemory, type TimeNode, timeTermOf } from './time-term';
import type { Work } from './work';

interface Stage {
  readonly frame: Frame;
  /** Of each operand. */
  readonly changes: readonly Vector[];
  /** By how much the increment misses each held value. */
  readonly misses: Float64Array;
  termValues: readonly Float64Array[];
}

/** The integrator's own work on a stage, in nanoseconds: for each coefficient, and for each point of a term with memory. */
const [STAGE_COST, COEFFICIENT_COST, MEMORY_COST] = [3000, 25, 60];
/** Within a smeared shock the profile is not the solution anyway, so its steps may err this many times more. */
const SMEARED = 100;
/**
 * A nonlinear equation can run away from a wrong value, however small the element that holds it. This is the error that
 * a field may have at any point at all, relative to its scale: in a reaction, and in a diffusivity, which is far stiffer.
 */
const WORST_ERROR = { reaction: 1e-2, diffusivity: 1e-4 };

/** Of building the matrices of an axis, in nanoseconds: for each point, and for each pair where they are dense. */
const [BASIS_COST, DENSE_BASIS_COST] = [12_000, 100];

export class WeakSystem implements ImplicitSystem {
  readonly space: TensorSpace;
  readonly size: number;
  readonly terms: readonly TimeTerm[];
  readonly isLinear: boolean;
  readonly hasFixedJacobian: boolean;
  readonly hasSwitches: boolean;
  readonly hasMemory: boolean;
  readonly evaluator: Evaluator;
  readonly held: HeldValues;
  /** How much an error counts at each point. */
  readonly importance: Float64Array;
  private readonly jacobian: Jacobian | BallJacobian;
  private readonly timeNodes: readonly TimeNode[];
  private readonly base: {
    readonly frame: Frame;
    readonly state: Vector;
    operands: Float64Array[];
    readonly spare: Vector[];
  };
  private readonly stages: Stage[] = [];
  private readonly view = new Frame();
  private readonly vector: Vector;
  /** How much a point's value counts for the range of its field, where that may be infinite at a wall. */
  private readonly visibility: (Float64Array | undefined)[];
  private readonly stageCost: number;
  private readonly usualWeights: Float64Array;
  /** Of each point in `measure`: the usual ones, and less where the mesh's own error is larger than allowed. */
  private weights: Float64Array;
  private residualCost = 1;

  constructor(
    readonly program: Program,
    meshes: readonly AxisMesh[],
    readonly scales: Scales,
    work: Work,
    tolerance: number,
  ) {
    const space = (this.space = new TensorSpace(program.form, meshes, work));
    this.size = space.size * space.bases.length;
    ({ isLinear: this.isLinear, hasFixedJacobian: this.hasFixedJacobian } = program);
    // With space, each point switches at a time of its own, and no step could end on them all.
    this.hasSwitches = meshes.length === 0 && switchesOnFields(program.form.problem);
    this.evaluator = new Evaluator(program, space);
    this.held = new HeldValues(space);
    this.jacobian =
      space.axes[0] instanceof BallAxis
        ? new BallJacobian(program, space, this.evaluator)
        : new Jacobian(program, space, this.evaluator, this.held);
    this.importance = space.outerProduct(space.axes.map(({ importance }) => importance));
    const isStiff = program.form.unknowns.some(({ axes }) =>
      axes.some(({ damping }) => !isKnown(program.form, damping)),
    );
    const least = this.isLinear ? 0 : Math.min(1, tolerance / WORST_ERROR[isStiff ? 'diffusivity' : 'reaction']);
    this.weights = this.usualWeights = this.importance.map((own) => Math.max(own, least));
    this.visibility = program.form.unknowns.map(({ axes }) =>
      axes.some((own) => own.isCumulative)
        ? space.outerProduct(space.axes.map(({ importance }) => atEndsOnly(importance)))
        : undefined,
    );
    this.timeNodes = program.inTime.map((name) => program.form.nodes.get(name) as TimeNode);
    this.terms = this.timeNodes.map((node, index) =>
      timeTermOf(this, node, program.fieldOfOperand[index] !== undefined),
    );
    this.vector = space.workspace.vector(this.size);
    const spare = this.terms.map(() => space.workspace.vector(space.count));
    this.base = { frame: new Frame(), state: space.workspace.vector(this.size), operands: [], spare };
    const remembering = this.timeNodes.filter(hasMemory).length;
    this.hasMemory = remembering > 0;
    this.stageCost =
      STAGE_COST + COEFFICIENT_COST * this.size + (5 * this.terms.length + MEMORY_COST * remembering) * space.count;
    space.axes.forEach(({ points: { length } }, axis) => {
      const isDense = program.form.unknowns.some(({ axes }) => axes[axis].isCumulative);
      work.spend(BASIS_COST * length + (isDense ? DENSE_BASIS_COST * length ** 2 : 0));
    });
    work.spend(5e5 + 30 * space.count);
  }

  /** Of two complex factorizations and a real one, over five residuals with their solves. */
  get factorizationCost(): number {
    const { factorization, solve } = this.jacobian.costs;
    return (7 * factorization) / (5 * this.residualCost + 7 * solve);
  }

  setBase(state: Float64Array, t: number): readonly Float64Array[] {
    const { base } = this;
    base.state.set(state);
    base.frame.t = t;
    this.evaluator.update(base.frame, this.program.ofOperands, base.state);
    return (base.operands = this.timeNodes.map(({ operand }, k) =>
      this.evaluator.valuesOf(operand, base.frame, base.spare[k]),
    ));
  }

  setStage(index: number, increment: Float64Array, t: number): readonly Float64Array[] {
    const { base, evaluator, vector, space, program } = this;
    const { frame, changes, misses } = (this.stages[index] ??= this.newStage());
    const before = space.work.spent;
    // The free coefficients always see the held ones at their right values, so the two do not couple in the Jacobian.
    const [held, { indices }] = [this.held.at(t), this.held];
    vector.set(increment);
    for (let k = 0; k < indices.length; k++) {
      vector[indices[k]] = held[indices[k]] - base.state[indices[k]];
      misses[k] = increment[indices[k]] - vector[indices[k]];
    }
    frame.t = t;
    evaluator.update(frame, program.fields, vector);
    for (const name of program.fields) {
      const values = evaluator.arrayOf(frame, name);
      program.fieldOfOperand.forEach((field, k) => field === name && changes[k].set(values));
      addScaled(values, 1, evaluator.arrayOf(base.frame, name));
    }
    evaluator.update(frame, program.ofOperands);
    this.timeNodes.forEach(({ operand }, k) => {
      if (program.fieldOfOperand[k]) return;
      const [values, start] = [evaluator.valuesOf(operand, frame, changes[k]), base.operands[k]];
      for (let point = 0; point < values.length; point++) changes[k][point] = values[point] - start[point];
    });
    space.work.spend(this.stageCost);
    this.residualCost = space.work.spent - before;
    return changes;
  }

  residual(index: number, termValues: readonly Float64Array[], out: Float64Array): void {
    const { evaluator, program, space, vector } = this;
    const stage = this.stages[index];
    const before = space.work.spent;
    stage.termValues = termValues;
    evaluator.update(stage.frame, program.early);
    this.complete(stage);
    const outputs = program.outputs.map((_, k) => evaluator.temporary(k));
    evaluator.run(
      program.equations,
      stage.frame,
      outputs,
      false,
      (k) => program.form.problem.general.unknowns[program.outputs[k].row].equation.span,
    );
    cleared(vector);
    program.outputs.forEach(({ row, axis }, k) => {
      const tests = space.bases[row].map((basis, own) => (own === axis ? basis.testFlux : basis.test));
      space.apply(tests, space.part(vector, row), outputs[k], true);
    });
    out.set(vector);
    const { indices } = this.held;
    for (let k = 0; k < indices.length; k++) out[indices[k]] = stage.misses[k];
    this.residualCost += space.work.spent - before;
  }

  linearize(index: number): void {
    this.complete(this.stages[index]);
    this.jacobian.linearize(this.stages[index].frame);
  }

  factorize(slot: number, symbols: readonly TimeSymbol[]): ShiftedSolver {
    return this.jacobian.factorize(slot, symbols);
  }

  measure(change: Float64Array, increment: Float64Array): number {
    const { vector, weights: importance } = this;
    vector.set(increment);
    combine(vector, 1, this.base.state, 1);
    const scales = this.scales.at(this.extremesIn(vector));
    vector.set(change);
    let largest = 0;
    scales.forEach((scale, unknown) => {
      const values = this.valuesIn(vector, unknown);
      let own = 0;
      for (let point = 0; point < values.length; point++)
        own = Math.max(own, importance[point] * Math.abs(values[point]));
      largest = Math.max(largest, own / scale);
    });
    return largest;
  }

  /** Steps need be no more exact than the mesh, where that has this excess by axis and piece. So a shock does not stall them. */
  tolerate(excess: readonly Float64Array[]): void {
    const { space } = this;
    const factors = space.axes.map(({ points, pieceOfPoint, smear }, axis) =>
      points.map((_, point) => {
        const [all, piece] = [excess[axis], pieceOfPoint[point]];
        return 1 / Math.max(smear?.[point] ? SMEARED : 1, all[piece], all[piece - 1] ?? 0, all[piece + 1] ?? 0);
      }),
    );
    this.weights = space.outerProduct(factors).map((factor, point) => factor * this.usualWeights[point]);
  }

  growthRate(): number {
    return Math.max(...this.growthRates(this.base.state, this.base.frame.t));
  }

  /** By unknown. */
  growthRates(state: Float64Array, t: number): number[] {
    const formulas = this.program.form.unknowns.map(({ growth }) => growth);
    return this.evaluate(formulas, state, t).map((values) => extremesOf(values)[1]);
  }

  /** Formulas in the nodes, at the points, with every time term zero. They hold until the system is next used. */
  evaluate(expressions: readonly Expression[], state: Float64Array, t: number): Vector[] {
    const { evaluator, view, vector } = this;
    const batch = this.program.batch(expressions);
    vector.set(state);
    view.t = t;
    evaluator.update(view, batch.nodes, vector);
    const outputs = expressions.map((_, k) => evaluator.temporary(k));
    evaluator.run(batch, view, outputs, true);
    return outputs;
  }

  /** One unknown at the points. They hold until the system is next used. */
  valuesOf(state: Float64Array, unknown: number): Vector {
    this.vector.set(state);
    return this.valuesIn(this.vector, unknown);
  }

  extremes(state: Float64Array): Extremes[] {
    this.vector.set(state);
    return this.extremesIn(this.vector);
  }

  /** A copy of the state in which the held coefficients have their values at time t. */
  withHeldValues(state: Float64Array, t: number): Float64Array {
    const [held, result] = [this.held.at(t), state.slice()];
    for (const index of this.held.indices) result[index] = held[index];
    return result;
  }

  /** At a time before the start it is the history. An unknown for which the file gives nothing starts at `fallback`. */
  initialState(t: number, fallback: Expression = ZERO): Float64Array {
    return project(
      this.space,
      this.program.form.problem.general.unknowns.map(
        ({ initial, guess, equation }) => initial ?? guess ?? { ...equation, expression: fallback },
      ),
      t,
    );
  }

  release(): void {
    this.space.workspace.release();
  }

  private valuesIn(state: Vector, unknown: number): Vector {
    const values = this.evaluator.temporary(0);
    this.evaluator.field({ kind: 'value', unknown }, state, values);
    this.space.work.spend(2 * values.length);
    return values;
  }

  private extremesIn(state: Vector): Extremes[] {
    return this.visibility.map((weights, unknown) => extremesOf(this.valuesIn(state, unknown), weights));
  }

  /** The nodes after those in time are shared by all stages. */
  private complete({ frame, termValues }: Stage): void {
    this.program.inTime.forEach((name, k) => frame.arrays.set(name, termValues[k]));
    this.evaluator.update(frame, this.program.late);
  }

  private newStage(): Stage {
    const { space, evaluator } = this;
    const frame = new Frame();
    for (const name of this.program.late) frame.arrays.set(name, evaluator.arrayOf(this.view, name));
    const changes = this.terms.map(() => space.workspace.vector(space.count));
    return { frame, changes, misses: new Float64Array(this.held.indices.length), termValues: [] };
  }
}

/** 1 between the first and the last point that counts in full. The peak of a point release there is the field's range. */
function atEndsOnly(importance: Float64Array): Float64Array {
  const first = importance.indexOf(1);
  return first < 0 ? importance : importance.slice().fill(1, first, importance.lastIndexOf(1));
}
