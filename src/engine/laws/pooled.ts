// The linear pool: a return comes from one of several laws, each with its weight as the probability.
import { dot } from '../numerics/matrices.ts';
import type { Distribution } from './distribution.ts';
import { Mixture } from './mixture.ts';
import { invertible } from './piecewise-linear.ts';
import { negated } from './transformed.ts';

/** Relative to the probability. */
const QUANTILE_TOLERANCE = 1e-10;
/** Relative to the standard deviation. A bracket gets this narrow only around a jump of the distribution function. */
const MIN_BRACKET = 1e-13;
const MAX_STEPS = 200;

/** The log of a weighted sum of densities, from their logs. */
export function logOfPool(weights: number[], logDensities: number[]): number {
  const largest = Math.max(...logDensities);
  const ratios = logDensities.map((value) => Math.exp(value - largest));
  return largest + Math.log(dot(weights, ratios));
}

/** The expected amount by which the return falls short of a value. */
function expectedShortage(law: Distribution, value: number): number {
  const probability = law.cdf(value);
  if (probability >= 1) return value - law.mean;
  return probability > 0 ? probability * (value - law.tailMean(probability)) : 0;
}

class Pooled implements Distribution {
  readonly mean: number;
  readonly sd: number;
  readonly logDensity?: (value: number) => number;
  private readonly laws: Distribution[];
  private readonly weights: number[];
  private readonly quantiles = new Map<number, number>();

  constructor(laws: Distribution[], weights: number[]) {
    this.laws = laws;
    this.weights = weights;
    this.mean = this.average((law) => law.mean);
    this.sd = Math.sqrt(this.average((law) => law.sd ** 2 + (law.mean - this.mean) ** 2));
    const densities = laws.flatMap((law) => law.logDensity?.bind(law) ?? []);
    if (densities.length < laws.length) return;
    this.logDensity = (value) =>
      logOfPool(
        weights,
        densities.map((density) => density(value)),
      );
  }

  private average(figure: (law: Distribution) => number): number {
    return dot(this.weights, this.laws.map(figure));
  }

  cdf(value: number): number {
    return Math.min(
      this.average((law) => law.cdf(value)),
      1,
    );
  }

  quantile(probability: number): number {
    const quantile = this.quantiles.get(probability) ?? this.solve(probability);
    this.quantiles.set(probability, quantile);
    return quantile;
  }

  /** The Illinois method, between the lowest and the highest of the members' own quantiles. */
  private solve(probability: number): number {
    const own = this.laws.map((law) => law.quantile(probability));
    const tolerance = QUANTILE_TOLERANCE * Math.min(probability, 1 - probability);
    let [below, above] = [Math.min(...own), Math.max(...own)];
    let [lack, excess] = [probability - this.cdf(below), this.cdf(above) - probability];
    if (lack <= tolerance) return below;
    if (excess <= tolerance) return above;
    let lastMoved = 0;
    for (let step = 0; step < MAX_STEPS && above - below > MIN_BRACKET * this.sd; step++) {
      const value = below + ((above - below) * lack) / (lack + excess);
      const error = this.cdf(value) - probability;
      if (Math.abs(error) <= tolerance) return value;
      if (error < 0) [below, lack, excess] = [value, -error, lastMoved < 0 ? excess / 2 : excess];
      else [above, excess, lack] = [value, error, lastMoved > 0 ? lack / 2 : lack];
      lastMoved = Math.sign(error);
    }
    // The lower end, so that a return exactly at the jump is no breach, as its PIT says.
    return below;
  }

  tailMean(probability: number): number {
    const quantile = this.quantile(probability);
    return quantile - this.average((law) => expectedShortage(law, quantile)) / probability;
  }

  negated(): Distribution {
    return new Pooled(this.laws.map(negated), this.weights);
  }
}

/** The weights sum to one. Mixtures merge into one, whose quantiles and tail means take far fewer steps. */
export function pooledLaw(laws: Distribution[], weights: number[]): Distribution {
  if (!laws.every((law) => law instanceof Mixture)) return new Pooled(laws.map(invertible), weights);
  return new Mixture(
    laws.flatMap(({ parts }, member) =>
      parts.map((part) => ({
        ...part,
        weights: Float64Array.from(part.weights).map((weight) => weight * weights[member]),
      })),
    ),
  );
}
