// The filter of every Wishart model: y[t] is N(0, covariance[t]), and one Wishart law stands for what is known of that
// covariance. A model's dynamics give its likelihood, forecaster and simulator. Beliefs are replaced, never changed.
import { InputError } from '../../../input-error.ts';
import { inverse } from '../../../kernels/simd-matrices.ts';
import { drawNormal, semidefiniteCholesky } from '../../../numerics/cholesky.ts';
import { difference } from '../../../numerics/matrices.ts';
import { periodsOf } from '../../../numerics/mean-product.ts';
import { requireRegular } from '../../../numerics/multivariate-normal.ts';
import type { Random } from '../../../numerics/random.ts';
import type { FitResult } from '../../../result.ts';
import { emptyFuture, type Forecaster, type Future } from '../../forecaster.ts';
import { demeaned, meanReturn } from '../../shared/returns/mean.ts';
import { simulatedColumns } from '../../shared/returns/simulated-columns.ts';
import type { Problem, SimulatedColumn } from '../../types.ts';
import { predictionOf, type Dynamics } from './belief.ts';

export const STALE_REMEDY = 'Drop that column, or blank its stale prices.';

export const shocksOf = ({ sample, options }: Problem): Float64Array[] =>
  periodsOf(sample.values.map((values) => demeaned(values, options)));

/** A search's verdict in words that do not speak for the parameters that were taken from the sample. */
export function searchDetail({ parameters, verdict }: Pick<FitResult, 'parameters' | 'verdict'>): string {
  if (verdict.level !== 'good') return verdict.detail;
  const searched = parameters.filter(({ fixed }) => !fixed).map(({ name }) => name);
  return searched.length > 0
    ? `The likelihood has a clear maximum in ${searched.join(', ')}.`
    : 'No search was needed.';
}

/** The sum of each period's log density given those before it. */
export function filterScore(dynamics: Dynamics, periods: Float64Array[]): number {
  let [belief, sum] = [dynamics.first, 0];
  for (const shocks of periods) {
    sum += dynamics.law.logDensity(belief, shocks);
    if (!Number.isFinite(sum)) return -Infinity;
    belief = dynamics.advance(belief, shocks);
  }
  return sum;
}

function fillFuture(
  dynamics: Dynamics,
  first: Float64Array,
  mean: Float64Array,
  random: Random,
  future: Future,
): void {
  const size = mean.length;
  const [factor, shocks] = [new Float64Array(size * size), new Float64Array(size)];
  for (let t = 0, precision = first; t < future.returns[0].length; t++) {
    if (t > 0) precision = dynamics.draw(precision, random);
    const covariance = inverse(precision);
    if (semidefiniteCholesky(covariance, size, factor) >= 0) {
      throw new InputError(
        `After ${t} simulated periods the covariance has wandered until it is singular. Simulate fewer, or raise nu.`,
      );
    }
    drawNormal(factor, shocks, random);
    for (let i = 0; i < size; i++) {
      future.returns[i][t] = mean[i] + shocks[i];
      future.volatility[i][t] = Math.sqrt(covariance[i * size + i]);
    }
  }
}

export function wishartForecaster(problem: Problem, dynamics: Dynamics): Forecaster {
  const { sample, options } = problem;
  const mean = Float64Array.from(sample.values, (values) => meanReturn(values, options));
  let belief = shocksOf(problem).reduce((before, shocks) => dynamics.advance(before, shocks), dynamics.first);
  return {
    update(returns) {
      belief = dynamics.advance(belief, difference(returns, mean));
    },
    predict() {
      requireRegular(belief.scatter, sample.names, STALE_REMEDY);
      return predictionOf(dynamics.law, belief, mean);
    },
    futures: (random) => (future) =>
      fillFuture(dynamics, dynamics.law.drawPrecision(belief, random), mean, random, future),
  };
}

export function simulateWishart(
  dynamics: Dynamics,
  length: number,
  random: Random,
  names: string[],
): SimulatedColumn[] {
  const future = emptyFuture(names.length, length);
  const first = dynamics.law.drawPrecision(dynamics.first, random);
  fillFuture(dynamics, first, new Float64Array(names.length), random, future);
  return simulatedColumns(names, future);
}
