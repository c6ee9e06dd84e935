// The free dynamics as a point in a space without constraints.
import type { Differentiable } from '../../numerics/bfgs.ts';
import { cholesky } from '../../numerics/cholesky.ts';
import { constrain, logJacobian, unconstrain, type Interval } from '../../numerics/interval.ts';
import { matrixOf } from '../../numerics/matrices.ts';
import { mean, present } from '../../numerics/statistics.ts';
import { dotAt } from '../../numerics/matrix-blocks.ts';
import { loadingName } from '../shared/factors/names.ts';
import type { Values } from '../shared/estimation/maximum-likelihood.ts';
import { pairName, pairsOf } from '../shared/returns/pairs.ts';
import type { LogSquares } from './measurement.ts';
import { pairNames, phiName, type Shape } from './parameters.ts';
import type { QuasiLikelihood } from './score.ts';

interface Scalar {
  name: string;
  range: Interval;
  start: number;
  /** About its standard error from `USUAL_PERIODS`, on its unconstrained scale. */
  width: number;
}

export const PHI_RANGE = { lower: -0.99, upper: 0.9999 };
const SIGMA_RANGE = { lower: 1e-5, upper: 5 };
const USUAL_PERIODS = 2500;
const FIRST_SHOCK_CORRELATION = 0.5;
const ROW_WIDTH = 0.15;
/** A random walk's first level is guessed from this many returns. */
const FIRST_RETURNS = 30;

function scalarsOf(shape: Shape, series: LogSquares[]): Scalar[] {
  const { names, factors, isWalk } = shape;
  const sigma = isWalk ? 0.07 : 0.14;
  const phi = (state: number): Scalar => ({
    name: phiName(shape, state),
    range: PHI_RANGE,
    start: 0.98,
    width: 0.3,
  });
  const bySeries = names.flatMap((name, i): Scalar[] => {
    const seen = present(series[i].values);
    const level = {
      name: `mu[${name}]`,
      range: {},
      start: mean(isWalk ? seen.subarray(0, FIRST_RETURNS) : seen),
      width: 0.1,
    };
    if (factors === 0)
      return [
        level,
        { name: `sigma[${name}]`, range: SIGMA_RANGE, start: sigma, width: 0.15 },
        ...(isWalk ? [] : [phi(i)]),
      ];
    // Unequal starts, or the factors could not part.
    const loadings = Array.from({ length: Math.min(factors, i + 1) }, (_, k) => ({
      name: loadingName(name, k),
      range: {},
      start: k === 0 ? sigma : 0.3 * sigma * Math.cos((k * (i - k) * Math.PI) / (names.length - k)),
      width: sigma / 15,
    }));
    return [level, ...loadings];
  });
  return factors > 0 && !isWalk ? [...bySeries, phi(0)] : bySeries;
}

/**
 * The shocks' correlations are the cosines between the rows of a lower triangular matrix. So they are always
 * consistent, and a singular matrix, which is often the maximum, lies at no edge of the space.
 */
export class Coordinates {
  readonly start: Float64Array;
  readonly widths: number[];
  private readonly names: string[];
  private readonly fixed: Values;
  private readonly scalars: Scalar[];
  private readonly rows: number;

  constructor(shape: Shape, series: LogSquares[], fixed: Values) {
    this.names = shape.names;
    this.fixed = fixed;
    this.scalars = scalarsOf(shape, series).filter(({ name }) => !(name in fixed));
    const rows = (this.rows =
      shape.factors > 0 || pairNames('shock', shape.names)[0] in fixed ? 0 : shape.states);
    const root = cholesky(
      matrixOf(rows, rows, (i, j) => (i === j ? 1 : FIRST_SHOCK_CORRELATION)),
      rows,
    );
    const triangle = [...(root ?? [])].filter((_, cell) => cell % rows <= cell / rows);
    const scale = Math.sqrt(USUAL_PERIODS / series[0].values.length);
    this.start = Float64Array.of(
      ...this.scalars.map(({ range, start }) => unconstrain(range, start)),
      ...triangle,
    );
    this.widths = [...this.scalars.map(({ width }) => width), ...triangle.map(() => ROW_WIDTH)].map(
      (width) => width * scale,
    );
  }

  valuesAt(point: Float64Array): Values {
    const values = { ...this.fixed };
    this.scalars.forEach(({ name, range }, i) => (values[name] = constrain(range, point[i])));
    const rows = this.rowsOf(point).map((row) => row.map((value) => value / Math.hypot(...row)));
    for (const [i, j] of this.rows > 0 ? pairsOf(this.names.length) : [])
      values[pairName('shock', this.names, i, j)] = dotAt(rows[i], 0, rows[j], 0, i + 1);
    return values;
  }

  objective(likelihood: QuasiLikelihood): Differentiable {
    return (point) => {
      const values = this.valuesAt(point);
      const { value, score } = likelihood(values);
      return { value, gradient: () => this.gradientAt(point, values, score()) };
    };
  }

  private rowsOf(vector: Float64Array): Float64Array[] {
    const first = (i: number): number => this.scalars.length + (i * (i + 1)) / 2;
    return Array.from({ length: this.rows }, (_, i) => vector.subarray(first(i), first(i + 1)));
  }

  private gradientAt(point: Float64Array, values: Values, score: Values): Float64Array {
    const gradient = new Float64Array(point.length);
    this.scalars.forEach(
      ({ name, range }, i) => (gradient[i] = score[name] * Math.exp(logJacobian(range, point[i]))),
    );
    const rows = this.rowsOf(point);
    const lengths = rows.map((row) => Math.hypot(...row));
    this.rowsOf(gradient).forEach((byRow, i) =>
      rows.forEach((other, j) => {
        if (j === i) return;
        const name = pairName('shock', this.names, i, j);
        for (let k = 0; k <= i; k++) {
          const across = (k <= j ? other[k] / lengths[j] : 0) - (values[name] * rows[i][k]) / lengths[i];
          byRow[k] += (score[name] * across) / lengths[i];
        }
      }),
    );
    return gradient;
  }
}
