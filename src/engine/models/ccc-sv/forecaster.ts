import { kalmanFilter } from '../../filters/state-space/kalman.ts';
import type { StateMoments, StateSpace } from '../../filters/state-space/model.ts';
import { estimatesOf } from '../shared/estimation/fitted.ts';
import { meanReturn } from '../shared/returns/mean.ts';
import type { Model } from '../types.ts';
import { evidenceAt } from './estimate.ts';
import { linearForm, logVariancesAt, stateAt } from './linear-form.ts';
import { measure } from './measurement.ts';
import { dynamicsOf, pairMatrix, shapeOf } from './parameters.ts';
import { particleScores, predictionOf } from './prediction.ts';
import { futuresOf } from './simulate.ts';

/** The state's law in the period after a model's last: the filter's forecast for one more period, all missing. */
function stateAfter(model: StateSpace): StateMoments {
  const observations = new Float64Array(model.observations.length + model.series).fill(NaN);
  observations.set(model.observations);
  const { predicted } = kalmanFilter({ ...model, observations });
  return stateAt(predicted, model.states, model.observations.length / model.series);
}

export const forecaster: Model['forecaster'] = (problem, fit, random) => {
  const { sample, options } = problem;
  const values = estimatesOf(fit);
  const dynamics = dynamicsOf(shapeOf(options, sample.names), values);
  const measurements = measure(problem);
  const model = linearForm(dynamics, evidenceAt(measurements, sample.names, values));
  const means = Float64Array.from(sample.values, (returns) => meanReturn(returns, options));
  const returnLaw = { means, correlation: pairMatrix('corr', sample.names, values) };
  const particles = particleScores(means.length, random);
  let state = stateAfter(model);
  return {
    update(returns) {
      const observations = means.map((centre, i) => measurements.series[i].next(returns[i] - centre));
      state = stateAfter({
        ...model,
        observations,
        initialMean: state.mean,
        initialCovariance: state.covariance,
      });
    },
    predict: () => predictionOf(returnLaw, logVariancesAt(dynamics, state, 0), particles),
    futures: (source) => futuresOf(dynamics, returnLaw, state, source),
  };
};
