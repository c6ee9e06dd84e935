/** A normal law of a path whose log density is, but for a constant, covector . h - h' precision h / 2. */
export interface PathPrior {
  /** The diagonal of the precision, which is tridiagonal. */
  diagonal: Float64Array;
  /** Every entry beside that diagonal. */
  link: number;
  covector: Float64Array;
}

export const DERIVATIVES = 5;

/** Observations that each depend on their own period's state alone. */
export interface Measurement {
  logDensity(path: Float64Array): number;
  /** Writes the first five derivatives of each period's log density at its state, period after period. */
  differentiate(path: Float64Array, derivatives: Float64Array): void;
}
