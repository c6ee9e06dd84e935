// A Poisson count whose log intensity is normal. Integrals are sums on even grids, which converge very fast here.
import type { Random } from '../../../numerics/random.ts';
import { gammaSurvival, normalCdf } from '../../../numerics/special.ts';
import type { PeriodLaw } from '../../forecaster.ts';
import type { Normal } from '../readouts.ts';

const STEP = 0.5;
/** The nodes, in standard deviations at the mode. A small count leaves its log intensity a long tail below. */
const GRID = Array.from({ length: 57 }, (_, i) => STEP * i - 20);
const NORMAL_REACH = 7;
const NEWTON_TOLERANCE = 1e-9;
const MAX_NEWTON_STEPS = 200;

function average(logWeight: (z: number) => number, term: (z: number) => number, from = -Infinity): number {
  let [total, sum] = [0, 0];
  for (const z of GRID) {
    if (z < from) continue;
    const weight = Math.exp(logWeight(z));
    total += weight;
    sum += weight * term(z);
  }
  return sum / total;
}

/** The cdf is the chance that a gamma variable of shape count + 1 exceeds the intensity. The narrower is summed over. */
export function countCdf(count: number, { mean, variance }: Normal): number {
  if (count < 0) return 0;
  const shape = count + 1;
  const sd = Math.sqrt(variance);
  if (variance * shape < 1) {
    const survival = (z: number): number => gammaSurvival(Math.exp(mean + sd * z), shape);
    return average((z) => -0.5 * z * z, survival, -NORMAL_REACH);
  }
  const width = 1 / Math.sqrt(shape);
  return average(
    (z) => shape * (width * z - Math.expm1(width * z)),
    (z) => normalCdf((Math.log(shape) + width * z - mean) / sd),
  );
}

/** The mean and variance of the log intensity, once the count is seen. */
export function givenCount(count: number, { mean, variance }: Normal): Normal {
  // From above the mode, Newton's method descends to it without overshooting.
  let mode = Math.max(mean, Math.log(count + 1));
  for (let step = 0; step < MAX_NEWTON_STEPS; step++) {
    const move = (count - Math.exp(mode) - (mode - mean) / variance) / (Math.exp(mode) + 1 / variance);
    mode += move;
    if (Math.abs(move) < NEWTON_TOLERANCE) break;
  }
  const intensity = Math.exp(mode);
  const width = 1 / Math.sqrt(intensity + 1 / variance);
  const logWeight = (z: number): number =>
    intensity * (width * z - Math.expm1(width * z)) - (width * z) ** 2 / (2 * variance);
  const centre = average(logWeight, (z) => z);
  return { mean: mode + width * centre, variance: width ** 2 * average(logWeight, (z) => (z - centre) ** 2) };
}

export function countLaw(logIntensity: Normal): PeriodLaw {
  const mean = Math.exp(logIntensity.mean + logIntensity.variance / 2);
  return {
    mean,
    sd: Math.sqrt(mean + mean * mean * Math.expm1(logIntensity.variance)),
    // The least count that reaches the probability, by bisection below Markov's bound.
    quantile(probability) {
      let [below, above] = [-1, Math.min(Math.ceil(mean / (1 - probability)), Number.MAX_SAFE_INTEGER / 2)];
      while (above - below > 1) {
        const middle = Math.floor((below + above) / 2);
        if (countCdf(middle, logIntensity) < probability) below = middle;
        else above = middle;
      }
      return above;
    },
  };
}

const MAX_SINGLE_ARRIVALS = 60;
/** A jump stops this many standard deviations short, which makes passing the end all but impossible. */
const JUMP_MARGIN = 6;

/** Counts the arrivals of a unit Poisson process within the intensity, jumping over most of them at once. */
export function drawCount(intensity: number, random: Random): number {
  if (!(intensity < Number.MAX_SAFE_INTEGER)) return Infinity;
  let [count, left] = [0, intensity];
  while (left > MAX_SINGLE_ARRIVALS) {
    const jump = Math.floor(left - JUMP_MARGIN * Math.sqrt(left));
    const time = random.gamma(jump);
    if (time > left) {
      // The earlier arrivals are uniform before that one.
      for (let arrival = 1; arrival < jump; arrival++) count += Number(random.uniform() * time < left);
      return count;
    }
    count += jump;
    left -= time;
  }
  for (let room = Math.exp(left) * random.uniform(); room > 1; room *= random.uniform()) count++;
  return count;
}
