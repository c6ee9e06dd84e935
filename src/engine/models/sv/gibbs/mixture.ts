// The sampler of Kim, Shephard and Chib (1998): log y^2 = h + log z^2, with log z^2 taken as a mixture of normals, so
// that the path is Gaussian given each period's component. Here that draw is a proposal, accepted on the ratio of the
// exact density to the mixture's. That ratio scatters more the longer the path, so it is taken block by block.
import { roughLogVariance } from '../../../filters/rough-log-variance.ts';
import type { Random } from '../../../numerics/random.ts';
import { accepts } from './accept.ts';
import { BLOCKS, countOf, drawBounds, type Chain, type PathMove } from './chain.ts';
import { Conditional } from './conditional.ts';
import { GaussianBlock } from './gaussian-block.ts';
import type { NormalMixture } from './normal-mixtures.ts';

// Both bound log y^2 less a local log-variance from the data alone. Beyond them the mixture's tails are wrong.
/** Below this, as at zero, the log density of the return is all but -h/2, which needs no mixture and no offset. */
const INLIER = -14;
/** About five times its neighbours' deviation, since the local variance includes the return itself. */
const OUTLIER = 2;

export class MixtureMove implements PathMove {
  private readonly means: Float64Array;
  private readonly precisions: Float64Array;
  private readonly heights: Float64Array;
  /** log y^2. It is NaN for a missing return and -Infinity for an inlier. */
  private readonly logSquares: Float64Array;
  /** The periods that the mixture fits badly. Each is drawn alone, from its exact conditional law. */
  private readonly outliers: number[] = [];
  /** For each period, the running sums of its components' densities at the log-variance `tabulatedAt`. */
  private readonly totals: Float64Array;
  private readonly tabulatedAt: Float64Array;
  private readonly logRatios: Float64Array;
  private readonly candidate: Float64Array;
  private readonly candidateVolatility: Float64Array;
  private readonly gaussian: GaussianBlock;
  private readonly conditional = new Conditional();

  constructor({ weights, means, variances }: NormalMixture, returns: Float64Array) {
    const periods = returns.length;
    this.means = Float64Array.from(means);
    this.precisions = Float64Array.from(variances, (variance) => 1 / variance);
    this.heights = Float64Array.from(weights, (weight, j) => weight / Math.sqrt(variances[j]));
    this.logSquares = roughLogVariance(returns).map((local, t) => {
      const logSquare = 2 * Math.log(Math.abs(returns[t]));
      if (logSquare - local > OUTLIER) this.outliers.push(t);
      return logSquare - local < INLIER ? -Infinity : logSquare;
    });
    this.totals = new Float64Array(periods * means.length);
    this.tabulatedAt = new Float64Array(periods).fill(NaN);
    this.logRatios = new Float64Array(periods);
    this.candidate = new Float64Array(periods);
    this.candidateVolatility = new Float64Array(periods);
    this.gaussian = new GaussianBlock(periods);
  }

  update(chain: Chain, returns: Float64Array, random: Random): void {
    const { outliers, conditional } = this;
    let from = 0;
    let next = 0;
    for (const to of drawBounds(returns.length, chain.knots, random)) {
      for (; next < outliers.length && outliers[next] < to; next++) {
        const t = outliers[next];
        if (from < t) this.updateBlock(chain, returns, from, t, random);
        conditional.focus(chain, returns, t);
        chain.logVariance[t] = conditional.drawExactly(random);
        chain.volatility[t] = Math.exp(chain.logVariance[t] / 2);
        from = t + 1;
      }
      if (from < to) this.updateBlock(chain, returns, from, to, random);
      from = to;
    }
  }

  private updateBlock(chain: Chain, returns: Float64Array, from: number, to: number, random: Random): void {
    const { gaussian, logSquares, candidate, candidateVolatility } = this;
    const { logVariance, volatility, parameters } = chain;
    let logRatio = 0;
    gaussian.setAutoregression(parameters, logVariance, from, to);
    for (let t = from; t < to; t++) {
      logRatio -= this.logRatio(t, logVariance[t], returns[t] / volatility[t]);
      if (logSquares[t] === -Infinity) gaussian.linear[t] -= 0.5;
      if (!Number.isFinite(logSquares[t])) continue;
      const component = this.drawComponent(t, random);
      gaussian.diagonal[t] += this.precisions[component];
      gaussian.linear[t] +=
        this.precisions[component] * (logSquares[t] - this.means[component] - parameters.mu);
    }
    gaussian.factor(from, to);
    gaussian.solve(candidate, random);
    for (let t = from; t < to; t++) {
      candidate[t] += parameters.mu;
      candidateVolatility[t] = Math.exp(candidate[t] / 2);
      logRatio += this.logRatio(t, candidate[t], returns[t] / candidateVolatility[t]);
    }
    if (!accepts(logRatio, countOf(chain, BLOCKS), random)) return;
    logVariance.set(candidate.subarray(from, to), from);
    volatility.set(candidateVolatility.subarray(from, to), from);
  }

  /** The log of the return's exact density over its stand-in, up to a constant. It leaves `totals` at this h. */
  private logRatio(t: number, h: number, z: number): number {
    const { logSquares, totals, means, precisions, heights } = this;
    if (Number.isNaN(logSquares[t])) return 0;
    if (logSquares[t] === -Infinity) return -0.5 * z * z;
    if (this.tabulatedAt[t] === h) return this.logRatios[t];
    let total = 0;
    for (let j = 0; j < means.length; j++) {
      const gap = logSquares[t] - h - means[j];
      totals[t * means.length + j] = total += heights[j] * Math.exp(-0.5 * precisions[j] * gap * gap);
    }
    this.tabulatedAt[t] = h;
    return (this.logRatios[t] = -0.5 * (h + z * z) - Math.log(total));
  }

  private drawComponent(t: number, random: Random): number {
    const { totals } = this;
    const count = this.means.length;
    const target = random.uniform() * totals[(t + 1) * count - 1];
    let component = 0;
    while (totals[t * count + component] < target) component++;
    return component;
  }
}
