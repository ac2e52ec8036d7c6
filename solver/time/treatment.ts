// Where in a step the source and the reaction are taken.
import { choiceOption } from '../method/options';
import type { Choices, Option } from '../method/part';
import { type Traits, withImplicitReaction } from '../method/traits';
import type { TimeMesh } from './time-mesh';

const SUMMARIES = {
  implicit: 'implicit weights the reaction like the operator',
  lagged: 'lagged takes the old level',
  extrapolated: 'extrapolated takes the last two',
  conservative: 'conservative keeps mass and energy',
};
export type Treatment = keyof typeof SUMMARIES;

export function reactionOption(
  treatments: readonly Treatment[],
  fallback: (choices: Choices) => Treatment,
): Option<Treatment> {
  return choiceOption('reaction', `${treatments.map((name) => SUMMARIES[name]).join('; ')}.`, treatments, fallback);
}

export function isExplicit(treatment: Treatment): boolean {
  return treatment === 'lagged' || treatment === 'extrapolated';
}

export function reactionTraits({ problem, traits }: Choices, treatment: Treatment): Partial<Traits> {
  return isExplicit(treatment) ? {} : withImplicitReaction(problem, traits);
}

/** The highest order that a treatment allows. */
export function orderWith({ problem }: Choices, treatment: Treatment): number {
  const varies = problem.components.some(({ reaction }) => reaction.expression.kind !== 'constant');
  return treatment === 'lagged' && varies ? 1 : 2;
}

/** As shares of the step; the samples are averaged. */
const SOURCE_TIMES = {
  midpoint: () => [0.5],
  average: () => [0, 1],
  old: () => [0],
  new: () => [1],
  weighted: (theta: number) => [theta],
};
export type SourceRule = keyof typeof SOURCE_TIMES;

export function sourceOption(fallback: SourceRule): Option<SourceRule> {
  const rules = Object.keys(SOURCE_TIMES) as SourceRule[];
  return choiceOption('source', 'When in the step the source is sampled.', rules, fallback);
}

/** `theta` is the weight of the new level. */
export function sourceSamples(
  mesh: TimeMesh,
  rule: SourceRule,
  from: number,
  step: number,
  theta = 1,
): { time: number; weight: number }[] {
  const shares = SOURCE_TIMES[rule](theta);
  return shares.map((share) => ({ time: mesh.after(from, share * step), weight: 1 / shares.length }));
}
