// The Levenberg-Marquardt method within bounds, with Nielsen's update of the damping.
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { sumOf } from '../numerics/arrays';
import { Coordinates } from './coordinates';
import {
  derivativeError,
  derivativesAt,
  dot,
  norm,
  type Point,
  type Residuals,
  squaredNorm,
  type Variable,
} from './derivatives';

export interface Position {
  readonly point: Point;
  readonly residuals: readonly number[];
  /** The derivative of the residuals by each variable; all zero for one without effect. */
  readonly columns: readonly (readonly number[])[];
}

export interface Minimum extends Position {
  readonly isConverged: boolean;
}

/** The residuals in the coordinates of a search. */
type Walk = Pick<Residuals, 'variables' | 'at'>;

export const MOST_ITERATIONS = 100;
/** The search ends when a full step would gain less than this share of one residual's variance. */
const NEGLIGIBLE_GAIN = 1e-5;
/** From this many variables on, derivatives cost so much that it pays to try a step without new ones. */
const MANY_VARIABLES = 3;
/** Near the minimum, derivatives still serve after a step that changes no value by more than this share. */
const SLIGHT_MOVE = 0.03;
/** The share of its range beyond which a bound is far from a variable. */
const FAR = 0.25;
const [LEAST_DAMPING, FIRST_DAMPING, MOST_DAMPING] = [1e-9, 1e-2, 1e9];

/** `start.columns`, if given, come from a search at a lower resolution. `onIteration` hears the gain that is left, over enough. */
export async function minimize(
  task: Residuals,
  start: Omit<Position, 'columns'> & Partial<Position>,
  onIteration: (iteration: number, misfit: number, gain: number) => void,
): Promise<Minimum> {
  const { dataSize, noise } = task;
  const coordinates = new Coordinates(task.variables, start.point);
  const { variables } = coordinates;
  const walk: Walk = { variables, at: (points) => task.at(points.map((own) => coordinates.valuesAt(own))) };
  let { residuals, columns = variables.map(() => []) } = start;
  let point: Point = coordinates.of(start.point);
  let damping = start.columns ? FIRST_DAMPING ** 3 : FIRST_DAMPING;
  // Scaling by the largest slope so far keeps a variable whose effect fades from running away.
  const scales = variables.map(() => 0);
  /** Where the derivatives were taken, if that was within a standard error of the minimum. */
  let nearby: Point | undefined;
  for (let iteration = 1; ; iteration++) {
    const values = coordinates.valuesAt(point);
    const isSame = nearby?.every((value, k) => Math.abs(values[k] - value) <= SLIGHT_MOVE * Math.abs(value));
    if (!isSame) columns = await derivativesAt(task, values, residuals, columns.map(norm));
    const reached = { point: values, residuals, columns };
    const here = { point, residuals, columns: coordinates.columnsAt(values, columns) };
    here.columns.forEach((column, k) => (scales[k] = Math.max(scales[k], norm(column))));
    const misfit = squaredNorm(residuals);
    const variance = misfit / residuals.length;
    const stepWith = (weight: number) => boundedStep(variables, here, scales, weight);
    const gain = Math.max(gainOf(here, stepWith(LEAST_DAMPING)), gainOf(here, stepWith(damping)));
    // Derivatives with an error promise a gain where there is none. A finer run takes the last step.
    const enough = Math.max(NEGLIGIBLE_GAIN, Math.min(0.5, 300 * noise)) * variance + (0.1 * noise * dataSize) ** 2;
    onIteration(iteration, misfit, gain / enough);
    if (gain <= enough || iteration === MOST_ITERATIONS) return { ...reached, isConverged: gain <= enough };

    const isNearly = gain <= variance + (Math.max(1e-7, noise) * dataSize) ** 2;
    nearby = isNearly && !isSame && variables.length >= MANY_VARIABLES ? values : undefined;
    for (let growth = 2; ; growth *= 2) {
      let trial = stepWith(damping);
      while (isRash(variables, point, trial) && damping < MOST_DAMPING) {
        damping *= 2;
        trial = stepWith(damping);
      }
      const promised = gainOf(here, trial);
      const [found] = promised > 0 ? await walk.at([trial]) : [];
      const quality = found ? (misfit - squaredNorm(found)) / promised : 0;
      if (quality > 1e-4) {
        damping *= Math.max(0.1, 1 - (2 * quality - 1) ** 3);
        ({ point, residuals } = await secantSteps(
          walk,
          here,
          { point: trial, residuals: found! },
          scales,
          damping,
          enough,
        ));
        break;
      }
      // No step helps. That is a minimum within the model's own noise if less than one variance was left to gain.
      if ((damping *= growth) > MOST_DAMPING || (promised > 0 && promised < enough))
        return { ...reached, isConverged: isNearly };
    }
  }
}

