import { regularisedBeta } from '../numerics/special.ts';
import { mean } from '../numerics/statistics.ts';

/** The weight of each lag from 1: whole while forecasts overlap, then Bartlett's over Newey and West's (1994) span. */
function lagWeights(length: number, horizon: number): number[] {
  const taper = Math.floor(4 * (length / 100) ** (2 / 9));
  return Array.from({ length: horizon - 1 + taper }, (_, i) =>
    Math.min(1, (horizon + taper - i - 1) / (taper + 1)),
  );
}

function longRunVariance(centred: Float64Array, weights: number[]): number {
  let sum = 0;
  for (let lag = 0; lag <= weights.length; lag++) {
    const weight = lag === 0 ? 1 : 2 * weights[lag - 1];
    for (let t = lag; t < centred.length; t++) sum += weight * centred[t] * centred[t - lag];
  }
  return sum / centred.length;
}

/**
 * The two-sided test of Diebold and Mariano (1995) that differences of losses have mean zero. The statistic has the
 * correction of Harvey, Leybourne and Newbold (1997), and its t law the degrees of freedom of the variance's estimate.
 */
export function dieboldMariano(
  differences: Float64Array,
  horizon: number,
): { difference: number; statistic: number; pValue: number } {
  const { length } = differences;
  const difference = mean(differences);
  const centred = differences.map((value) => value - difference);
  let weights = lagWeights(length, horizon);
  let variance = longRunVariance(centred, weights);
  if (!(variance > 0)) {
    // Bartlett's weights alone can give no negative variance.
    weights = weights.map((_, i, all) => 1 - (i + 1) / (all.length + 1));
    variance = longRunVariance(centred, weights);
  }
  if (difference === 0) return { difference, statistic: 0, pValue: 1 };
  // A difference that never varies is certain, and the floor keeps its statistic finite.
  const error = Math.max(Math.sqrt(variance / length), 1e-6 * Math.abs(difference));
  const reach = weights.reduce((sum, weight) => sum + weight, 1);
  const statistic =
    (difference / error) * Math.sqrt((length + 1 - 2 * reach + (reach * (reach - 1)) / length) / length);
  const degrees = (length - 1) / weights.reduce((sum, weight) => sum + 2 * weight * weight, 1);
  return {
    difference,
    statistic,
    pValue: regularisedBeta(degrees / (degrees + statistic ** 2), degrees / 2, 0.5),
  };
}

/** Holm's (1979) p-values, which allow for the number of tests. */
export function holm(pValues: number[]): number[] {
  const ascending = pValues.toSorted((a, b) => a - b);
  return pValues.map((own) =>
    Math.min(1, Math.max(...ascending.map((p, place) => (p <= own ? p * (ascending.length - place) : 0)))),
  );
}
