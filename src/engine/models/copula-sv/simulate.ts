import { multiplyLower } from '../../numerics/cholesky.ts';
import type { Random } from '../../numerics/random.ts';
import { emptyFuture, type Future } from '../forecaster.ts';
import { simulatedColumns, simulatedFactors } from '../shared/returns/simulated-columns.ts';
import type { Model } from '../types.ts';
import { Dynamics } from './dynamics.ts';
import { copulaParameters, shapeOf } from './parameters.ts';
import { NormalScores } from './scores.ts';

/** Returns a function that fills a future of mean zero from first log-variances, which it moves on. */
export function copulaSimulator(
  dynamics: Dynamics,
  random: Random,
): (logVariances: Float64Array, future: Future, ofFactors?: Future) => void {
  const { assets, factors, rows } = dynamics.shape;
  const { nu, loading, root } = dynamics.parameters;
  const margins = Array.from(nu, (degrees) => new NormalScores(degrees));
  const [values, deviations] = [new Float64Array(rows), new Float64Array(rows)];
  const ofSeries = values.subarray(0, assets);
  return (logVariances, { returns, volatility }, ofFactors) => {
    for (let t = 0; t < returns[0].length; t++) {
      for (let i = 0; i < rows; i++) values[i] = random.normal();
      multiplyLower(root, ofSeries);
      for (let i = 0; i < rows; i++) {
        deviations[i] = Math.exp(logVariances[i] / 2);
        values[i] = deviations[i] * margins[i].errorOf(values[i]);
      }
      for (let i = 0; i < assets; i++) {
        let value = values[i];
        let variance = deviations[i] ** 2;
        for (let k = 0; k < factors; k++) {
          value += loading[i * factors + k] * values[assets + k];
          variance += (loading[i * factors + k] * deviations[assets + k]) ** 2;
        }
        returns[i][t] = value;
        volatility[i][t] = Math.sqrt(variance);
      }
      for (let k = 0; ofFactors && k < factors; k++) {
        ofFactors.returns[k][t] = values[assets + k];
        ofFactors.volatility[k][t] = deviations[assets + k];
      }
      for (let i = 0; i < rows; i++) values[i] = random.normal();
      dynamics.advance(logVariances, 0, 0, values, 0);
    }
  };
}

export const simulateCopulaSv: Model['simulate'] = (options, values, length, random, names) => {
  const shape = shapeOf(options, names);
  const dynamics = new Dynamics(shape, copulaParameters(options, names, values));
  const [series, factors] = [shape.assets, shape.factors].map((count) => emptyFuture(count, length));
  copulaSimulator(dynamics, random)(dynamics.drawFirst(random), series, factors);
  return [...simulatedColumns(names, series), ...simulatedFactors(factors)];
};
