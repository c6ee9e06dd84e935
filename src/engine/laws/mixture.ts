import { normalLaw } from './normal/law.ts';
import type { Distribution } from './distribution.ts';
import type { ErrorLaw } from './types.ts';

/** Copies of one law around one mean, each with its own weight and standard deviation. */
export interface MixturePart {
  law: ErrorLaw;
  mean: number;
  weights: ArrayLike<number>;
  sds: ArrayLike<number>;
}

/** Relative to the probability. Newton's next step would be about its square. */
const QUANTILE_TOLERANCE = 1e-6;
const MAX_STEPS = 200;

const mirrored = (law: ErrorLaw): ErrorLaw => ({
  logDensity: (x) => law.logDensity(-x),
  cdf: (x) => law.survival(-x),
  survival: (x) => law.cdf(-x),
  // The two sides of a point balance, since the mean is zero.
  partialMean: (x) => law.partialMean(-x),
  downsideVariance: 1 - law.downsideVariance,
  draw: (random) => -law.draw(random),
});

/** A finite mixture, whose weights sum to one over all parts. Its quantiles are its own, not a normal law's. */
export class Mixture implements Distribution {
  readonly mean: number;
  readonly sd: number;
  readonly parts: MixturePart[];
  private readonly quantiles = new Map<number, number>();

  constructor(parts: MixturePart[]) {
    this.parts = parts;
    // Measured from one part's mean, so that a mean that all parts share comes out exactly.
    const origin = parts[0].mean;
    this.mean = origin + this.expectation((part) => part.mean - origin);
    this.sd = Math.sqrt(this.expectation((part, sd) => sd * sd + (part.mean - this.mean) ** 2));
  }

  private expectation(term: (part: MixturePart, sd: number) => number): number {
    let sum = 0;
    for (const part of this.parts) {
      const { weights, sds } = part;
      for (let i = 0; i < weights.length; i++) if (weights[i] > 0) sum += weights[i] * term(part, sds[i]);
    }
    return sum;
  }

  cdf(value: number): number {
    return Math.min(
      this.expectation(({ law, mean }, sd) => law.cdf((value - mean) / sd)),
      1,
    );
  }

  /** Summed in logs, so that a return far beyond every component still has a finite score. */
  logDensity(value: number): number {
    let largest = -Infinity;
    let sum = 0;
    for (const { law, mean, weights, sds } of this.parts) {
      for (let i = 0; i < weights.length; i++) {
        if (!(weights[i] > 0)) continue;
        const term = law.logDensity((value - mean) / sds[i]);
        if (term > largest) {
          sum *= Math.exp(largest - term);
          largest = term;
        }
        sum += (weights[i] / sds[i]) * Math.exp(term - largest);
      }
    }
    return largest + Math.log(sum);
  }

  quantile(probability: number): number {
    const quantile = this.quantiles.get(probability) ?? this.solve(probability);
    this.quantiles.set(probability, quantile);
    return quantile;
  }

  /** Newton's method on the log of the distribution function, inside Cantelli's bounds on any quantile. */
  private solve(probability: number): number {
    const odds = (1 - probability) / probability;
    let below = this.mean - this.sd * Math.sqrt(odds);
    let above = this.mean + this.sd / Math.sqrt(odds);
    // The logistic law's quantile is near that of most laws of returns.
    let value = this.mean - (this.sd * Math.log(odds) * Math.sqrt(3)) / Math.PI;
    for (let step = 0; step < MAX_STEPS; step++) {
      const mass = this.cdf(value);
      if (mass < probability) below = value;
      else above = value;
      const next = value - (Math.log(mass / probability) * mass) / Math.exp(this.logDensity(value));
      if (Math.abs(mass - probability) < QUANTILE_TOLERANCE * Math.min(probability, 1 - probability))
        return next;
      value = next > below && next < above ? next : (below + above) / 2;
    }
    return value;
  }

  tailMean(probability: number): number {
    const quantile = this.quantile(probability);
    const sum = this.expectation(({ law, mean }, sd) => {
      const x = (quantile - mean) / sd;
      return sd * law.partialMean(x) + (mean === this.mean ? 0 : (mean - this.mean) * law.cdf(x));
    });
    return this.mean + sum / probability;
  }

  negated(): Mixture {
    return new Mixture(this.parts.map((part) => ({ ...part, law: mirrored(part.law), mean: -part.mean })));
  }
}

export const normalDistribution = (mean: number, sd: number): Distribution =>
  new Mixture([{ law: normalLaw, mean, weights: [1], sds: [sd] }]);
