import { InputError } from '../../../input-error.ts';
import { lawOf } from '../../../laws/catalogue.ts';
import { Mixture } from '../../../laws/mixture.ts';
import { scoredErrors } from '../../../laws/sv-errors.ts';
import { mention } from '../../../mention.ts';
import { sumOf } from '../../../numerics/statistics.ts';
import { singleSeriesPrediction, type Forecaster } from '../../forecaster.ts';
import { extensionsOf } from '../../shared/covariates/parameters.ts';
import { periodFeed, type Period } from '../../shared/covariates/periods.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import { meanReturn } from '../../shared/returns/mean.ts';
import type { Options, Problem } from '../../types.ts';
import { drawFactors, walkFactors } from '../simulate.ts';
import { errorTable } from './error-table.ts';
import { logVarianceSpread, QuickFilter, type QuickModel } from './filter.ts';

/** A forecast mixes log-variances this many standard deviations apart, as far as `REACH` on each side. */
const SPACING = 1.25;
const REACH = 5;
/** The law of a return changes little over this distance in log-variance. */
const MAX_STEP = 0.9;
/** A search changes one parameter at a time, and most leave the law as it is. */
const KEPT_LAWS = 4;

/** Returns the function that gives the model at any values. */
export function quickModels(options: Options): (values: Values) => QuickModel {
  const law = lawOf(options);
  const recent = new Map<string, Pick<QuickModel, 'errors' | 'table'>>();
  return (values) => {
    const key = law.parameters.map(({ name }) => values[name]).join();
    const errors = recent.get(key)?.errors ?? scoredErrors(law, values);
    const parts = recent.get(key) ?? { errors, table: errorTable(errors.law) };
    if (recent.set(key, parts).size > KEPT_LAWS) recent.delete([...recent.keys()][0]);
    return { values, ...parts, extensions: extensionsOf(options, values) };
  };
}

/** As `filter.update`, but data that the model cannot explain are refused. */
export function checkedUpdate(filter: QuickFilter, period: Period): number {
  const logDensity = filter.update(period);
  if (Number.isFinite(logDensity)) return logDensity;
  throw new InputError(
    `A return of ${period.value.toPrecision(3)} is all but impossible at these parameters. Check the data for errors ` +
      `and any ${mention('fix')} values, or choose ${mention('errors')} with heavier tails.`,
  );
}

/** The law of the next return: its error's, mixed over the normal law of the log-variance. */
export function nextReturn(filter: QuickFilter, { errors }: QuickModel, mean: number): Mixture {
  const sd = Math.sqrt(logVarianceSpread(filter));
  const spacing = Math.min(SPACING, MAX_STEP / sd);
  const half = Math.ceil(REACH / spacing);
  const scores = Array.from({ length: 2 * half + 1 }, (_, node) => (node - half) * spacing);
  const heights = scores.map((score) => Math.exp(-0.5 * score * score));
  const total = sumOf(heights);
  const sds = scores.map((score) => Math.exp((filter.logVariance + sd * score) / 2));
  return new Mixture([{ law: errors.law, mean, weights: heights.map((height) => height / total), sds }]);
}

export function quickForecaster(problem: Problem, values: Values): Forecaster {
  const { sample, options } = problem;
  const model = quickModels(options)(values);
  const feed = periodFeed(problem);
  const mean = meanReturn(sample.values[0], options);
  const filter = new QuickFilter(model);
  for (const period of feed.data) checkedUpdate(filter, period);
  return {
    update: (returns, covariates) => void checkedUpdate(filter, feed.next(returns[0], covariates)),
    predict: () => singleSeriesPrediction(nextReturn(filter, model, mean)),
    futures: (random) => (future) => {
      const returns = future.returns[0];
      walkFactors(values, model.errors, drawFactors(filter, random), random, returns, future.volatility[0]);
      for (let t = 0; t < returns.length; t++) returns[t] += mean;
    },
  };
}
