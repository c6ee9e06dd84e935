import { InputError } from '../../input-error.ts';
import { mention } from '../../mention.ts';
import { Random } from '../../numerics/random.ts';
import type { TimeSeries } from '../../result.ts';
import { unitWeights, type Forecaster } from '../forecaster.ts';
import { memberPrefix } from '../pooling.ts';
import { atPointEstimates, replay } from '../replay.ts';
import type { Member, Model, OptionDefinition, Options, Sample } from '../types.ts';
import { poolForecaster } from './forecaster.ts';
import { joinFits } from './join.ts';
import { memberFit, memberProblem, membersOf } from './members.ts';

export const membersOption: OptionDefinition = {
  name: 'members',
  label: 'Members',
  help: 'The models of a pool, as in sv+t+leverage+grid,garch+t+leverage. +beta=0.9 fixes a parameter, and +weight=2 doubles a weight.',
  type: 'models',
};

/** The burn-in of the replay has no figures. */
function oneStepSeries(forecaster: Forecaster, sample: Sample): TimeSeries[] {
  const blank = (quantity: string): TimeSeries[] =>
    sample.names.map((subject) => {
      const mean = new Float64Array(sample.values[0].length).fill(NaN);
      return { quantity, subject, timing: 'forecast', mean };
    });
  const volatilities = blank('volatility');
  const pits = blank('pit');
  for (const { period, returns } of replay(forecaster, sample)) {
    const prediction = forecaster.predict();
    returns.forEach((value, column) => {
      const law = prediction.portfolio(unitWeights(returns.length, column));
      volatilities[column].mean[period] = law.sd;
      if (!Number.isNaN(value)) pits[column].mean[period] = law.cdf(value);
    });
  }
  return [...volatilities, ...pits];
}

const maySample = ({ methods }: Model, named: string | undefined): boolean =>
  methods.some(({ kind, name }) => kind === 'mcmc' && name === (named ?? name));

function equations(members: Member[]): string[] {
  const terms = members.map(({ share }, index) => `${Number(share.toPrecision(3))}\\,F_{${index + 1}}(y)`);
  const sum = terms.join(' + ') || '\\sum_k w_k\\,F_k(y)';
  return [`\\Pr(y_{t+1} \\le y) = ${sum}`, 'F_k: \\text{ the forecast of member } k'];
}

/** The pool of any of these models. It is given them, since the catalogue holds the pool too. */
export function poolOf(models: Model[]): Model {
  const candidates = models.filter((model) => model.forecaster);
  const members = (options: Options): Member[] => membersOf(options, candidates);

  const forecaster: NonNullable<Model['forecaster']> = (problem, fit, random) =>
    poolForecaster(
      members(problem.options).flatMap((member, index) => {
        const own = memberProblem(problem, member, index);
        const opened = member.model.forecaster?.(own, memberFit(fit, index), Random.from(random.word()));
        const all = problem.sample.covariates?.names ?? [];
        const covariates = own.sample.covariates?.names.map((name) => all.indexOf(name)) ?? [];
        return opened ? [{ forecaster: opened, share: member.share, covariates }] : [];
      }),
    );

  return {
    name: 'pool',
    label: 'Pool of models',
    summary:
      'A weighted mixture of the forecasts of other models, which is usually steadier than any of them.',
    observes: 'returns',
    series: { min: 1, max: Math.max(...candidates.map(({ series }) => series.max)) },
    minObservations: Math.min(...candidates.map((model) => model.minObservations)),
    options: [membersOption],
    methods: [
      {
        kind: 'pooled',
        name: 'members',
        label: 'Member by member',
        summary: 'Fits each member by its own method. The weights are given, not estimated.',
        settings: [],
        problems: (problem) => members(problem.options).map((member, i) => memberProblem(problem, member, i)),
        join: (problem, fits) => joinFits(members(problem.options), fits),
      },
    ],
    members,
    rangeUse: (options) => (members(options).some((member) => member.options.range) ? 'required' : undefined),
    parameters: (options, sample) =>
      members(options).flatMap(({ model, options: own, method }, index) =>
        model.parameters(own, sample).map(({ prior, ...parameter }) => ({
          ...parameter,
          ...(prior && maySample(model, method) && { prior }),
          name: memberPrefix(index) + parameter.name,
          symbol: `{${parameter.symbol}}^{(${index + 1})}`,
          meaning: `Member ${index + 1} (${model.name}): ${parameter.meaning}`,
        })),
      ),
    title(options) {
      const all = members(options);
      const isEven = all.every(({ weight }) => weight === all[0].weight);
      const titles = all.map(
        ({ model, options: own, share }) =>
          `${isEven ? '' : `${Math.round(100 * share)}% `}${model.title(own)}`,
      );
      return all.length > 0 ? `Pool (${titles.join('; ')})` : 'Pool';
    },
    equations: (options) => equations(members(options)),
    simulate() {
      throw new InputError(
        `A pool mixes forecasts, and has no law of its own to simulate. Name one of its members with ${mention('model')}.`,
      );
    },
    forecaster,
    complete(problem, result) {
      const { sample, seed } = problem;
      const opened = forecaster(problem, atPointEstimates(result, sample), Random.from(seed, 'replay'));
      return { ...result, series: oneStepSeries(opened, sample) };
    },
  };
}
