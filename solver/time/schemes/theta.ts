// The theta family: the operator is weighted theta on the new level and 1 - theta on the old.
import { copy } from '../../kernels/vectors';
import { GUESS } from '../../linear/solver';
import { choiceOption, numberOption } from '../../method/options';
import type { Choices, Option, Part } from '../../method/part';
import { withImplicitReaction } from '../../method/traits';
import { flowOf } from '../analysis/flow';
import { refuseMemory } from '../analysis/stiffness';
import { DAMPING, withDamping } from '../damping';
import { discreteGradient } from '../discrete-gradient';
import { type Attempt, HALVINGS, warnUnlessHalving, withHalving } from '../halving';
import { predict, tightened } from '../implicit-solver';
import { unsplitStages } from '../splitting/unsplit';
import type { Run, ThetaStage, TimeScheme } from '../stepper';

/** Where in the step the source is sampled, as shares of the step; the samples are averaged. */
const SOURCE_TIMES = {
  midpoint: () => [0.5],
  average: () => [0, 1],
  old: () => [0],
  new: () => [1],
  weighted: (theta: number) => [theta],
};
type SourceRule = keyof typeof SOURCE_TIMES;

const sourceOption = (fallback: SourceRule): Option<SourceRule> =>
  choiceOption(
    'source',
    'When in the step the source is sampled.',
    Object.keys(SOURCE_TIMES) as SourceRule[],
    fallback,
  );

const REACTION = choiceOption(
  'reaction',
  'implicit weights the reaction like the operator; lagged takes the old level; extrapolated takes the last two; conservative keeps mass and energy.',
  ['implicit', 'lagged', 'extrapolated', 'conservative'],
  (choices) =>
    !choices.named('time') &&
    (choices.named('splitting') ?? 'none') === 'none' &&
    flowOf(choices.problem)?.isSchrodinger
      ? 'conservative'
      : 'implicit',
);

const isExplicit = (choices: Choices) => ['lagged', 'extrapolated'].includes(choices.option(REACTION));

interface ThetaDeclaration extends Part {
  readonly source: Option<SourceRule>;
  theta(choices: Choices): number;
}

function thetaScheme({ source, ...declaration }: ThetaDeclaration): TimeScheme {
  const options = [...(declaration.options ?? []), source, REACTION, HALVINGS];
  return {
    ...declaration,
    options,
    defaultGrading: () => 1,
    refuse: (choices) =>
      refuseMemory(choices) ??
      (choices.option(REACTION) === 'conservative' && declaration.theta(choices) !== 0.5
        ? 'reaction: conservative needs equal weights on the two levels'
        : undefined),
    warn: (choices) =>
      declaration.warn?.(choices) ??
      (isExplicit(choices) ? undefined : warnUnlessHalving(choices, declaration.theta(choices))),
    order(choices) {
      const { components } = choices.problem;
      const isOffCentre =
        ['old', 'new'].includes(choices.option(source)) &&
        components.some((own) => own.source.expression.variables.has('t'));
      const isLagged =
        choices.option(REACTION) === 'lagged' && components.some((own) => own.reaction.expression.kind !== 'constant');
      return declaration.theta(choices) === 0.5 && !isOffCentre && !isLagged ? 2 : 1;
    },
    traits: (choices) => ({
      // A splitting error would spoil the conservation.
      thetaStages: choices.option(REACTION) !== 'conservative',
      ...(isExplicit(choices) ? {} : withImplicitReaction(choices.problem, choices.traits)),
    }),
    create(run) {
      const { choices } = run;
      const attempt = thetaStep(run, declaration.theta(choices), choices.option(source));
      const advance = isExplicit(choices) ? attempt : withHalving(run, attempt);
      return options.includes(DAMPING)
        ? withDamping(run, advance)
        : (state, n) => advance(state, run.mesh.time(n), run.mesh.step(n), false);
    },
  };
}

function thetaStep(run: Run, usualTheta: number, usualRule: SourceRule): Attempt {
  const { choices, system } = run;
  const treatment = choices.option(REACTION);
  const gradient = treatment === 'conservative' ? discreteGradient(system) : undefined;
  const advance = gradient ? unsplitStages(run, tightened(choices)) : run.splitting.create(run);
  let start = system.newState();
  let earlier =
    treatment === 'extrapolated' || choices.option(GUESS) === 'extrapolated' ? system.newState() : undefined;
  let lastStep = Infinity;

  const reactionOver = (
    from: number,
    step: number,
    theta: number,
  ): Pick<ThetaStage, 'reactions' | 'implicitReaction'> => {
    const atStart = (weight: number) => ({ state: start, time: from, weight });
    if (gradient && theta === 0.5) {
      gradient.setEarlier(start);
      return { reactions: [], implicitReaction: { reaction: gradient, weight: 1, time: from + step / 2 } };
    }
    if (!isExplicit(choices))
      return { reactions: [atStart(1 - theta)], implicitReaction: { reaction: system.reaction, weight: theta } };
    const lead = treatment === 'lagged' ? 0 : (theta * step) / lastStep;
    const before = earlier && lead > 0 ? [{ state: earlier, time: from - lastStep, weight: -lead }] : [];
    return { reactions: [atStart(1 + lead), ...before] };
  };

  return (state, from, step, isDamped) => {
    const theta = isDamped ? 1 : usualTheta;
    const shares = SOURCE_TIMES[isDamped ? 'new' : usualRule](theta);
    const sources = shares.map((share) => ({ time: run.mesh.after(from, share * step), weight: 1 / shares.length }));
    // Rough data are not to be extrapolated.
    if (isDamped) lastStep = Infinity;
    copy(start, state);
    if (earlier) predict(run, state, start, earlier, step / lastStep);
    advance({ start, result: state, from, step, implicitness: theta, sources, ...reactionOver(from, step, theta) });
    if (earlier) [earlier, start] = [start, earlier];
    lastStep = step;
  };
}

export const backwardEuler = thetaScheme({
  name: 'backward-euler',
  summary: 'Backward Euler: first order, and damps every mode.',
  source: sourceOption('new'),
  theta: () => 1,
});

export const crankNicolson = thetaScheme({
  name: 'crank-nicolson',
  summary: 'Crank-Nicolson: second order, and stable at any step size.',
  reference: 'Crank and Nicolson, Proc. Cambridge Philos. Soc. 43 (1947)',
  options: [DAMPING],
  source: sourceOption('midpoint'),
  theta: () => 0.5,
  prefer: () => ({ rank: 10, reason: 'it is of second order and stable at any step size' }),
});

const IMPLICITNESS = numberOption(
  'implicitness',
  'The weight theta of the new level: 1/2 is Crank-Nicolson, 1 backward Euler.',
  { min: 0, max: 1 },
  0.5,
);

export const theta = thetaScheme({
  name: 'theta',
  summary: 'The theta method, between Crank-Nicolson and backward Euler.',
  reference: 'Tian, Zhou and Deng, Math. Comp. 84 (2015)',
  options: [IMPLICITNESS],
  source: sourceOption('weighted'),
  theta: (choices) => choices.option(IMPLICITNESS),
  warn: (choices) =>
    choices.option(IMPLICITNESS) < 0.5
      ? 'Below an implicitness of 1/2 the theta method is unstable unless the step is very small.'
      : undefined,
});
