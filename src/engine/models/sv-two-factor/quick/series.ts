import { insideUnit } from '../../../laws/distribution.ts';
import { normalQuantile } from '../../../numerics/special.ts';
import type { TimeSeries } from '../../../result.ts';
import { periodFeed } from '../../shared/covariates/periods.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import type { Problem } from '../../types.ts';
import { logVarianceSpread, QuickFilter, type Moments } from './filter.ts';
import { checkedUpdate, nextReturn, quickModels } from './forecaster.ts';

const BAND_SCORE = normalQuantile(0.95);

/** The factors before a period, and its log-variance less the prediction once its data are known. */
interface Step extends Moments {
  logVariance: number;
  shift: number;
  variance: number;
  shockCovariance: number;
}

type Normal = { mean: number; variance: number };

/**
 * The Rauch-Tung-Striebel smoother in the form of Bryson and Frazier, which inverts no matrix. Going back, `score` and
 * `information` hold what later data say of the next period's factors.
 */
function smooth({ phi1, sigma1, rho1 = 0, phi2, sigma2, rho2 = 0 }: Values, steps: Step[]): Normal[] {
  const [phi, pull] = [
    [phi1, phi2],
    [sigma1 * rho1, sigma2 * rho2],
  ];
  const both = [0, 1];
  let score = [0, 0];
  let information = [
    [0, 0],
    [0, 0],
  ];
  const quadratic = (a: number[], b: number[]): number =>
    both.reduce((sum, i) => sum + a[i] * (information[i][0] * b[0] + information[i][1] * b[1]), 0);
  const inner = (a: number[]): number => a[0] * score[0] + a[1] * score[1];
  const smoothed = steps.toReversed().map((step) => {
    const prior = logVarianceSpread(step);
    const slopes = [step.first + step.cross, step.second + step.cross].map(
      (covariance) => covariance / prior,
    );
    // The covariance of this log-variance with the next factors, given the data so far.
    const link = both.map((i) => phi[i] * slopes[i] * step.variance + pull[i] * step.shockCovariance);
    const law = {
      mean: step.logVariance + step.shift + inner(link),
      variance: Math.max(step.variance - quadratic(link, link), 0),
    };
    // Row i is the covariance of the next factors with the i-th element of inverse(P) x, for the prior covariance P.
    const rows = both.map((i) => both.map((j) => phi[j] * (Number(i === j) - slopes[j]) + link[j] / prior));
    const learnt = (prior - step.variance) / prior ** 2;
    [score, information] = [
      rows.map((row) => step.shift / prior + inner(row)),
      rows.map((row) => rows.map((other) => learnt + quadratic(row, other))),
    ];
    return law;
  });
  return smoothed.reverse();
}

function volatility(subject: string, timing: TimeSeries['timing'], laws: Normal[]): TimeSeries {
  const each = (exponent: (variance: number) => number): Float64Array =>
    Float64Array.from(laws, ({ mean, variance }) => Math.exp(mean / 2 + exponent(variance)));
  const [lower, upper] = [-0.5, 0.5].map((side) =>
    each((variance) => side * BAND_SCORE * Math.sqrt(variance)),
  );
  return { quantity: 'volatility', subject, timing, mean: each((variance) => variance / 8), lower, upper };
}

/** The smoothed and the filtered volatility, and each return's one-step PIT. */
export function quickSeries(problem: Problem, values: Values): TimeSeries[] {
  const model = quickModels(problem.options)(values);
  const filter = new QuickFilter(model);
  const { data } = periodFeed(problem);
  const pit = new Float64Array(data.length).fill(NaN);
  const steps = data.map((period, t): Step => {
    const { mean1, mean2, first, second, cross, logVariance } = filter;
    if (!Number.isNaN(period.value)) pit[t] = insideUnit(nextReturn(filter, model, 0).cdf(period.value));
    checkedUpdate(filter, period);
    const { filteredMean, filteredVariance: variance, shockCovariance } = filter;
    return {
      mean1,
      mean2,
      first,
      second,
      cross,
      logVariance,
      shift: filteredMean - logVariance,
      variance,
      shockCovariance,
    };
  });
  const filtered = steps.map(({ logVariance, shift, variance }) => ({ mean: logVariance + shift, variance }));
  const [subject] = problem.sample.names;
  return [
    volatility(subject, 'smoothed', smooth(values, steps)),
    volatility(subject, 'filtered', filtered),
    { quantity: 'pit', subject, timing: 'forecast', mean: pit },
  ];
}
