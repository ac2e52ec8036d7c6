// Warnings about boundary values that the solution will not follow smoothly.
import { type Expression, ONE } from '../formula/expression';
import { evaluate } from '../formula/transform';
import type { Findings } from '../text/findings';
import { brief } from '../text/wording';
import type { Component, LinearTerm, Problem } from './problem';
import { trialPoints } from './well-posed';

/** A mismatch below this share of the initial data's size is the tail of a bump, not a mistake. */
const NEGLIGIBLE = 1e-3;
const ROUNDING = 1e-12;

export function checkBoundaryData(problem: Problem, findings: Findings): void {
  const inside = problem.inside?.expression ?? ONE;
  const interior = trialPoints(problem.axes, problem.time, inside);
  for (const component of problem.components) {
    const { initial, field } = component;
    const size = Math.max(
      0,
      ...interior.map((point) => Math.abs(initial ? evaluate(initial.expression, point) : 0) || 0),
    );
    // One side is enough to make each point.
    let [hasJump, hasSingularity] = [false, false];
    problem.axes.forEach((axis, k) => {
      component.boundary[k].forEach((side, end) => {
        if (!('value' in side)) return;
        const position = end === 0 ? axis.min : axis.max;
        const place = `${axis.name} = ${brief(position)}`;
        const onSide = interior
          .slice(0, 12)
          .map((point) => new Map(point).set(axis.name, position))
          .filter((point) => evaluate(inside, point));
        const valuesOf = (expression: Expression, t?: number) =>
          onSide.map((point) => evaluate(expression, t === undefined ? point : new Map(point).set('t', t)));

        if (problem.time && initial && !hasJump) {
          const [given, start] = [valuesOf(side.value.expression, problem.time.min), valuesOf(initial.expression)];
          const at = given.findIndex(
            (value, n) => Math.abs(value - start[n]) > Math.max(NEGLIGIBLE * Math.max(size, Math.abs(value)), ROUNDING),
          );
          if (at >= 0) {
            hasJump = true;
            const values = `${field} starts at ${brief(start[at])}, but its boundary value is ${brief(given[at])}`;
            findings.warn(
              `The initial and boundary data disagree at ${place}: ${values}. The jump costs accuracy near that side.`,
              initial.span,
            );
          }
        }
        const isNonZero = valuesOf(side.value.expression).some((value) => Math.abs(value) > ROUNDING);
        if (
          side.kind === 'value' &&
          isNonZero &&
          !problem.manufacture &&
          !hasSingularity &&
          isSingularAt(component, k, end)
        ) {
          hasSingularity = true;
          const reason = `A Riemann-Liouville derivative is infinite where ${field} is not zero at its starting end, here ${place}`;
          const effect =
            'so unless the source balances it the boundary value acts only in a layer that shrinks with the grid';
          findings.warn(
            `${reason}, ${effect}. To hold a value on and beyond the boundary, use boundary: {outside: ...}.`,
            side.value.span,
          );
        }
      });
    });
  }
}

function isSingularAt({ terms }: Component, axis: number, end: number): boolean {
  const startsHere = ({ operator }: LinearTerm) => {
    if (operator.kind === 'fractional-laplacian') return operator.order < 2;
    if (!('axis' in operator) || operator.axis !== axis || operator.order === 2) return false;
    return operator.kind === 'riesz' || operator.kind === (end === 0 ? 'left' : 'right');
  };
  return terms.some(startsHere);
}
