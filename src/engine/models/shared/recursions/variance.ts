import { InputError } from '../../../input-error.ts';
import type { FitResult } from '../../../result.ts';
import { estimatesOf } from '../estimation/fitted.ts';
import { sampleMeans } from '../../likelihood.ts';
import type { Values } from '../estimation/maximum-likelihood.ts';
import { returnWarnings } from '../returns/warnings.ts';
import type { Model, Problem } from '../../types.ts';
import { logLikelihood, recursionForecaster, variancePath, type Recursion } from '../../../filters/garch.ts';

/** The parts of a catalogue entry that follow from its variance recursion. */
export function recursionParts(
  recursionOf: (problem: Problem, values: Values) => Recursion,
): Required<Pick<Model, 'forecaster' | 'complete' | 'likelihood'>> {
  const fitted = (problem: Problem, fit: FitResult): Recursion => recursionOf(problem, estimatesOf(fit));
  return {
    forecaster(problem, fit) {
      const recursion = fitted(problem, fit);
      const [returns] = problem.sample.values;
      return recursionForecaster(recursion, variancePath(recursion, returns)[returns.length]);
    },
    likelihood: (problem) => ({
      sampleMoments: sampleMeans(problem),
      at: (values) => ({ value: logLikelihood(recursionOf(problem, values), problem.sample.values[0]) }),
    }),
    complete(problem, result) {
      const recursion = fitted(problem, result);
      const [returns] = problem.sample.values;
      const likelihood = logLikelihood(recursion, returns);
      if (!Number.isFinite(likelihood)) {
        throw new InputError(
          'At these parameters the variance falls to zero or overflows. Check the --fix values, and blank any ' +
            'long run of stale prices.',
        );
      }
      const volatility = variancePath(recursion, returns).slice(0, -1).map(Math.sqrt);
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
