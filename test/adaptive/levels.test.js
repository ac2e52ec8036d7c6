import { expect, test } from 'vitest';
import { planAdaptive } from '../../solver/plan/adaptive-plan';
import { readProblem } from '../../solver/problem/read';
import { Levels } from '../../solver/run/general/levels';
import { Pace } from '../../solver/run/general/pace';
import { OutOfWork, Work } from '../../solver/space/general/system/work';
import { Findings } from '../../solver/text/findings';
import { textOf } from '../support/problems';

const levelsOf = (problem) =>
  new Levels(planAdaptive(readProblem({ text: textOf(problem) }, new Findings()), new Findings()), {});

// Two levels of one degree share their error, and so their gap says nothing.
test.each([
  ['order 1.5', { equation: 'riesz(u, x, 1.5) = -1' }, 1.1],
  ['order 4', { equation: 'dxxxx(u) - riesz(u, x, 1.5) = 1', boundary: ['u = 0', 'dx(u) = 0'] }, 2.1],
])('at %s, a level of the lowest degree is followed by one of a higher degree', (_, problem, digits) => {
  const levels = levelsOf({ domain: { x: [0, 1] }, ...problem });
  const [first, second] = [digits, digits + 0.8].map((count) => levels.run(count, Infinity));
  const highest = ({ report }) => Math.max(...report.adaptation.meshes[0].degrees);
  expect(levels.hasLowestDegree(first)).toBe(true);
  expect(highest(second)).toBeGreaterThan(highest(first));
  levels.release();
});

test.each([
  ['stays away from both ends', '', [false, false]],
  ['drifts into the upper end', '- 45*dx(u)', [false, true]],
  ['may grow', '+ 0.1*u', [true, true]],
])('the next level is graded less at an end only if nothing happens there: a pulse that %s', (_, term, areGraded) => {
  const equation = `dt(u) = 0.3*riesz(u, x, 1.9) ${term}`;
  const levels = levelsOf({ domain: { x: [0, 100], t: [0, 1] }, equation, initial: 'exp(-(x - 50)^2/4)' });
  const [first, second] = [2, 2.8].map((digits) => {
    const { nodes } = levels.run(digits, Infinity).report.adaptation.meshes[0];
    return [nodes[1], 100 - nodes.at(-2)];
  });
  expect(second.map((length, end) => length < first[end])).toEqual(areGraded);
  levels.release();
});

test('a run is given up for a steady pace, and not for one long and costly step', () => {
  const run = (shares) => {
    const work = Object.assign(new Work(), { limit: 10 });
    const pace = new Pace(work);
    for (const share of shares) {
      work.spend(1);
      pace.reached(share);
    }
    return work.spent;
  };
  expect(() => run([0.03, 0.06, 0.08, 0.11, 0.13])).toThrow(OutOfWork);
  expect(() => run([0.0001, 0.001, 0.01, 0.02, 0.13, 0.5, 1])).not.toThrow();
});
