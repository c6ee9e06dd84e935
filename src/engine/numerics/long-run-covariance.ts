// The heteroskedasticity- and autocorrelation-consistent (HAC) estimator that averages the lowest frequencies of a
// cosine transform. Unlike a kernel estimator it has known degrees of freedom, so tests on it can use t and F laws.
import { dot } from './matrices.ts';
import { bisect } from './select.ts';
import { regularisedBeta } from './special.ts';

/** A usual balance of bias and noise, for series that forget quickly. */
export const usualFrequencies = (length: number): number => Math.max(Math.round(0.4 * length ** (2 / 3)), 4);

/** For each series, its projections on the first `count` cosines: nearly independent, with its long-run variance. */
export function cosineProjections(series: Float64Array[], count: number): Float64Array[] {
  const { length } = series[0];
  const projections = series.map(() => new Float64Array(count));
  const wave = new Float64Array(length);
  for (let j = 0; j < count; j++) {
    const step = (Math.PI * (j + 1)) / length;
    const twice = 2 * Math.cos(step);
    let before = Math.sqrt(2 / length) * Math.cos(step / 2);
    let now = before;
    for (let t = 0; t < length; t++) {
      wave[t] = now;
      now = twice * now - before;
      before = wave[t];
    }
    series.forEach((values, i) => (projections[i][j] = dot(wave, values)));
  }
  return projections;
}

/** The mean of a[t] b[t] for each pair of series. Of projections, that is the long-run covariance. */
export function meanProducts(series: Float64Array[]): number[][] {
  return series.map((a) => series.map((b) => dot(a, b) / a.length));
}

export const fSurvival = (x: number, above: number, below: number): number =>
  regularisedBeta(below / (below + above * x), below / 2, above / 2);

/** What Student's t exceeds in size with this probability. */
export function tCriticalValue(probability: number, degrees: number): number {
  return bisect((t) => fSurvival(t * t, 1, degrees) > probability, 0, 1e4, 50)[1];
}
