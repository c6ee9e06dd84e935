// The model holds its first log-variance close to mu. So data that opens in a crisis or a lull drags mu there, and
// phi rises towards 1 to excuse the rest of the sample for staying away.
import { roughLogVariance } from '../../filters/rough-log-variance.ts';
import { mention } from '../../mention.ts';
import { selectQuantile } from '../../numerics/select.ts';
import { mean, present } from '../../numerics/statistics.ts';
import { warningsOf, type FitResult, type Verdict } from '../../result.ts';
import { drawsOf, type Fitted } from '../shared/estimation/fitted.ts';
import { demeaned } from '../shared/returns/mean.ts';
import type { Problem } from '../types.ts';

/** A gap of 1 in log-variance is a factor of 1.65 in volatility. */
const NOTABLE_GAP = 1;
const FIRST_RETURNS = 10;

function startDoubt({ sample, options, fixed }: Problem, fit: Fitted): Verdict | undefined {
  const returns = demeaned(sample.values[0], options);
  const usual = mean(roughLogVariance(returns));
  const first = present(returns).subarray(0, FIRST_RETURNS);
  const opening = Math.log(mean(first.map((value) => value * value))) - usual;
  const gap = selectQuantile(drawsOf(fit, 'mu'), 0.5) - usual;
  if ('mu' in fixed || Math.abs(gap) < NOTABLE_GAP || !(opening * Math.sign(gap) > NOTABLE_GAP))
    return undefined;
  return {
    level: 'caution',
    headline: `The data opens in ${gap > 0 ? 'turmoil' : 'a lull'}, which distorts mu and phi`,
    detail:
      'This model starts the log-variance close to mu, so its long-run volatility comes out at ' +
      `${Math.exp(gap / 2).toPrecision(2)} times the sample’s usual level, and longer forecasts head there. Start at ` +
      `a more ordinary date with ${mention('from')}, or use ${mention('model')} sv.`,
  };
}

export function startWarnings(problem: Problem, fit: Fitted): string[] {
  return warningsOf(startDoubt(problem, fit));
}

export const startVerdict = (problem: Problem, fit: FitResult): Verdict =>
  (fit.verdict.level === 'good' && startDoubt(problem, fit)) || fit.verdict;
