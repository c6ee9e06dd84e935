import { dot, principalComponents } from '../../factor-sv/components.ts';
import type { Values } from '../../maximum-likelihood.ts';
import type { Options, Sample } from '../../types.ts';
import { centreAndSpread } from '../data-scale.ts';
import { factorIndices, loadingName, persistence, startingPersistence } from '../factors.ts';
import { meanName, noiseName } from './parameters.ts';

/** Shares of a series' variance, which keep the start off the boundaries. */
const LEAST_OWN_SHARE = 0.02;
const LEAST_ANCHOR_SHARE = 0.0025;
const LEAST_EIGENVALUE = 1e-6;

/** Orthonormal axes, of which the k-th lies in the span of the first k rows. */
function triangularAxes(rows: number[][]): number[][] {
  const axes: number[][] = [];
  for (const row of rows) {
    const rest = axes.reduce((left, axis) => left.map((value, j) => value - dot(left, axis) * axis[j]), row);
    const length = Math.hypot(...rest) || 1;
    axes.push(rest.map((value) => value / length));
  }
  return axes;
}

/** Principal components, turned so that no series loads on a factor after its own. */
export function startOf(options: Options, { names, values }: Sample): Values {
  const factors = factorIndices(options);
  const centres = values.map((series) => centreAndSpread(series).centre);
  const { deviations, standardised, eigenvalues, vectors } = principalComponents(
    values.map((series, i) => series.map((value) => value - centres[i])),
  );
  const roots = factors.map((k) => Math.sqrt(Math.max(eigenvalues[k], LEAST_EIGENVALUE)));
  const rows = names.map((_, i) => factors.map((k) => vectors[k][i] * roots[k]));
  const start: Values = {};
  triangularAxes(rows.slice(0, factors.length)).forEach((axis, k) => {
    const weights = names.map((_, i) =>
      dot(
        axis,
        factors.map((j) => vectors[j][i] / roots[j]),
      ),
    );
    const scores = values[0].map((_, t) =>
      weights.reduce((sum, weight, i) => sum + weight * standardised[i][t], 0),
    );
    const phi = startingPersistence(scores);
    start[persistence(k).name] = phi;
    for (let i = k; i < names.length; i++) {
      const loading = Math.max(dot(rows[i], axis), i === k ? Math.sqrt(LEAST_ANCHOR_SHARE) : -Infinity);
      start[loadingName(names[i], k)] = deviations[i] * loading * Math.sqrt(1 - phi * phi);
    }
  });
  names.forEach((name, i) => {
    start[meanName(name)] = centres[i];
    start[noiseName(name)] = deviations[i] * Math.sqrt(Math.max(1 - dot(rows[i], rows[i]), LEAST_OWN_SHARE));
  });
  return start;
}
