import type { Random } from '../../numerics/random.ts';
import type { Period } from './period.ts';
import type { Shape } from './shape.ts';

/**
 * The market and panic factors of one period in one regime. Integrating a factor out is a rank-one update of the gram
 * and the score, so no matrix as large as the number of series is ever formed.
 */
export class FactorSystem {
  /** Left by `isolate`: the precision and the score of one factor. */
  precision = 0;
  pull = 0;
  private readonly factors: number;
  private readonly size: number;
  private readonly gram: Float64Array;
  private readonly score: Float64Array;
  private readonly gains: Float64Array;
  /** The component in each place. They are integrated out from the first place on. */
  private readonly order: Int32Array;

  constructor({ factors, components }: Shape) {
    this.factors = factors;
    this.size = components;
    this.gram = new Float64Array(components * components);
    this.score = new Float64Array(components);
    this.gains = new Float64Array(components);
    this.order = new Int32Array(components);
  }

  /** The log density of the returns given these variances, relative to that of noise alone. */
  logEvidence(period: Period, regime: number, variances: Float64Array): number {
    this.load(period, regime, this.size - 1);
    let determinant = 1;
    let square = 0;
    for (let k = 0; k < this.size; k++) {
      determinant *= this.integrate(k, variances[k]);
      square += this.gains[k] * this.score[k] * this.score[k];
    }
    return 0.5 * (square - Math.log(determinant));
  }

  /** Integrates out every factor but one. In its variance v, the density is then exp(v pull^2 / 2d) / sqrt(d), d = 1 + v precision. */
  isolate(period: Period, regime: number, variances: Float64Array, component: number): void {
    const last = this.size - 1;
    this.load(period, regime, component);
    for (let k = 0; k < last; k++) this.integrate(k, variances[this.order[k]]);
    this.precision = Math.max(this.gram[last * this.size + last], 0);
    this.pull = this.score[last];
  }

  /** Draws the factors, less their means, from their law given the returns. */
  draw(period: Period, regime: number, variances: Float64Array, random: Random, out: Float64Array): void {
    const { size, gram, score, gains } = this;
    this.load(period, regime, size - 1);
    for (let k = 0; k < size; k++) this.integrate(k, variances[k]);
    for (let k = size - 1; k >= 0; k--) {
      let pull = score[k];
      for (let j = k + 1; j < size; j++) pull -= gram[j * size + k] * out[j];
      out[k] = gains[k] * pull + Math.sqrt(gains[k]) * random.normal();
    }
  }

  /** Fills the lower triangle, with component `last` moved to the end. */
  private load(period: Period, regime: number, last: number): void {
    const { size, factors, gram, score, order } = this;
    for (let i = 0; i < size; i++) {
      const a = (order[i] = i === size - 1 ? last : i < last ? i : i + 1);
      const own = a < factors ? a : a - factors;
      score[i] = period.score[(a < factors ? period.whole : regime) * factors + own];
      for (let j = 0; j <= i; j++) {
        const b = order[j];
        const row = a < factors && b < factors ? period.whole : regime;
        gram[i * size + j] = period.gram[(row * factors + own) * factors + (b < factors ? b : b - factors)];
      }
    }
  }

  /** Returns the factor by which the covariance's determinant grows. */
  private integrate(k: number, variance: number): number {
    const { size, gram, score } = this;
    const growth = 1 + variance * Math.max(gram[k * size + k], 0);
    const gain = (this.gains[k] = variance / growth);
    for (let i = k + 1; i < size; i++) {
      const share = gain * gram[i * size + k];
      score[i] -= share * score[k];
      for (let j = k + 1; j <= i; j++) gram[i * size + j] -= share * gram[j * size + k];
    }
    return growth;
  }
}
