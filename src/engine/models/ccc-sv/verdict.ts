import { firstFew } from '../../first-few.ts';
import { mention } from '../../mention.ts';
import { mean, present, variance } from '../../numerics/statistics.ts';
import type { FitResult, ParameterSummary, Verdict } from '../../result.ts';
import { judge } from '../shared/estimation/judge.ts';
import { unestimated } from '../shared/estimation/unestimated.ts';
import { PHI_RANGE } from './coordinates.ts';
import type { Shape } from './parameters.ts';

/** The returns' variance must exceed the forecast one by this factor to be worth a warning. */
const NOTABLE_RATIO = 1.2;
const MAX_LISTED = 5;

const NO_MAXIMUM: Verdict = {
  level: 'bad',
  headline: 'No maximum found',
  detail: `The search stopped while the quasi-likelihood was still rising. Use ${mention('factors')}, fewer series or more data.`,
};

const listed = (names: string[]): string => firstFew(names, MAX_LISTED);

function looseParameters(parameters: ParameterSummary[]): Verdict[] {
  const loose = parameters.filter(({ fixed, sd }) => !fixed && sd === undefined);
  if (loose.length === 0) return [];
  const wanders = loose.some(
    ({ name, estimate }) => name.startsWith('phi') && estimate > 2 * PHI_RANGE.upper - 1.001,
  );
  return [
    {
      level: 'caution',
      headline: `The data do not pin down ${listed(loose.map(({ name }) => name))}`,
      detail:
        'The quasi-likelihood is flat there, or highest at the edge of the valid range, so a standard error would ' +
        `mislead. ${wanders ? `Try ${mention('volatility')} random-walk.` : `Try ${mention('factors')} 1, or more data.`}`,
    },
  ];
}

/** Log squares hardly notice a crash, so with heavy tails the level that fits them is too low for risk. */
function understatedRisk(names: string[], scores: Float64Array[]): Verdict[] {
  const understated = scores.flatMap((values, i) => {
    const squares = present(values).map((score) => score * score);
    const ratio = mean(squares);
    // The log of the ratio has two standard errors to clear, which a single crash cannot inflate.
    const error = Math.sqrt(Math.min(variance(squares) / ratio ** 2, 4) / squares.length);
    return ratio > NOTABLE_RATIO && Math.log(ratio) > 2 * error ? [{ name: names[i], ratio }] : [];
  });
  if (understated.length === 0) return [];
  const worstFirst = understated.sort((a, b) => b.ratio - a.ratio);
  return [
    {
      level: 'caution',
      headline: `Forecasts understate the variance of ${listed(worstFirst.map(({ name }) => name))}`,
      detail:
        `In this sample the returns' variance is up to ${worstFirst[0].ratio.toFixed(2)} times its forecast. A filter of ` +
        'log squares is slow to follow jumps and heavy tails. Backtest before you rely on its VaR.',
    },
  ];
}

export function judgeFit(
  { names }: Shape,
  parameters: ParameterSummary[],
  { converged, scores }: { converged: boolean; scores: Float64Array[] },
): Pick<FitResult, 'verdict' | 'warnings'> {
  const judged = judge(
    [...(converged ? looseParameters(parameters) : [NO_MAXIMUM]), ...understatedRisk(names, scores)],
    'The quasi-likelihood of the log squared returns has a maximum. It is not the likelihood, so comparisons do not rank this fit.',
  );
  return parameters.every(({ fixed }) => fixed) ? { ...judged, verdict: unestimated({}).verdict } : judged;
}
