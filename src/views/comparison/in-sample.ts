// Likelihoods, tests between nested fits, and samplers.
import type { Estimate, Evidence, FitScore, RatioTest, SamplerScore } from '../../engine/compare/types.ts';
import type { Comparison } from '../../workspace/compare/types.ts';
import { formatFixed, formatNumber, formatProbability } from '../format.ts';
import { compactTable, figureColumn, textColumn, type Column } from '../table.ts';
import { list, type Section } from '../section.ts';

const POINTS: Record<Evidence['point'], string> = {
  maximum: 'Maximum',
  stepwise: 'Stepwise estimates',
  'posterior-mean': 'Posterior mean',
  fixed: 'Fixed values',
};

const twoDecimals = (value: number): string => formatFixed(value, 2);
const marginalOf = ({ marginal }: FitScore): Estimate | undefined =>
  marginal && 'value' in marginal ? marginal : undefined;

/** The evidence for the best run over this one, in words, on the scale of Kass and Raftery (1995). */
function strengthOf({ logBayesFactor }: FitScore): string | undefined {
  if (!logBayesFactor) return undefined;
  const { value, error = 0 } = logBayesFactor;
  if (value === 0) return 'Best';
  if (-value < 2 * error) return 'Within the error';
  return -value < 1 ? 'Slight' : -value < 3 ? 'Positive' : -value < 5 ? 'Strong' : 'Very strong';
}

/** One sentence for each reason, after the labels of the runs that it applies to. */
export function reasonsFor<Row extends { run: number }>(
  { runs }: Comparison,
  rows: Row[],
  lead: string,
  reasonOf: (row: Row) => string | undefined,
): string[] {
  return [...Map.groupBy(rows, reasonOf)].flatMap(([reason, alike]) =>
    reason ? [`${lead} ${alike.map(({ run }) => runs[run].label).join('; ')}. ${reason}`] : [],
  );
}

