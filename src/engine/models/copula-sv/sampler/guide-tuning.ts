// What warm-up learns about the paths. It affects speed alone.
import type { Dynamics } from '../dynamics.ts';
import type { Guide } from './guide.ts';

/** Sums over one window's draws: by period and row, then by row alone. */
export interface PathSums {
  count: number;
  paths: Float64Array;
  shocks: Float64Array;
  squares: Float64Array;
  products: Float64Array;
}

const FIRST_GAIN = 0.5;
const MAX_GAIN = 2;
const FIRST_DEVIATION = 0.3;
const MIN_SCALE = 0.5;
/** A mean of shocks is mostly noise until it has about this many draws. */
const SHOCK_DRAWS = 10;

export const noSums = (length: number, rows: number): PathSums => ({
  count: 0,
  paths: new Float64Array(length),
  shocks: new Float64Array(length),
  squares: new Float64Array(rows),
  products: new Float64Array(rows),
});

export const initialGuide = (paths: Float64Array, rows: number): Guide => ({
  paths: paths.slice(),
  shocks: new Float64Array(paths.length),
  gains: new Float64Array(rows).fill(FIRST_GAIN),
  scales: new Float64Array(rows).fill(1),
  firstScales: new Float64Array(rows).fill(FIRST_DEVIATION),
});

/** `paths` are the actual log-variances as they would be with loadings of unit length. */
export function observePaths(
  sums: PathSums,
  dynamics: Dynamics,
  actual: Float64Array,
  paths: Float64Array,
): void {
  const { rows } = dynamics.shape;
  const shocks = new Float64Array(paths.length);
  dynamics.writeShocks(actual, shocks);
  sums.count++;
  for (let at = 0; at < paths.length; at++) {
    sums.paths[at] += paths[at];
    sums.shocks[at] += shocks[at];
    sums.squares[at % rows] += paths[at] * paths[at];
    sums.products[at % rows] += paths[at] * shocks[at];
  }
}

/** Each gain is minus the regression of a shock on the log-variance before it, within periods. */
export function refitGuide(guide: Guide, sums: PathSums, { shape, parameters }: Dynamics): void {
  const { count } = sums;
  const [squares, products] = [sums.squares.slice(), sums.products.slice()];
  for (let at = 0; at < sums.paths.length; at++) {
    guide.paths[at] = sums.paths[at] / count;
    guide.shocks[at] = sums.shocks[at] / (count + SHOCK_DRAWS);
    squares[at % shape.rows] -= guide.paths[at] * sums.paths[at];
    products[at % shape.rows] -= guide.paths[at] * sums.shocks[at];
  }
  squares.forEach((sum, row) => {
    const deviation = Math.sqrt((sum * shape.rows) / (sums.paths.length * (count - 1)));
    if (count < SHOCK_DRAWS || !(deviation > 1e-4)) return;
    const [phi, sigma] = [parameters.phi[row], parameters.sigma[row]];
    // Beyond phi / sigma, the feedback would overshoot.
    const gain = Math.min(Math.max(-products[row] / sum, -MAX_GAIN), MAX_GAIN);
    guide.gains[row] = Math.sign(gain) * Math.min(Math.abs(gain), Math.abs(phi) / sigma);
    guide.scales[row] = Math.sqrt(Math.max(1 - sigma * Math.abs(guide.gains[row]), MIN_SCALE ** 2));
    guide.firstScales[row] = deviation;
  });
}
