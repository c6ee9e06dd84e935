import type { Random } from '../../numerics/random.ts';
import { sharesOf } from '../../numerics/statistics.ts';
import type { FitResult, TimeSeries } from '../../result.ts';
import { varianceTable } from '../shared/factors/names.ts';
import type { Sample } from '../types.ts';
import { requireExplained } from './fitted.ts';
import { covarianceOf, filteredMoments, sumOverParticles } from './moments.ts';
import type { PanicParameters } from './parameters.ts';
import { runFilter, type ParticleFilter } from './particle-filter.ts';
import type { Shape } from './shape.ts';

export function factorNames({ factors, components }: Pick<Shape, 'factors' | 'components'>): string[] {
  return Array.from(
    { length: components },
    (_, k) => `${k < factors ? 'Factor' : 'Panic factor'} ${(k % factors) + 1}`,
  );
}

/** What one pass of the filter says about each period, given the returns up to it. */
export function filteredStates(
  filter: ParticleFilter,
  parameters: PanicParameters,
  { names, values }: Sample,
  random: Random,
): Pick<FitResult, 'series' | 'correlations' | 'tables'> {
  const { shape } = filter;
  const { series: count, factors, components, regimes } = shape;
  const { loadings, noise } = parameters;
  const periods = values[0].length;
  const blank = (quantity: string, subjects: string[]): TimeSeries[] =>
    subjects.map((subject) => ({ quantity, subject, timing: 'filtered', mean: new Float64Array(periods) }));
  const volatility = blank('volatility', names);
  const factorVolatility = blank('factor volatility', factorNames(shape));
  const shares = blank('factor share', names);
  const panics = blank('panic probability', [...names, 'any']);
  const correlations = new Float32Array((periods * count * (count - 1)) / 2);
  const explained = names.map(() => new Float64Array(components));
  let pair = 0;

  function visit(t: number): void {
    const { cloud } = filter;
    const moments = filteredMoments(shape, cloud);
    const covariance = covarianceOf(shape, parameters, moments);
    const explain = (i: number, k: number, variance: number): void =>
      void (explained[i][k] += (loadings[i * factors + (k % factors)] ** 2 * variance) / periods);
    cloud.logVariances.forEach((values, k) => {
      let sum = 0;
      for (let i = 0; i < values.length; i++) sum += cloud.weights[i] * Math.exp(0.5 * values[i]);
      factorVolatility[k].mean[t] = sum;
    });
    for (let i = 0; i < count; i++) {
      const variance = covariance[i * count + i];
      volatility[i].mean[t] = Math.sqrt(variance);
      shares[i].mean[t] = 1 - noise[i] ** 2 / variance;
      for (let k = 0; k < factors; k++) explain(i, k, moments.variances[k]);
      for (let j = i + 1; j < count; j++) {
        correlations[pair++] = covariance[i * count + j] / Math.sqrt(variance * covariance[j * count + j]);
      }
    }
    const probabilities = sumOverParticles(shape, cloud, cloud.weights);
    panics[count].mean[t] = Math.max(1 - probabilities[0], 0);
    regimes.forEach((members, s) => {
      for (const i of members) {
        panics[i].mean[t] = Math.min(panics[i].mean[t] + probabilities[s], panics[count].mean[t]);
        moments.panicVariances.forEach((sums, k) => explain(i, factors + k, sums[s]));
      }
    });
  }

  requireExplained(runFilter(filter, parameters, values, random, { visit }));
  const sources = explained.map((parts, i) => sharesOf([...parts, noise[i] ** 2]));
  return {
    series: [...volatility, ...factorVolatility, ...shares, ...(regimes.length > 1 ? panics : [])],
    correlations: { timing: 'filtered', values: correlations },
    tables: [varianceTable(names, factorNames(shape), sources)],
  };
}
