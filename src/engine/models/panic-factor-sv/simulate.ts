import type { Random } from '../../numerics/random.ts';
import { emptyFuture, type Future } from '../forecaster.ts';
import { conditionalVariance } from './moments.ts';
import type { PanicParameters } from './parameters.ts';
import type { Shape } from './shape.ts';

export interface HiddenState {
  regime: number;
  logVariances: Float64Array;
}

function stationaryState(shape: Shape, { mu, phi, sigma }: PanicParameters, random: Random): HiddenState {
  return {
    regime: random.integer(shape.regimes.length),
    logVariances: mu.map((mean, k) => mean + (sigma[k] / Math.sqrt(1 - phi[k] ** 2)) * random.normal()),
  };
}

/** Moves `state` on through every period of `future`, drawing the returns and calling `visit` after each. */
export function simulateFrom(
  { series, factors, components, regimes }: Shape,
  parameters: PanicParameters,
  state: HiddenState,
  { future, random, visit }: { future: Future; random: Random; visit?: (t: number) => void },
): void {
  const { loadings, noise, mu, phi, sigma, premium, stay } = parameters;
  const { logVariances } = state;
  const variances = new Float64Array(components);
  const shocks = new Float64Array(components);
  for (let t = 0; t < future.returns[0].length; t++) {
    if (random.uniform() > stay[0]) {
      state.regime = (state.regime + 1 + random.integer(regimes.length - 1)) % regimes.length;
    }
    for (let k = 0; k < components; k++) {
      logVariances[k] = mu[k] + phi[k] * (logVariances[k] - mu[k]) + sigma[k] * random.normal();
      variances[k] = Math.exp(logVariances[k]);
      shocks[k] = Math.sqrt(variances[k]) * random.normal();
    }
    for (let i = 0; i < series; i++) {
      const panics = regimes[state.regime].includes(i);
      let value = noise[i] * random.normal();
      for (let k = 0; k < factors; k++) {
        value += loadings[i * factors + k] * (premium[k] + shocks[k] + (panics ? shocks[factors + k] : 0));
      }
      future.returns[i][t] = value;
      future.volatility[i][t] = Math.sqrt(conditionalVariance(parameters, variances, i, panics));
    }
    visit?.(t);
  }
}

export interface Simulation extends Future {
  regimes: Int32Array;
  logVariances: Float64Array[];
}

export function simulatePanics(
  shape: Shape,
  parameters: PanicParameters,
  length: number,
  random: Random,
): Simulation {
  const future = emptyFuture(shape.series, length);
  const regimes = new Int32Array(length);
  const logVariances = Array.from({ length: shape.components }, () => new Float64Array(length));
  const state = stationaryState(shape, parameters, random);
  const visit = (t: number): void => {
    regimes[t] = state.regime;
    logVariances.forEach((path, k) => (path[t] = state.logVariances[k]));
  };
  simulateFrom(shape, parameters, state, { future, random, visit });
  return { ...future, regimes, logVariances };
}
