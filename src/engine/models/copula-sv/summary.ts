import type { FitResult } from '../../result.ts';
import { valuesOfDraw } from '../shared/estimation/fitted.ts';
import { summariseFactors } from '../shared/factors/summary.ts';
import type { Problem, ThinnedDraw } from '../types.ts';
import { errorCorrelations } from './moments.ts';
import { copulaParameters, shapeOf } from './parameters.ts';

const MAX_DRAWS = 200;
/** The factor model's advice on the number of factors does not apply, since the copula takes up what they leave. */
const FACTOR_TABLES = ['loadings', 'variance-explained'];

/** The posterior mean of each pair's correlation in each period, from equation 2.6 with the errors' own correlations. */
function meanCorrelations(
  { sample, options, fixed }: Problem,
  names: string[],
  thinned: ThinnedDraw[],
): Float32Array {
  const shape = shapeOf(options, sample.names);
  const { assets, factors } = shape;
  const pairs = (assets * (assets - 1)) / 2;
  const periods = sample.values[0].length;
  const count = Math.min(thinned.length, MAX_DRAWS);
  // Without factors, every period is like the first.
  const sums = new Float64Array((factors > 0 ? periods : 1) * pairs);
  // Each series' correlation with its own error, and with each factor.
  const [own, exposures] = [new Float64Array(assets), new Float64Array(assets * factors)];
  for (let draw = 0; draw < count; draw++) {
    const { parameters: free, paths } = thinned[Math.floor((draw * thinned.length) / count)];
    const values = valuesOfDraw(fixed, names, free);
    const parameters = copulaParameters(options, sample.names, values);
    const correlations = errorCorrelations(shape, parameters);
    for (let t = 0, next = 0; next < sums.length; t++) {
      for (let i = 0; i < assets; i++) {
        let rest = 1;
        for (let k = 0, at = i * factors; k < factors; k++, at++)
          rest -= (exposures[at] = (parameters.loading[at] * paths[assets + k][t]) / paths[i][t]) ** 2;
        own[i] = Math.sqrt(Math.max(rest, 0));
      }
      for (let i = 0; i < assets; i++) {
        for (let j = i + 1; j < assets; j++) {
          let sum = own[i] * own[j] * correlations[i * assets + j];
          for (let k = 0; k < factors; k++) sum += exposures[i * factors + k] * exposures[j * factors + k];
          sums[next++] += sum;
        }
      }
    }
  }
  return new Float32Array(periods * pairs).map((_, cell) => sums[cell % sums.length] / count);
}

export function summariseCopula(problem: Problem, result: FitResult, thinned: ThinnedDraw[]): FitResult {
  const { series, tables } =
    Number(problem.options.factors) > 0 ? summariseFactors(problem, result, thinned) : result;
  return {
    ...result,
    series,
    correlations: {
      timing: 'smoothed',
      values: meanCorrelations(problem, result.draws?.names ?? [], thinned),
    },
    tables: [...tables.filter(({ name }) => FACTOR_TABLES.includes(name)), ...result.tables],
  };
}
