// Two estimates of a posterior's log density at zero in one parameter.
import { laplaceFit } from '../../../mcmc/laplace.ts';
import { cholesky } from '../../../numerics/cholesky.ts';
import { integrate, momentsOf } from '../../../numerics/importance.ts';
import { constrain, logJacobian, unconstrain, type Interval } from '../../../numerics/interval.ts';
import type { Random } from '../../../numerics/random.ts';
import { variance } from '../../../numerics/statistics.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';

export interface Estimate {
  value: number;
  error: number;
}

/** The kernel's bandwidth, in posterior standard deviations. */
const BANDWIDTH = 0.3;
const BATCHES = 10;
/** The draws needed on each side of zero. With fewer, the density there would be an extrapolation. */
const MIN_DRAWS = 100;

/** The normal curve that fits the draws near zero (Hjort and Jones 1996). Unlike a kernel estimate it is right in a normal tail. */
function localLogDensity(draws: Float64Array, width: number): number {
  let [mass, first, second] = [0, 0, 0];
  for (const draw of draws) {
    const weight = Math.exp(-0.5 * (draw / width) ** 2);
    mass += weight;
    first += weight * draw;
    second += weight * draw * draw;
  }
  const centre = first / mass;
  const spread = second / mass - centre ** 2;
  return Math.log(mass / draws.length / Math.sqrt(2 * Math.PI * spread)) - centre ** 2 / (2 * spread);
}

/** From draws in their chains' order, with the jackknife error over batches. Nothing if too few reach zero. */
export function ordinateFromDraws(draws: Float64Array): Estimate | undefined {
  const below = draws.filter((draw) => draw < 0).length;
  if (Math.min(below, draws.length - below) < MIN_DRAWS) return undefined;
  const width = BANDWIDTH * Math.sqrt(variance(draws));
  const without = Array.from({ length: BATCHES }, (_, batch) =>
    localLogDensity(
      draws.filter((_, i) => Math.floor((i * BATCHES) / draws.length) !== batch),
      width,
    ),
  );
  const error = (BATCHES - 1) * Math.sqrt(variance(without) / BATCHES);
  return Number.isFinite(error) ? { value: localLogDensity(draws, width), error } : undefined;
}

export interface Unknown {
  name: string;
  support: Interval;
  logPrior(value: number): number;
  draws: Float64Array;
}

const MAX_EVALUATIONS = 900;
const MIN_EFFECTIVE = 30;
/** The curvature at a mode understates how wide a skewed posterior is. */
const WIDENING = 1.3;
const MOMENT_DRAWS = 2000;

/**
 * The log integral of prior times likelihood over the unknowns, by importance sampling: around their draws, or, if
 * those were made under another likelihood, around the mode.
 */
export function logIntegral(
  unknowns: Unknown[],
  logLikelihood: (values: Values) => number,
  around: 'draws' | 'mode',
  random: Random,
): Estimate | undefined {
  const logDensity = (point: Float64Array): number => {
    const values: Values = {};
    let sum = 0;
    unknowns.forEach(({ name, support, logPrior }, i) => {
      values[name] = constrain(support, point[i]);
      sum += logPrior(values[name]) + logJacobian(support, point[i]);
    });
    return Number.isFinite(sum) ? sum + logLikelihood(values) : -Infinity;
  };
  if (unknowns.length === 0) {
    const value = logLikelihood({});
    return Number.isFinite(value) ? { value, error: 0 } : undefined;
  }
  const total = unknowns[0].draws.length;
  const count = Math.min(total, MOMENT_DRAWS);
  let moments = momentsOf(
    Array.from({ length: count }, (_, k) =>
      Float64Array.from(unknowns, ({ support, draws }) =>
        unconstrain(support, draws[Math.floor((k * total) / count)]),
      ),
    ),
  );
  if (around === 'mode') {
    const factor = cholesky(moments.covariance, unknowns.length);
    const fit = factor && laplaceFit(logDensity, { center: moments.mean, factor });
    if (!fit) return undefined;
    moments = { mean: fit.center, covariance: fit.covariance.map((entry) => WIDENING * entry) };
  }
  const integral = integrate(logDensity, moments, random, MAX_EVALUATIONS);
  return integral && integral.effective >= MIN_EFFECTIVE ? integral : undefined;
}
