/** The law of one return. */
export interface Distribution {
  mean: number;
  sd: number;
  cdf(value: number): number;
  quantile(probability: number): number;
  /** The mean below that quantile. */
  tailMean(probability: number): number;
  /** Absent for a law without a density, such as historical simulation's. */
  logDensity?(value: number): number;
  /** The law of minus the return, where the other members would give it less exactly. */
  negated?(): Distribution;
}

/** Keeps a PIT off 0 and 1, whose normal scores would be infinite. */
export const insideUnit = (pit: number): number => Math.min(Math.max(pit, 1e-300), 1 - Number.EPSILON);
