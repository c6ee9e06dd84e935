// The Gaussian model that stands in for the counts (Durbin and Koopman 1997; Miller Lira 2012, section 1.5.1).
// Near a log intensity m, a count says as much as a normal value m + (count - e^m) / e^m with variance 1 / e^m.
import { interleaved } from '../../../numerics/panel.ts';
import { LOG_TWO_PI, logGamma } from '../../../numerics/special.ts';
import { dotAt } from '../../../numerics/matrix-blocks.ts';
import { kalmanFilter } from '../../../filters/state-space/kalman.ts';
import type { SimulationSmoother, SmootherChoice } from '../../../filters/state-space/simulation-smoother.ts';
import { kalmanSmoother } from '../../../filters/state-space/smoother.ts';
import { type FactorSystem } from '../factors.ts';
import { smootherFor } from '../gaussian/sampler.ts';
import { lawOf } from '../readouts.ts';
import { loadingRows } from './filter.ts';

export interface Counts {
  /** Period after period. */
  values: Float64Array;
  /** The sum of their log factorials. */
  logFactorials: number;
}

type StandIn = FactorSystem & { observations: Float64Array; noiseVariances: Float64Array };

export interface Approximation {
  system: StandIn;
  counts: Counts;
  smoother: SimulationSmoother;
  /** The factors' mean path under the stand-in. */
  centre: Float64Array;
  /** The log intensities on that path. */
  logIntensities: Float64Array;
}

/** Newton's method stops once no log intensity moves this far. One more step follows, which squares the error. */
const TOLERANCE = 1e-5;
const MAX_RISE = 2;
const MAX_STEPS = 100;
/** The number of refits is fixed, so that the result is smooth in the parameters. */
const WIDENING_STEPS = 3;
/** A log intensity's variance is capped here, since beyond it the refits overshoot. */
const MAX_VARIANCE = 3;

export function countsOf(series: Float64Array[]): Counts {
  const values = interleaved(series);
  const logFactorials = values.reduce((sum, count) => sum + (count > 1 ? logGamma(count + 1) : 0), 0);
  return { values, logFactorials };
}

/** The stand-in fitted at these log intensities, or on average over normal laws about them. */
function standIn(
  system: FactorSystem,
  counts: Counts,
  logs: Float64Array,
  variances?: Float64Array,
): StandIn {
  const [observations, noiseVariances] = [0, 1].map(() => new Float64Array(logs.length));
  for (let i = 0; i < logs.length; i++) {
    noiseVariances[i] = Math.exp(-logs[i] - (variances ? variances[i] / 2 : 0));
    observations[i] = logs[i] + counts.values[i] * noiseVariances[i] - 1;
  }
  return { ...system, observations, noiseVariances };
}

function smoothed(system: StandIn, counts: Counts, choice: SmootherChoice): Approximation {
  const { states, series, loadings } = system;
  const logIntensities = new Float64Array(counts.values.length);
  const centre = new Float64Array((logIntensities.length / series) * states);
  const smoother = smootherFor(system, choice);
  smoother.pathFromNoise(new Float64Array(smoother.noiseLength), centre);
  for (let first = 0, value = 0; first < centre.length; first += states)
    for (let i = 0; i < series; i++)
      logIntensities[value++] = dotAt(loadings, i * states, centre, first, states);
  return { system, counts, smoother, centre, logIntensities };
}

/** Finds the mode by Newton's method, each step a smoothing. Nothing where that fails. */
export function atMode(
  system: FactorSystem,
  counts: Counts,
  choice: SmootherChoice,
): Approximation | undefined {
  const logs = counts.values.map((count) => Math.log((count || 0) + 0.5));
  for (let step = 0, largest = Infinity; step < MAX_STEPS && !Number.isNaN(largest); step++) {
    const approximation = smoothed(standIn(system, counts, logs), counts, choice);
    if (largest < TOLERANCE) return approximation;
    largest = 0;
    for (let i = 0; i < logs.length; i++) {
      if (Number.isNaN(counts.values[i])) continue;
      const move = approximation.logIntensities[i] - logs[i];
      largest = Math.max(largest, Math.abs(move));
      logs[i] += Math.min(move, MAX_RISE);
    }
  }
  return undefined;
}

/**
 * The importance law. Small counts skew the posterior away from its mode, so each count's quadratic is fitted again
 * over the whole law of its log intensity (Koopman, Lucas and Scharth 2015). For the Poisson law that has a closed form.
 */
export function approximate(
  system: FactorSystem,
  counts: Counts,
  choice: SmootherChoice,
): Approximation | undefined {
  let current = atMode(system, counts, choice)?.system;
  if (!current) return undefined;
  const rows = loadingRows(system).map((weights) => ({ weights }));
  const [logs, variances] = [0, 1].map(() => new Float64Array(counts.values.length));
  for (let step = 0; step < WIDENING_STEPS; step++) {
    const moments = kalmanSmoother(kalmanFilter(current));
    for (let i = 0; i < logs.length; i++) {
      const { mean, variance } = lawOf(rows[i % rows.length], moments, Math.floor(i / rows.length));
      logs[i] = mean;
      variances[i] = Math.min(variance, MAX_VARIANCE);
    }
    current = standIn(system, counts, logs, variances);
  }
  return smoothed(current, counts, choice);
}

/** The stand-in's likelihood times the weight of its mean path. At the mode that is Laplace's approximation. */
export function centralLogLikelihood({ system, counts, smoother, logIntensities }: Approximation): number {
  const { observations, noiseVariances } = system;
  let sum = smoother.logLikelihood() - counts.logFactorials;
  logIntensities.forEach((log, i) => {
    if (Number.isNaN(observations[i])) return;
    const deviance =
      LOG_TWO_PI + Math.log(noiseVariances[i]) + (observations[i] - log) ** 2 / noiseVariances[i];
    sum += counts.values[i] * log - Math.exp(log) + deviance / 2;
  });
  return sum;
}
