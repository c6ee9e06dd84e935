// The quasi-likelihood's exact gradient, from one backward pass. With the smoother's slope r and curvature U about the
// next state, a period adds (r r' - U) / 2 to the derivative by the shocks' covariance.
import { matrixOf } from '../../numerics/matrices.ts';
import { Curvature, Slope } from '../../filters/state-space/backward.ts';
import { copy, dotAt, factorsOf, inverseFromFactor, sandwichInPlace } from '../../numerics/matrix-blocks.ts';
import { kalmanFilter, type Filtered } from '../../filters/state-space/kalman.ts';
import { loadingName } from '../shared/factors/names.ts';
import type { Values } from '../shared/estimation/maximum-likelihood.ts';
import { pairName } from '../shared/returns/pairs.ts';
import { linearForm, type Evidence } from './linear-form.ts';
import { dynamicsOf, phiName, type Dynamics, type Shape } from './parameters.ts';

/** The derivative by each entry of the dynamics, with the others held. */
type Gradient = Omit<Dynamics, 'shape'>;

/** For each period, the inverse of its observed noise's covariance, with zeros for what is missing. */
function noisePrecisions({ observations, noiseCovariance }: Evidence, size: number): Float64Array[] {
  const known = new Map<string, Float64Array>();
  return Array.from({ length: observations.length / size }, (_, t) => {
    const missing: number[] = [];
    for (let i = 0; i < size; i++) if (Number.isNaN(observations[t * size + i])) missing.push(i);
    const key = missing.join();
    let precision = known.get(key);
    if (precision) return precision;
    const observed = matrixOf(size, size, (i, j) =>
      missing.includes(i) || missing.includes(j) ? 0 : noiseCovariance[i * size + j],
    );
    precision = inverseFromFactor(factorsOf(observed, size), size);
    known.set(key, precision);
    return precision;
  });
}

class BackwardPass {
  readonly gradient: Gradient;
  private readonly dynamics: Dynamics;
  private readonly filter: Filtered;
  private readonly slope: Slope;
  private readonly curvature: Curvature;
  /** This period's smoothed state and noise. */
  private readonly state: Float64Array;
  private readonly noise: Float64Array;
  private readonly explained: Float64Array;
  private readonly half: Float64Array;
  private readonly exposure: Float64Array;

  constructor(dynamics: Dynamics, filter: Filtered) {
    const [size, states] = [dynamics.mu.length, dynamics.phi.length];
    const zeros = (count: number): Float64Array => new Float64Array(count);
    this.dynamics = dynamics;
    this.filter = filter;
    this.slope = new Slope(filter);
    this.curvature = new Curvature(filter);
    this.gradient = {
      mu: zeros(size),
      loadings: zeros(size * states),
      phi: zeros(states),
      shockCovariance: zeros(states ** 2),
    };
    [this.state, this.exposure, this.noise] = [states, states, size].map(zeros);
    [this.explained, this.half] = [states ** 2, states ** 2].map(zeros);
  }

  /** From period t + 1 back to t. The transition is diagonal, which spares the core's two matrix products. */
  crossTransition(t: number): void {
    const { gradient, state } = this;
    const { phi } = this.dynamics;
    const { mean, covariance } = this.filter.filtered;
    const [r, U, states] = [this.slope.value, this.curvature.value, phi.length];
    for (let i = 0; i < states; i++) {
      let smoothed = mean[t * states + i];
      for (let j = 0, cell = i * states; j < states; j++, cell++) {
        const carried = covariance[t * states * states + cell] * phi[j];
        smoothed += carried * r[j];
        gradient.phi[i] -= carried * U[cell];
        gradient.shockCovariance[cell] += 0.5 * (r[i] * r[j] - U[cell]);
        U[cell] *= phi[i] * phi[j];
      }
      state[i] = smoothed;
      gradient.phi[i] += r[i] * smoothed;
    }
    for (let i = 0; i < states; i++) r[i] *= phi[i];
  }