export function likelihoodSection(comparison: Comparison): Section {
  const { runs, fits } = comparison;
  const { scores = [], criterion, ratioTests = [], notes = [] } = fits ?? {};
  const label = textColumn<FitScore>('Run', ({ run }) => runs[run].label);
  const rank = (by: typeof criterion): Column<FitScore> =>
    figureColumn('Rank', (score) => (criterion === by ? score.rank : undefined), formatFixed);
  const isLowest = (name: 'aic' | 'bic') => (score: FitScore) =>
    score.rank !== undefined &&
    scores.every((other) => other.rank === undefined || !(Number(other[name]) < Number(score[name])));
  const likelihoods = compactTable(
    { name: 'likelihood', title: 'Likelihood and information criteria' },
    scores.filter(({ point }) => point),
    [
      label,
      textColumn('Taken at', ({ point }) => point && POINTS[point]),
      figureColumn('Log-likelihood', ({ logLikelihood }) => logLikelihood?.value, twoDecimals, {
        help: 'The log density of the data, with all its constants. Higher is better.',
      }),
      figureColumn('Error', ({ logLikelihood }) => logLikelihood?.error, twoDecimals, {
        help: 'The Monte Carlo error of a simulated likelihood.',
      }),
      figureColumn('Parameters', ({ parameters }) => parameters, formatFixed, {
        help: 'Those estimated, and any means and correlations taken from the sample.',
      }),
      figureColumn('AIC', ({ aic }) => aic, twoDecimals, {
        help: 'Minus twice the log-likelihood, plus 2 for each parameter. Lower is better.',
        isStrong: isLowest('aic'),
      }),
      figureColumn('BIC', ({ bic }) => bic, twoDecimals, {
        help: 'The same, with the log of the number of periods for each parameter.',
        isStrong: isLowest('bic'),
      }),
      rank('bic'),
    ],
  );
  const marginals = compactTable(
    { name: 'marginal-likelihood', title: 'Marginal likelihood and Bayes factors' },
    scores.filter(marginalOf),
    [
      label,
      figureColumn('Log marginal likelihood', (score) => marginalOf(score)?.value, twoDecimals, {
        help: 'The likelihood averaged over the prior. Higher is better.',
        isStrong: ({ logBayesFactor }) => logBayesFactor?.value === 0,
      }),
      figureColumn('Error', (score) => marginalOf(score)?.error, twoDecimals, {
        help: 'Its Monte Carlo standard error.',
      }),
      figureColumn('Log Bayes factor', ({ logBayesFactor }) => logBayesFactor?.value, twoDecimals, {
        help: 'Against the best run here. At −3, the data are 20 times less likely.',
      }),
      textColumn('Evidence against', strengthOf, { help: 'On the scale of Kass and Raftery (1995).' }),
      rank('marginal-likelihood'),
    ],
  );
  const tests = compactTable<RatioTest>(
    { name: 'likelihood-ratio', title: 'Likelihood-ratio tests' },
    ratioTests,
    [
      textColumn('Smaller', ({ smaller }) => runs[smaller].label),
      textColumn('Larger', ({ larger }) => runs[larger].label),
      textColumn('Hypothesis', ({ hypothesis }) => hypothesis),
      figureColumn('Statistic', ({ statistic }) => statistic, twoDecimals, {
        help: 'Twice the gain in log-likelihood.',
      }),
      figureColumn('Extra parameters', ({ degrees }) => degrees, formatFixed),
      textColumn('Law', ({ law }) => law ?? 'not standard', {
        help: 'Chi-bar-square is an even mixture of two chi-squares, for a hypothesis on a boundary.',
      }),
      figureColumn('p-value', ({ pValue }) => pValue, formatProbability, {
        help: 'A small one rejects the smaller model.',
      }),
    ],
  );
  const when = (holds: unknown, sentence: string): string[] => (holds ? [sentence] : []);
  const sentences = [
    ...reasonsFor(comparison, scores, 'Not ranked:', ({ unranked }) => unranked),
    ...when(
      scores.some(({ point }) => point === 'posterior-mean'),
      'An MCMC run’s likelihood is taken at its posterior mean, a little below the maximum, so its AIC and BIC are a little high.',
    ),
    ...when(
      scores.some(({ point }) => point === 'stepwise'),
      'Stepwise estimates lie below the joint maximum, so their AIC and BIC are a little high.',
    ),
    ...when(
      scores.some(({ marginal }) => marginal && 'defaultPriors' in marginal),
      'A run that used no priors has its marginal likelihood under the model’s default ones.',
    ),
    ...reasonsFor(comparison, scores, 'No marginal likelihood for', ({ marginal }) =>
      marginal && 'unavailable' in marginal ? marginal.unavailable : undefined,
    ),
    ...notes,
    ...when(
      criterion && tests.length === 0,
      'There is no likelihood-ratio test, which takes two nested maximum-likelihood fits.',
    ),
    ...new Set(
      ratioTests.flatMap(({ hypothesis, remark }) => (remark ? [`Test of ${hypothesis}. ${remark}`] : [])),
    ),
  ];
  return {
    name: 'likelihood',
    title: 'Fit to the data',
    blocks: [...list(sentences), ...likelihoods, ...marginals, ...tests],
  };
}

export function samplersSection({ runs, samplers }: Comparison): Section {
  const tables = samplers.flatMap(({ scores }, place) =>
    compactTable<SamplerScore>(
      {
        name: place === 0 ? 'samplers' : `samplers-${place + 1}`,
        title: `Samplers of ${runs[scores[0].run].title}`,
      },
      scores,
      [
        textColumn('Run', ({ run }) => runs[run].label),
        textColumn('Method', ({ run }) => runs[run].method),
        textColumn('Slowest parameter', ({ slowest }) => slowest),
        figureColumn(
          'Inefficiency',
          ({ inefficiency }) => inefficiency,
          (value) => formatFixed(value, 1),
          { help: 'Draws per effective draw, for the worst parameter. Lower is better.' },
        ),
        figureColumn('Effective draws', ({ ess }) => ess, formatFixed, {
          help: 'The smallest bulk effective sample size.',
        }),
        figureColumn(
          'Seconds',
          ({ seconds }) => seconds,
          (value) => formatFixed(value, 1),
        ),
        figureColumn(
          'Effective draws a second',
          ({ essPerSecond }) => essPerSecond,
          (value) => formatNumber(value, 3),
          { isStrong: ({ rank }) => rank === 1 },
        ),
        figureColumn('Rank', ({ rank }) => rank, formatFixed, {
          help: 'By effective draws a second. Chains that have not converged have none.',
        }),
      ],
    ),
  );
  const timing =
    'Seconds are by the clock, warm-up included. They are fair only between runs that each had the machine to themselves.';
  const sentences =
    tables.length > 0 ? [timing, ...samplers.flatMap(({ disagreement }) => disagreement ?? [])] : [];
  return { name: 'samplers', title: 'Sampling efficiency', blocks: [...list(sentences), ...tables] };
}
