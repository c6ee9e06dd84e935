// Coordinates in which the paths are nearly standard normal whatever the parameters. Given the returns, a shock
// eta[t] leans against the last log-variance, so z = eta[t] + gain h[t] is nearly independent from period to period.
// Holding z, a change of parameters moves the paths' wiggles, which the returns say little about, and hardly their
// slow swings, which the returns pin down. The map is triangular, with a Jacobian that no parameter changes.

import { square, timesTransposed, transposed } from '../../../numerics/matrices.ts';
import { solveLyapunov, type Dynamics } from '../dynamics.ts';
import type { CopulaParameters } from '../parameters.ts';

export interface Guide {
  /** Typical log-variances and shocks, period by period. */
  paths: Float64Array;
  shocks: Float64Array;
  /** By row: the gain, the deviation of z, and that of the first log-variance. */
  gains: Float64Array;
  scales: Float64Array;
  firstScales: Float64Array;
}

export function writeCoordinates(
  guide: Guide,
  dynamics: Dynamics,
  paths: Float64Array,
  shocks: Float64Array,
  point: Float64Array,
): void {
  const { rows } = dynamics.shape;
  dynamics.writeShocks(paths, shocks);
  for (let i = 0; i < rows; i++) point[i] = (paths[i] - guide.paths[i]) / guide.firstScales[i];
  for (let start = 0; start + rows < paths.length; start += rows) {
    for (let i = 0, at = start; i < rows; i++, at++)
      point[at + rows] =
        (shocks[at] - guide.shocks[at] + guide.gains[i] * (paths[at] - guide.paths[at])) / guide.scales[i];
  }
}

/** Writes the paths and their shocks, and returns the shocks' log density. */
export function writePaths(
  guide: Guide,
  dynamics: Dynamics,
  point: Float64Array,
  paths: Float64Array,
  shocks: Float64Array,
): number {
  const { rows } = dynamics.shape;
  const { paths: usualPaths, shocks: usualShocks, gains, scales } = guide;
  let squares = 0;
  for (let i = 0; i < rows; i++) paths[i] = usualPaths[i] + guide.firstScales[i] * point[i];
  for (let start = 0; start + rows < paths.length; start += rows) {
    for (let i = 0, at = start; i < rows; i++, at++) {
      const shock = usualShocks[at] + scales[i] * point[at + rows] - gains[i] * (paths[at] - usualPaths[at]);
      shocks[at] = shock;
      squares += shock * shock;
    }
    dynamics.advance(paths, start, start + rows, shocks, start);
  }
  return -0.5 * squares;
}

/**
 * Carries the returns' slopes in the paths back through `writePaths`, adding those of the shocks' density and of the
 * stationary start. Writes the slopes in the coordinates, and those in the parameters into a `byParameter` of zeros.
 */
export function pullBack(
  { gains, scales, firstScales }: Guide,
  dynamics: Dynamics,
  { paths, shocks, pathSlopes }: Record<'paths' | 'shocks' | 'pathSlopes', Float64Array>,
  slopes: Float64Array,
  byParameter: CopulaParameters,
): void {
  const { assets, rows, isLinked } = dynamics.shape;
  const { mu, phi, sigma, common } = dynamics.parameters;
  const { spill, commonLength } = dynamics;
  const { phi: byPhi, total: bySpill, sigma: bySigma, common: byCommon } = byParameter;
  const mix = 1 / (1 + commonLength);
  // The total slope in the next period's log-variances, and its sum over periods.
  const later = pathSlopes.slice(paths.length - rows);
  const sums = new Float64Array(rows);
  let byMix = 0;
  for (let start = paths.length - 2 * rows; start >= 0; start -= rows) {
    let average = 0;
    let shared = 0;
    let byAverage = 0;
    let byShared = 0;
    for (let i = 0; i < assets; i++) {
      average += paths[start + i] - mu[i];
      shared += common[i] * shocks[start + i];
      byAverage += spill[i] * later[i];
      byShared += common[i] * sigma[i] * later[i];
    }
    byMix += byShared * shared;
    average /= assets;
    byAverage /= assets;
    shared *= mix;
    byShared *= mix;
    for (let i = 0, at = start; i < rows; i++, at++) {
      const slope = later[i];
      const shock = shocks[at];
      const scaled = sigma[i] * slope;
      const byShock = scaled + common[i] * byShared - shock;
      sums[i] += slope;
      byPhi[i] += slope * (paths[at] - mu[i]);
      bySpill[i] += slope * average;
      bySigma[i] += slope * (shock + common[i] * shared);
      byCommon[i] += scaled * shared + byShared * shock;
      slopes[at + rows] = scales[i] * byShock;
      later[i] = pathSlopes[at] + phi[i] * slope - gains[i] * byShock + (i < assets ? byAverage : 0);
    }
  }

  const first = dynamics.weighFirst(paths).slope;
  const throughAverage = spill.reduce((sum, value, i) => sum + value * sums[i], 0) / assets;
  for (let i = 0; i < rows; i++) {
    slopes[i] = firstScales[i] * (later[i] + first[i]);
    byParameter.mu[i] = (1 - phi[i]) * sums[i] - throughAverage - first[i];
    byCommon[i] -= (byMix * mix * mix * common[i]) / commonLength;
  }
  addStationarySlopes(dynamics, first, byParameter);
  for (let i = 0; isLinked && i < assets; i++) byPhi[i] -= bySpill[i];
}

/** Through the stationary covariance, by the adjoint of its Lyapunov equation. The slope in spill goes to `total`. */
function addStationarySlopes(dynamics: Dynamics, first: Float64Array, byParameter: CopulaParameters): void {
  const { assets, rows } = dynamics.shape;
  const { sigma, common } = dynamics.parameters;
  const { covariance, precision } = dynamics.requireStationary();
  const source = square(rows, (i, j) => first[i] * first[j] - precision[i * rows + j]);
  // Twice the slope in the shocks' covariance.
  const adjoint = solveLyapunov(transposed(dynamics.transition, rows), source, rows) ?? source;
  const byTransition = timesTransposed(adjoint, timesTransposed(covariance, dynamics.transition, rows), rows);
  for (let i = 0; i < rows; i++) {
    byParameter.phi[i] += byTransition[i * rows + i];
    for (let j = 0; j < rows; j++) {
      if (j < assets) byParameter.total[i] += byTransition[i * rows + j] / assets;
      byParameter.sigma[i] += adjoint[i * rows + j] * sigma[j] * (Number(i === j) + common[i] * common[j]);
      byParameter.common[i] += adjoint[i * rows + j] * sigma[i] * sigma[j] * common[j];
    }
  }
}
