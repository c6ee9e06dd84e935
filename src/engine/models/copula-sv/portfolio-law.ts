// A sum of t errors under a Gaussian copula has no closed law. It is simulated, with the one normal score that
// decides most of it stratified and widened, and the draws are smoothed into a mixture of normal laws.
import type { Distribution } from '../../laws/distribution.ts';
import { Mixture } from '../../laws/mixture.ts';
import { cholesky, multiplyLower } from '../../numerics/cholesky.ts';
import { normalLaw } from '../../laws/normal/law.ts';
import { dot, square, times, timesTransposed } from '../../numerics/matrices.ts';
import type { Random } from '../../numerics/random.ts';
import { normalQuantile } from '../../numerics/special.ts';
import { sharesOf } from '../../numerics/statistics.ts';
import type { Dynamics } from './dynamics.ts';
import type { Belief } from './filter.ts';
import { NormalScores } from './scores.ts';

/** The number of draws, which the forecaster's members share between them. */
const DRAWS = 8192;
const WIDENING = 1.7;
const TABLE_SPACING = 1 / 32;
const TABLE_REACH = 12;

/** Sizes of a return are binned by their log, in deviations of the whole law. */
const [MIN_LOG, MAX_LOG, BIN_WIDTH] = [-4, 5, 0.1];
const COMPONENT_SIZES = Array.from({ length: 21 }, (_, k) => 2 ** (k / 2 - 4));
const EM_STEPS = 150;

/** One member's share of the draws. Its random numbers are the same in every period and for every portfolio. */
export class PortfolioDraws {
  private readonly dynamics: Dynamics;
  /** The correlations of the rows' normal scores. The factors' scores are independent. */
  private readonly correlations: Float64Array;
  /** For each row, its error at even steps of its score. */
  private readonly tables: Float64Array[];
  private readonly draws: { lead: number; weight: number; scores: Float64Array; shocks: Float64Array }[];

  constructor(dynamics: Dynamics, member: number, members: number, random: Random) {
    const { assets, rows } = dynamics.shape;
    const { root, nu } = dynamics.parameters;
    const copula = timesTransposed(root, root, assets);
    this.dynamics = dynamics;
    this.correlations = square(rows, (i, j) =>
      i < assets && j < assets ? copula[i * assets + j] : Number(i === j),
    );
    this.tables = Array.from(nu, (degrees) => {
      const margin = new NormalScores(degrees);
      return new Float64Array(TABLE_REACH / TABLE_SPACING + 2).map((_, i) =>
        margin.errorOf(i * TABLE_SPACING),
      );
    });
    let shocks = random.normals(rows);
    this.draws = Array.from({ length: DRAWS / members }, (_, draw) => {
      // The law is symmetric, so positive leads are enough. Neighbouring strata have opposite volatility shocks.
      const z = normalQuantile(0.5 + (draw * members + member + 0.5) / (2 * DRAWS));
      const scores = random.normals(rows);
      multiplyLower(root, scores.subarray(0, assets));
      shocks = draw % 2 === 0 ? random.normals(rows) : shocks.map((value) => -value);
      return { lead: WIDENING * z, weight: Math.exp(0.5 * z * z * (1 - WIDENING ** 2)), scores, shocks };
    });
  }

  /** Each row's standard deviation in each draw. */
  deviations({ mean, covariance }: Belief): Float64Array {
    const rows = mean.length;
    const root = cholesky(covariance, rows) as Float64Array;
    const deviations = new Float64Array(this.draws.length * rows);
    this.draws.forEach(({ shocks }, draw) => {
      for (let i = 0; i < rows; i++) {
        let logVariance = mean[i];
        for (let j = 0; j <= i; j++) logVariance += root[i * rows + j] * shocks[j];
        deviations[draw * rows + i] = Math.exp(logVariance / 2);
      }
    });
    return deviations;
  }

  simulate(
    { mean }: Belief,
    deviations: Float64Array,
    weights: ArrayLike<number>,
    take: (value: number, weight: number) => void,
  ): void {
    const { assets, factors, rows } = this.dynamics.shape;
    const { loading } = this.dynamics.parameters;
    const exposures = new Float64Array(rows);
    for (let i = 0; i < assets; i++) {
      exposures[i] = weights[i];
      for (let k = 0; k < factors; k++) exposures[assets + k] += weights[i] * loading[i * factors + k];
    }
    // The lead is direction . scores, and `response` is each score's regression on it.
    const usual = exposures.map((exposure, i) => exposure * Math.exp(mean[i] / 2));
    const deviation = Math.sqrt(dot(usual, times(this.correlations, usual)));
    const direction = usual.map((value) => value / deviation);
    const response = times(this.correlations, direction);
    this.draws.forEach(({ lead, weight, scores }, draw) => {
      const shift = lead - dot(direction, scores);
      let value = 0;
      for (let i = 0; i < rows; i++) {
        const score = scores[i] + shift * response[i];
        const position = Math.min(Math.abs(score), TABLE_REACH) / TABLE_SPACING;
        const knot = Math.floor(position);
        const table = this.tables[i];
        const size = table[knot] + (position - knot) * (table[knot + 1] - table[knot]);
        value += exposures[i] * deviations[draw * rows + i] * (score < 0 ? -size : size);
      }
      take(value, weight);
    });
  }
}

/** The normal scale mixture that fits the draws best, by EM. It reports the exact `sd`, which very heavy tails hide. */
export function smoothedLaw(
  mean: number,
  sd: number,
  simulate: (take: (value: number, weight: number) => void) => void,
): Distribution {
  const count = (MAX_LOG - MIN_LOG) / BIN_WIDTH;
  const [masses, squares] = [new Float64Array(count), new Float64Array(count)];
  let shares = COMPONENT_SIZES.map((size) => Math.min(size, 1 / size) ** 3);
  if (sd > 0) {
    simulate((value, weight) => {
      const size = Math.min(Math.abs(value) / sd, Math.exp(MAX_LOG));
      const bin = Math.min(Math.max(Math.floor((Math.log(size) - MIN_LOG) / BIN_WIDTH), 0), count - 1);
      masses[bin] += weight;
      squares[bin] += weight * size * size;
    });
    const bins = Array.from(masses, (mass, bin) => ({
      mass,
      heights: COMPONENT_SIZES.map((size) => Math.exp((-0.5 * squares[bin]) / (mass * size * size)) / size),
    })).filter(({ mass }) => mass > 0);
    for (let step = 0; step < EM_STEPS; step++) {
      const pulls = shares.map(() => 0);
      for (const { mass, heights } of bins) {
        const ratio = mass / dot(heights, shares);
        for (let k = 0; k < pulls.length; k++) pulls[k] += ratio * heights[k];
      }
      shares = shares.map((share, k) => share * pulls[k]);
    }
  }
  const sds = COMPONENT_SIZES.map((size) => size * sd);
  const law = new Mixture([{ law: normalLaw, mean, weights: sharesOf(shares), sds }]);
  return {
    mean,
    sd,
    cdf: (value) => law.cdf(value),
    quantile: (probability) => law.quantile(probability),
    tailMean: (probability) => law.tailMean(probability),
    logDensity: (value) => law.logDensity(value),
  };
}