  /** By Fisher's identity, the smoothed gradient of the noise's log density. */
  crossObservations(t: number, observations: Float64Array, precision: Float64Array): void {
    const { gradient, state, noise, explained, exposure } = this;
    const { mu, loadings, shape } = this.dynamics;
    const { covariance } = this.filter.filtered;
    const [size, { states, factors }] = [mu.length, shape];
    for (let i = 0; i < size; i++) {
      const error = observations[t * size + i] - mu[i] - dotAt(loadings, i * states, state, 0, states);
      noise[i] = Number.isNaN(error) ? 0 : error;
    }
    if (factors > 0) {
      copy(explained, 0, this.curvature.value, 0, explained.length);
      sandwichInPlace(explained, covariance, t * explained.length, this.half, states);
    }
    for (let i = 0; i < size; i++) {
      const pull = dotAt(precision, i * size, noise, 0, size);
      gradient.mu[i] += pull;
      for (let k = 0; k < factors; k++) {
        let sum = 0;
        for (let j = 0; j < size; j++) sum += precision[i * size + j] * loadings[j * states + k];
        exposure[k] = sum;
      }
      for (let k = 0; k < factors; k++) {
        const smoothedSpread =
          dotAt(exposure, 0, covariance, (t * states + k) * states, states) -
          dotAt(exposure, 0, explained, k * states, states);
        gradient.loadings[i * states + k] += pull * state[k] - smoothedSpread;
      }
    }
    this.slope.crossObservations(t, this.filter.errors);
    this.curvature.crossObservations(t);
  }

  /** The first state's covariance is shockCovariance[i, j] / (1 - phi[i] phi[j]). */
  addStationaryStart(): void {
    const { gradient } = this;
    const { phi, shockCovariance } = this.dynamics;
    const [r, U] = [this.slope.value, this.curvature.value];
    shockCovariance.forEach((shock, cell) => {
      const [i, j] = [Math.floor(cell / phi.length), cell % phi.length];
      const rest = 1 - phi[i] * phi[j];
      const byShock = (0.5 * (r[i] * r[j] - U[cell])) / rest;
      gradient.shockCovariance[cell] += byShock;
      gradient.phi[i] += (2 * byShock * shock * phi[j]) / rest;
    });
  }
}

function byName(shape: Shape, values: Values, gradient: Gradient): Values {
  const { names, factors, states } = shape;
  const score: Values = {};
  const add = (name: string, term: number): void => void (score[name] = (score[name] ?? 0) + term);
  if (!shape.isWalk) gradient.phi.forEach((term, state) => add(phiName(shape, state), term));
  names.forEach((name, i) => {
    add(`mu[${name}]`, gradient.mu[i]);
    for (let k = 0; k < Math.min(factors, i + 1); k++)
      add(loadingName(name, k), gradient.loadings[i * states + k]);
    for (let j = 0; factors === 0 && j < states; j++) {
      const term = gradient.shockCovariance[i * states + j] * values[`sigma[${names[j]}]`];
      const pair = pairName('shock', names, i, j);
      add(`sigma[${name}]`, 2 * term * (i === j ? 1 : values[pair]));
      if (i !== j) add(pair, term * values[`sigma[${name}]`]);
    }
  });
  return score;
}

export type QuasiLikelihood = (values: Values) => { value: number; score(): Values };

export function quasiLikelihood(shape: Shape, evidence: Evidence): QuasiLikelihood {
  const precisions = noisePrecisions(evidence, shape.names.length);
  return (values) => {
    const dynamics = dynamicsOf(shape, values);
    const filter = kalmanFilter(linearForm(dynamics, evidence));
    return {
      value: filter.logLikelihood,
      score() {
        const pass = new BackwardPass(dynamics, filter);
        for (let t = precisions.length - 1; t >= 0; t--) {
          pass.crossTransition(t);
          pass.crossObservations(t, evidence.observations, precisions[t]);
        }
        if (!shape.isWalk) pass.addStationaryStart();
        return byName(shape, values, pass.gradient);
      },
    };
  };
}