/**
 * Goes on from a step with Broyden's update of the derivatives, for as long as that predicts well. Such a step takes one
 * run, where new derivatives take one for each variable.
 */
async function secantSteps(
  task: Walk,
  before: Position,
  after: Omit<Position, 'columns'>,
  scales: readonly number[],
  damping: number,
  enough: number,
): Promise<Omit<Position, 'columns'>> {
  if (task.variables.length < MANY_VARIABLES) return after;
  for (let count = 0; count < task.variables.length; count++) {
    const move = after.point.map((value, k) => (value - before.point[k]) * scales[k]);
    const predicted = predictedAt(before, after.point);
    const surprise = after.residuals.map((value, row) => (value - predicted[row]) / squaredNorm(move));
    const columns = before.columns.map((column, k) =>
      column.map((own, row) => own + surprise[row] * move[k] * scales[k]),
    );
    before = { ...after, columns };
    const point = boundedStep(task.variables, before, scales, damping);
    const promised = gainOf(before, point);
    const [residuals] = promised > enough && !isRash(task.variables, before.point, point) ? await task.at([point]) : [];
    const gain = residuals ? squaredNorm(after.residuals) - squaredNorm(residuals) : 0;
    if (gain > 0) after = { point, residuals: residuals! };
    if (!(gain > 0 && gain > promised / 4)) break;
  }
  return after;
}

/** One step of Gauss and Newton with the derivatives that are known, if it lowers the misfit. `noise` is that of their runs. */
export async function polish(task: Residuals, minimum: Minimum, noise: number): Promise<Minimum> {
  // This damping keeps the step out of directions that the derivatives cannot see.
  const point = boundedStep(task.variables, minimum, minimum.columns.map(norm), derivativeError(noise) ** 2);
  const [residuals] = await task.at([point]);
  return residuals && squaredNorm(residuals) < squaredNorm(minimum.residuals)
    ? { ...minimum, point, residuals }
    : minimum;
}

/** A step that runs into a bound from afar has trusted the linear model too far, and runs at a bound are often the slowest. */
function isRash(variables: readonly Variable[], from: Point, to: Point): boolean {
  return variables.some(
    ({ min, max, grain }, k) =>
      (to[k] === min || to[k] === max) && Math.abs(to[k] - from[k]) > grain + FAR * (max - min),
  );
}

/** By the linear model. */
function predictedAt({ point, residuals, columns }: Position, to: Point): number[] {
  return residuals.map((value, row) => value + sumOf(columns.map((own, k) => own[row] * (to[k] - point[k]))));
}

function gainOf(from: Position, to: Point): number {
  return squaredNorm(from.residuals) - squaredNorm(predictedAt(from, to));
}

/**
 * The damped Gauss-Newton point. A variable that would cross a bound stops there, one with a grain moves by whole
 * grains, and the others make up for it.
 */
function boundedStep(
  variables: readonly Variable[],
  { point, residuals, columns }: Position,
  scales: readonly number[],
  damping: number,
): number[] {
  const result = [...point];
  const isPressed = (k: number) => point[k] === (dot(columns[k], residuals) > 0 ? variables[k].min : variables[k].max);
  let free = [...variables.keys()].filter((k) => scales[k] > 0 && !isPressed(k));
  let remaining = residuals;
  const hold = (k: number, value: number) => {
    result[k] = Math.max(variables[k].min, Math.min(variables[k].max, value));
    remaining = remaining.map((own, row) => own + columns[k][row] * (result[k] - point[k]));
    free = free.filter((other) => other !== k);
  };
  while (free.length > 0) {
    const normal = new Matrix(
      free.map((i) => free.map((j) => dot(columns[i], columns[j]) / (scales[i] * scales[j]) + (i === j ? damping : 0))),
    );
    const downhill = Matrix.columnVector(free.map((k) => -dot(columns[k], remaining) / scales[k]));
    const steps = new SingularValueDecomposition(normal).solve(downhill).getColumn(0);
    const moves = free.map((k, n) => {
      const step = steps[n] / scales[k];
      const bound = step > 0 ? variables[k].max : variables[k].min;
      result[k] = point[k] + step;
      return { k, step, bound, share: step === 0 ? Infinity : (bound - point[k]) / step };
    });
    const [first] = moves.sort((a, b) => a.share - b.share || 0);
    const grainy = moves.find(({ k }) => variables[k].grain > 0);
    if (first.share < 1) hold(first.k, first.bound);
    else if (!grainy) break;
    else {
      const { grain } = variables[grainy.k];
      hold(grainy.k, point[grainy.k] + grain * Math.round(grainy.step / grain));
    }
  }
  return result;
}
