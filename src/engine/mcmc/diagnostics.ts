// Convergence diagnostics of Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021), and Geweke's (1992) test.
import { autocovarianceOf } from '../numerics/autocorrelation.ts';
import { distanceRanksOfSorted, gather, ranksOfSorted, sortedPositions } from '../numerics/ranks.ts';
import { chiSquareSurvival, normalQuantile } from '../numerics/special.ts';
import { mean, quantile, variance } from '../numerics/statistics.ts';
import type { ParameterSummary } from '../result.ts';

type Diagnostics = Pick<
  ParameterSummary,
  'rhat' | 'essBulk' | 'essTail' | 'mcse' | 'inefficiency' | 'gewekeP'
>;

/** Shorter chains leave too few draws in the first tenth for a normal mean. */
const MIN_GEWEKE_LENGTH = 100;

const isConstant = (values: Float64Array): boolean => values.every((value) => value === values[0]);

function joined(parts: Float64Array[]): Float64Array {
  const all = new Float64Array(parts.length * parts[0].length);
  parts.forEach((part, index) => all.set(part, index * part.length));
  return all;
}

function divided(all: Float64Array, count: number): Float64Array[] {
  const length = all.length / count;
  return Array.from({ length: count }, (_, index) => all.subarray(index * length, (index + 1) * length));
}

/** An odd chain loses its middle draw. */
function halves(chain: Float64Array): Float64Array[] {
  const half = chain.length >> 1;
  return [chain.subarray(0, half), chain.subarray(chain.length - half)];
}

/** Normal scores of ranks, by equation 14 with Blom's offset of 3/8. */
const normalScore = (rank: number, count: number): number => normalQuantile((rank - 3 / 8) / (count + 1 / 4));

/** The scores of whole ranks. Every parameter of a run has as many draws, so the last table is kept. */
let wholeScores = new Float64Array(0);

function normalScores(ranks: Float64Array): Float64Array {
  const count = ranks.length;
  if (wholeScores.length !== count) {
    wholeScores = new Float64Array(count);
    for (let i = 0; i < count / 2; i++) {
      wholeScores[i] = normalScore(i + 1, count);
      wholeScores[count - 1 - i] = -wholeScores[i];
    }
  }
  const scores = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    if (i > 0 && ranks[i] === ranks[i - 1]) scores[i] = scores[i - 1];
    else scores[i] = Number.isInteger(ranks[i]) ? wholeScores[ranks[i] - 1] : normalScore(ranks[i], count);
  }
  return scores;
}

/** R-hat by equations 1 to 4. Chains that never move have no finite value. */
function scaleReduction(chains: Float64Array[]): number {
  if (chains.every(isConstant)) return NaN;
  const { length } = chains[0];
  return Math.sqrt((length - 1) / length + variance(chains.map(mean)) / mean(chains.map(variance)));
}

/**
 * 1 + 2 (sum of autocorrelations), by Geyer's (1992) initial monotone sequence: sums of adjacent pairs count
 * while they are positive, and may not rise. The even lag after the last pair steadies antithetic chains.
 */
function autocorrelationTime(
  correlationAt: (lag: number) => number,
  length: number,
): { time: number; lags: number } {
  let lag = 0;
  let even = 1;
  let pair = even + correlationAt(1);
  let smallestPair = Infinity;
  let sum = 0;
  while (lag < length - 5 && pair > 0) {
    smallestPair = Math.min(smallestPair, pair);
    sum += smallestPair;
    lag += 2;
    even = correlationAt(lag);
    pair = even + correlationAt(lag + 1);
  }
  // With no usable pair, take the cautious value of the R package posterior.
  if (lag === 0) return { time: 2, lags: 0 };
  return { time: 2 * sum - 1 + (pair >= 0 || even > 0 ? even : 0), lags: lag };
}

