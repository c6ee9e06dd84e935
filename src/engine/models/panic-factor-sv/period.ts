import { LOG_ROOT_TWO_PI } from '../../numerics/special.ts';
import { meanReturns, type PanicParameters } from './parameters.ts';
import type { Shape } from './shape.ts';

/**
 * All that one period's returns say about the factors: B' R^-1 B (the gram) and B' R^-1 (y - mean) (the score), over
 * the series that are not missing. Row s holds the sums over the series that panic in regime s; the last row, `whole`,
 * holds those over all series.
 */
export class Period {
  readonly whole: number;
  readonly gram: Float64Array;
  readonly score: Float64Array;
  /** The log density of the returns if they were noise alone. */
  logNoiseDensity = 0;
  private readonly shape: Shape;
  private readonly ownGram: Float64Array;
  private readonly ownScore: Float64Array;
  private readonly precisions: Float64Array;
  private readonly logConstants: Float64Array;
  private readonly loadings: Float64Array;
  private readonly means: Float64Array;

  constructor(shape: Shape) {
    const { series, factors, regimes } = shape;
    this.shape = shape;
    this.whole = regimes.length;
    this.gram = new Float64Array((regimes.length + 1) * factors ** 2);
    this.score = new Float64Array((regimes.length + 1) * factors);
    this.ownGram = new Float64Array(series * factors ** 2);
    this.ownScore = new Float64Array(series * factors);
    this.precisions = new Float64Array(series);
    this.logConstants = new Float64Array(series);
    this.loadings = new Float64Array(series * factors);
    this.means = new Float64Array(series);
  }

  use(parameters: PanicParameters): void {
    this.loadings.set(parameters.loadings);
    this.means.set(meanReturns(parameters));
    parameters.noise.forEach((noise, i) => {
      this.precisions[i] = 1 / (noise * noise);
      this.logConstants[i] = Math.log(noise) + LOG_ROOT_TWO_PI;
    });
  }

  /** Takes period `t` of these series. Given a regime, it leaves the other regimes' rows stale. */
  observe(values: ArrayLike<number>[], t: number, onlyRegime?: number): void {
    const { gram, score, ownGram, ownScore, loadings, whole } = this;
    const { series, factors, regimes } = this.shape;
    let logDensity = 0;
    this.clear(whole);
    for (let i = 0; i < series; i++) {
      const isSeen = !Number.isNaN(values[i][t]);
      const residual = isSeen ? values[i][t] - this.means[i] : 0;
      const precision = isSeen ? this.precisions[i] : 0;
      if (isSeen) logDensity -= this.logConstants[i] + 0.5 * precision * residual * residual;
      for (let j = 0; j < factors; j++) {
        const at = i * factors + j;
        const weight = precision * loadings[at];
        score[whole * factors + j] += ownScore[at] = weight * residual;
        for (let k = 0; k < factors; k++) {
          gram[(whole * factors + j) * factors + k] += ownGram[at * factors + k] =
            weight * loadings[i * factors + k];
        }
      }
    }
    this.logNoiseDensity = logDensity;
    if (onlyRegime !== undefined) return this.sumWithParents(onlyRegime);
    if (factors > 1) {
      for (let regime = 1; regime < regimes.length; regime++) this.sum(regime);
      return;
    }
    const { parents, added } = this.shape;
    for (let regime = 1; regime < whole; regime++) {
      gram[regime] = gram[parents[regime]] + ownGram[added[regime]];
      score[regime] = score[parents[regime]] + ownScore[added[regime]];
    }
  }

  private clear(row: number): void {
    const { factors } = this.shape;
    for (let j = 0; j < factors; j++) this.score[row * factors + j] = 0;
    for (let j = 0; j < factors * factors; j++) this.gram[row * factors * factors + j] = 0;
  }

  private sumWithParents(regime: number): void {
    if (regime === 0) return;
    this.sumWithParents(this.shape.parents[regime]);
    this.sum(regime);
  }

  private sum(regime: number): void {
    const { gram, score, ownGram, ownScore } = this;
    const { factors, parents, added } = this.shape;
    const parent = parents[regime];
    const own = added[regime];
    const cells = factors * factors;
    for (let j = 0; j < factors; j++) {
      score[regime * factors + j] = score[parent * factors + j] + ownScore[own * factors + j];
    }
    for (let j = 0; j < cells; j++)
      gram[regime * cells + j] = gram[parent * cells + j] + ownGram[own * cells + j];
  }
}
