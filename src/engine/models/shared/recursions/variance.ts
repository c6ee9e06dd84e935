// What every model of one series with an observed variance shares.
import { logLikelihood, nextVariance, variancePath, type Recursion } from '../../../filters/garch.ts';
import { InputError } from '../../../input-error.ts';
import { Mixture } from '../../../laws/mixture.ts';
import { mention } from '../../../mention.ts';
import type { FitResult } from '../../../result.ts';
import { singleSeriesPrediction, type Forecaster } from '../../forecaster.ts';
import { rangeColumn, rangesOf } from '../covariates/range.ts';
import { sampleMeans } from '../estimation/likelihood.ts';
import type { Model, Problem } from '../../types.ts';
import { estimatesOf } from '../estimation/fitted.ts';
import type { Values } from '../estimation/maximum-likelihood.ts';
import { returnWarnings } from '../returns/warnings.ts';

/** The parts of a catalogue entry that follow from its variance recursion. */
export function recursionParts(
  recursionOf: (problem: Problem, values: Values) => Recursion,
): Required<Pick<Model, 'forecaster' | 'complete' | 'likelihood'>> {
  const fitted = (problem: Problem, fit: FitResult): Recursion => recursionOf(problem, estimatesOf(fit));
  return {
    forecaster(problem, fit) {
      const recursion = fitted(problem, fit);
      const [returns] = problem.sample.values;
      const variance = variancePath(recursion, returns, rangesOf(problem))[returns.length];
      return recursionForecaster(recursion, variance, rangeColumn(problem));
    },
    likelihood: (problem) => ({
      sampleMoments: sampleMeans(problem),
      at: (values) => ({
        value: logLikelihood(recursionOf(problem, values), problem.sample.values[0], rangesOf(problem)),
      }),
    }),
    complete(problem, result) {
      const recursion = fitted(problem, result);
      const [returns] = problem.sample.values;
      const likelihood = logLikelihood(recursion, returns, rangesOf(problem));
      if (!Number.isFinite(likelihood)) {
        throw new InputError(
          `At these parameters the variance falls to zero or overflows. Check the ${mention('fix')} values, and blank any ` +
            'long run of stale prices.',
        );
      }
      const volatility = variancePath(recursion, returns, rangesOf(problem)).slice(0, -1).map(Math.sqrt);
      const pits = returns.map((value, t) => recursion.law.cdf((value - recursion.mean) / volatility[t]));
      const description = { subject: problem.sample.names[0], timing: 'forecast' } as const;
      return {
        ...result,
        logLikelihood: likelihood,
        series: [
          { quantity: 'volatility', ...description, mean: volatility },
          { quantity: 'pit', ...description, mean: pits },
        ],
        warnings: [...result.warnings, ...returnWarnings(problem.sample)],
      };
    },
  };
}

/** `firstVariance` is the variance of the next return, and `rangeAt` the range's place among the covariates. */
export function recursionForecaster(recursion: Recursion, firstVariance: number, rangeAt = -1): Forecaster {
  const { mean, law } = recursion;
  let variance = firstVariance;
  return {
    update(returns, covariates) {
      variance = nextVariance(recursion, variance, returns[0] - mean, covariates?.[rangeAt]);
    },
    predict: () =>
      singleSeriesPrediction(new Mixture([{ law, mean, weights: [1], sds: [Math.sqrt(variance)] }])),
    futures: (random) => (future) => {
      const returns = future.returns[0];
      const volatility = future.volatility[0];
      let current = variance;
      for (let t = 0; t < returns.length; t++) {
        volatility[t] = Math.sqrt(current);
        const shock = volatility[t] * law.draw(random);
        returns[t] = mean + shock;
        current = nextVariance(recursion, current, shock);
      }
    },
  };
}
