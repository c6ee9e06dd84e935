import { estimatesOf } from '../shared/estimation/fitted.ts';
import type { Model, Problem } from '../types.ts';
import { hmcMethod, hmcGradients } from './hmc/method.ts';
import type { Dynamics } from './filter/belief.ts';
import { simulateWishart, wishartForecaster } from './filter/filter.ts';
import { filterMethod, requireWholeDegrees } from './filter/method.ts';
import { withForecastRecord } from './filter/forecast-record.ts';
import { longRunDefinitions, longRunOf } from './long-run.ts';
import type { FitResult } from '../../result.ts';
import type { Process } from './process.ts';

/** The passes of the filter in a usual search. */
const FILTER_PASSES = 200;

/** The parts of a catalogue entry that follow from its process. */
export function processParts(
  process: Process,
): Required<Pick<Model, 'methods' | 'parameters' | 'simulate' | 'forecaster' | 'complete'>> {
  function fitted({ options, sample }: Problem, fit: FitResult): Dynamics {
    const values = estimatesOf(fit);
    return process.dynamics(options, values, longRunOf(values, sample.names));
  }
  return {
    methods: [filterMethod(process), hmcMethod(process)].map((method) => ({
      ...method,
      cost: (problem) => ({ cpuSeconds: processCpuSeconds(process, problem) }),
    })),
    parameters: (_options, sample) => [
      ...process.definitions(sample.names.length),
      ...longRunDefinitions(sample),
    ],
    simulate(options, values, length, random, names) {
      requireWholeDegrees(process, values);
      return simulateWishart(
        process.dynamics(options, values, longRunOf(values, names)),
        length,
        random,
        names,
      );
    },
    forecaster: (problem, fit) => wishartForecaster(problem, fitted(problem, fit)),
    complete: (problem, result) =>
      withForecastRecord(
        problem,
        fitted(problem, result),
        result,
        'Check the VaR in a backtest before relying on it.',
      ),
  };
}

/** A rough estimate of the seconds that a fit takes on one core. */
function processCpuSeconds(process: Process, problem: Problem): number {
  const { filter, gradient } = process.costs(problem.sample.names.length, problem);
  const microseconds =
    problem.method === 'hmc'
      ? Number(problem.settings.chains) * FILTER_PASSES * filter + hmcGradients(problem) * gradient
      : FILTER_PASSES * filter;
  return 1e-6 * problem.sample.values[0].length * microseconds;
}