/** The effective sample size by equations 10 to 13, for `count` chains laid end to end. */
function effectiveSize(all: Float64Array, count: number): number {
  const chains = divided(all, count);
  const { length } = chains[0];
  if (length < 3 || isConstant(all)) return NaN;
  const autocovariance = autocovarianceOf(chains);
  const spread = autocovariance(0);
  const within = (spread * length) / (length - 1);
  const total = spread + variance(chains.map(mean));
  const { time } = autocorrelationTime((lag) => 1 - (within - autocovariance(lag)) / total, length);
  return all.length / Math.max(time, 1 / Math.log10(all.length));
}

function atOrBelow(values: Float64Array, limit: number): Float64Array {
  const indicators = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) indicators[i] = +(values[i] <= limit);
  return indicators;
}

/**
 * Each chain's first tenth against its last half; the squared z-scores add up to one statistic. Settled chains
 * share one spectral density at zero, so it is estimated from all the last halves together. A first tenth's own
 * estimate is noisy, which rejects too often, and swells with the very drift that the test looks for.
 */
function gewekeP(chains: Float64Array[]): number {
  const { length } = chains[0];
  const earlyLength = Math.floor(length / 10);
  const late = chains.map((chain) => halves(chain)[1]);
  if (length < MIN_GEWEKE_LENGTH || late.every(isConstant)) return NaN;
  const lateLength = late[0].length;
  const autocovariance = autocovarianceOf(late);
  const spread = autocovariance(0);
  const { time, lags } = autocorrelationTime((lag) => autocovariance(lag) / spread, lateLength);
  // Draws further apart than the lags used are about independent. The window's own mean uses up one batch.
  const batches = Math.max(lateLength / (lags + 1), 2);
  const spectralDensity = (spread * Math.max(time, 1 / Math.log10(lateLength)) * batches) / (batches - 1);
  let squares = 0;
  chains.forEach((chain, index) => {
    squares += (mean(chain.subarray(0, earlyLength)) - mean(late[index])) ** 2;
  });
  const statistic = squares / (spectralDensity * (1 / earlyLength + 1 / lateLength));
  // With an estimated density the law is an F, which Bartlett's transformation turns into a chi-square.
  const degrees = chains.length * (batches - 1);
  return chiSquareSurvival(
    (degrees + chains.length / 2 - 1) * Math.log1p(statistic / degrees),
    chains.length,
  );
}

/** The chains must be equally long. A figure that the draws cannot give is absent. */
export function diagnose(chains: Float64Array[]): Diagnostics {
  if (chains.length === 0 || chains[0].length < 4) return {};
  const all = joined(chains);
  if (!Number.isFinite(mean(all)) || isConstant(all)) return {};

  const count = 2 * chains.length;
  const split = joined(chains.flatMap(halves));
  const sorted = split.toSorted();
  const allSorted = all.length === split.length ? sorted : all.toSorted();
  const positions = sortedPositions(split, sorted);
  // Halving the sum puts the two middle draws at the same distance wherever rounding allows.
  const median = (allSorted[(all.length - 1) >> 1] + allSorted[all.length >> 1]) / 2;
  const bulk = gather(normalScores(ranksOfSorted(sorted)), positions);
  const folded = gather(normalScores(distanceRanksOfSorted(sorted, median)), positions);
  const sizeBelow = (probability: number): number =>
    effectiveSize(atOrBelow(split, quantile(allSorted, probability)), count);

  const essBulk = effectiveSize(bulk, count);
  const figures: Required<Diagnostics> = {
    rhat: Math.max(scaleReduction(divided(bulk, count)), scaleReduction(divided(folded, count))),
    essBulk,
    essTail: Math.min(sizeBelow(0.05), sizeBelow(0.95)),
    mcse: Math.sqrt(variance(all) / effectiveSize(split, count)),
    inefficiency: all.length / essBulk,
    gewekeP: gewekeP(chains),
  };
  return Object.fromEntries(Object.entries(figures).filter(([, value]) => Number.isFinite(value)));
}
