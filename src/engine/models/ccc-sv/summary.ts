import { asMatrix, symmetricEigen } from '../../numerics/eigen.ts';
import { normalQuantile } from '../../numerics/special.ts';
import { sumOf } from '../../numerics/statistics.ts';
import type { FitResult, ResultTable, TimeSeries } from '../../result.ts';
import { kalmanFilter } from '../../filters/state-space/kalman.ts';
import type { StateMoments } from '../../filters/state-space/model.ts';
import { kalmanSmoother } from '../../filters/state-space/smoother.ts';
import { estimatesOf } from '../shared/estimation/fitted.ts';
import { pairsOf } from '../shared/returns/pairs.ts';
import { returnWarnings } from '../shared/returns/warnings.ts';
import type { Problem } from '../types.ts';
import { fromLogSquares } from './correlations.ts';
import { evidenceAt } from './estimate.ts';
import { linearForm, logVariancesAt } from './linear-form.ts';
import { measure } from './measurement.ts';
import { dynamicsOf, pairNames, shapeOf, type Dynamics } from './parameters.ts';

const MAX_COMPONENTS = 5;
const MIN_SHARE = 0.005;

/** Takes each best linear estimate and its mean squared error as those of a normal log-variance. */
function volatilitySeries(dynamics: Dynamics, moments: StateMoments): TimeSeries[] {
  const { names, states } = dynamics.shape;
  const periods = moments.mean.length / states;
  const reach = normalQuantile(0.95);
  const series = names.map((subject) => {
    const [mean, lower, upper] = [0, 1, 2].map(() => new Float64Array(periods));
    return { quantity: 'volatility', subject, timing: 'smoothed' as const, mean, lower, upper };
  });
  for (let t = 0; t < periods; t++) {
    const law = logVariancesAt(dynamics, moments, t);
    series.forEach(({ mean, lower, upper }, i) => {
      const variance = Math.max(law.covariance[i * names.length + i], 0);
      mean[t] = Math.exp(law.mean[i] / 2 + variance / 8);
      lower[t] = Math.exp((law.mean[i] - reach * Math.sqrt(variance)) / 2);
      upper[t] = Math.exp((law.mean[i] + reach * Math.sqrt(variance)) / 2);
    });
  }
  return series;
}

/** A few large shares suggest as many factors. With factors, these are their loadings in the most readable rotation. */
function shockComponents(dynamics: Dynamics): ResultTable {
  const { names, states } = dynamics.shape;
  const shocks = { mean: new Float64Array(states), covariance: dynamics.shockCovariance };
  const covariance = asMatrix(logVariancesAt(dynamics, shocks, 0).covariance);
  const { values: variances, vectors } = symmetricEigen(covariance);
  const total = covariance.trace();
  const largest = [...variances.keys()]
    .reverse()
    .slice(0, MAX_COMPONENTS)
    .filter((k) => variances[k] > MIN_SHARE * total);
  const loadings = largest.map((k) => {
    const direction = vectors.getColumn(k);
    const sign = sumOf(direction) < 0 ? -1 : 1;
    return direction.map((value) => sign * value * Math.sqrt(variances[k]));
  });
  return {
    name: 'shock-components',
    title: 'Loadings on the principal components of the volatility shocks',
    columns: ['series', ...largest.map((_, rank) => `component ${rank + 1}`)],
    rows: [
      ...names.map((name, i) => [name, ...loadings.map((column) => column[i])]),
      ['(share of all variance)', ...largest.map((k) => variances[k] / total)],
    ],
  };
}

export function complete(problem: Problem, result: FitResult): FitResult {
  const { sample, options } = problem;
  const { names } = sample;
  const values = estimatesOf(result);
  const dynamics = dynamicsOf(shapeOf(options, names), values);
  const measurements = measure(problem);
  const filter = kalmanFilter(linearForm(dynamics, evidenceAt(measurements, names, values)));
  const correlations = pairNames('corr', names).map((name) => values[name]);
  const ofSquares = fromLogSquares(measurements, dynamics, filter.predicted);
  const tables: ResultTable[] = [
    {
      name: 'quasi-likelihood',
      title: 'Quasi-likelihood of the log squared returns',
      columns: ['quantity', 'estimate'],
      rows: [['Quasi-log-likelihood', filter.logLikelihood]],
    },
    shockComponents(dynamics),
    {
      name: 'signed-correlations',
      title: 'Correlations, beside those from log squares with their signs recovered',
      columns: ['a', 'b', 'correlation', 'from log squares'],
      rows: pairsOf(names.length).map(([i, j], pair) => [
        names[i],
        names[j],
        correlations[pair],
        ofSquares[pair],
      ]),
    },
  ];
  const everyPeriod = new Float32Array(sample.values[0].length * correlations.length);
  for (let at = 0; at < everyPeriod.length; at += correlations.length) everyPeriod.set(correlations, at);
  return {
    ...result,
    series: volatilitySeries(dynamics, kalmanSmoother(filter)),
    correlations: { timing: 'smoothed', values: everyPeriod },
    tables,
    warnings: [...result.warnings, ...returnWarnings(sample)],
  };
}
