// The log-variances' filter under one set of parameters. Its belief is one normal law of them all. Each period's
// update is the nearest normal law to the posterior, found by natural-gradient steps (Opper and Archambeau 2009) whose
// expectations are means over fixed points. Nothing is resampled, so a crash cannot make it collapse.
import type { StateMoments } from '../../filters/state-space/model.ts';
import { logMeanExp } from '../../mcmc/pseudo-marginal.ts';
import { cholesky, inverseOf, inverseUpper, logDeterminant } from '../../numerics/cholesky.ts';
import { dot, sandwich, square, times, timesTransposed, transposed } from '../../numerics/matrices.ts';
import type { Random } from '../../numerics/random.ts';
import { LOG_TWO_PI } from '../../numerics/special.ts';
import { PeriodDensity } from './density.ts';
import type { Dynamics } from './dynamics.ts';
import type { Shape } from './parameters.ts';

export type Belief = StateMoments;

const MIN_PAIRS = 24;
const MAX_STEPS = 30;
/** The update stops at a step shorter than this many of the belief's standard deviations. */
const TOLERANCE = 0.15;
const MAX_STEP_LENGTH = 2;
/** No return may leave any direction with less than this share of the precision that it had. */
const MIN_PRECISION = 0.25;

/** The fixed points over which a filter takes expectations, and the kernel that weighs them. */
export class Quadrature {
  /** The log-variances, then the factors' innovations. */
  readonly size: number;
  /** Standard normal in opposite pairs, with exactly unit covariance. */
  readonly points: Float64Array[];
  readonly density: PeriodDensity;

  constructor(shape: Shape, random: Random) {
    const size = (this.size = shape.rows + shape.factors);
    const raw = Array.from({ length: Math.max(MIN_PAIRS, 3 * size) }, () => random.normals(size));
    const spread = square(
      size,
      (i, j) => raw.reduce((sum, point) => sum + point[i] * point[j], 0) / raw.length,
    );
    const whitener = transposed(inverseUpper(cholesky(spread, size) as Float64Array, size), size);
    this.points = raw
      .map((point) => times(whitener, point))
      .flatMap((point) => [point, point.map((value) => -value)]);
    this.density = new PeriodDensity(shape, this.points.length);
  }
}

export class CopulaFilter {
  readonly dynamics: Dynamics;
  private readonly quadrature: Quadrature;
  private readonly correlations: Float64Array;

  constructor(dynamics: Dynamics, quadrature: Quadrature) {
    const { root } = dynamics.parameters;
    this.dynamics = dynamics;
    this.quadrature = quadrature;
    this.correlations = timesTransposed(root, root, dynamics.shape.assets);
  }

  stationary(): Belief {
    return { mean: this.dynamics.parameters.mu, covariance: this.dynamics.requireStationary().covariance };
  }

  /** The belief one period later. */
  advance({ mean, covariance }: Belief): Belief {
    const { dynamics } = this;
    const next = mean.slice();
    dynamics.advance(next, 0, 0, new Float64Array(mean.length), 0);
    const carried = sandwich(dynamics.transition, covariance, mean.length);
    return { mean: next, covariance: carried.map((value, cell) => value + dynamics.shockCovariance[cell]) };
  }

  /** Gives the kernel these returns at every point, and returns the log of the determinant that it leaves out. */
  private loadReturns(returns: Float64Array): number {
    const { density, points } = this.quadrature;
    const { length } = returns;
    // A missing return is cut off from the others, with a score of zero.
    const observed = square(length, (i, j) =>
      Number.isNaN(returns[i] + returns[j]) ? Number(i === j) : this.correlations[i * length + j],
    );
    const root = cholesky(observed, length) ?? this.dynamics.parameters.root;
    density.setParameters(this.dynamics.parameters, inverseOf(root, length));
    density.scores.fill(0);
    points.forEach((_, point) => density.returns.set(returns, point * length));
    return logDeterminant(root, length);
  }

  /** At the points mean + spread z: the mean slope of the returns' log density, and its mean product with z. */
  private probe(mean: Float64Array, spread: Float64Array): { slope: Float64Array; products: Float64Array } {
    const { density, points, size } = this.quadrature;
    const { rows, factors } = this.dynamics.shape;
    points.forEach((z, point) => {
      for (let i = 0; i < size; i++) {
        let value = mean[i];
        for (let j = 0; j < size; j++) value += spread[i * size + j] * z[j];
        if (i < rows) density.logVariances[point * rows + i] = value;
        else density.innovations[point * factors + i - rows] = value;
      }
    });
    density.evaluate('innovations');
    const [slope, products] = [new Float64Array(size), new Float64Array(size * size)];
    points.forEach((z, point) => {
      for (let i = 0; i < size; i++) {
        // The innovations are given a standard normal prior, which their density must then give back.
        const at = point * factors + i - rows;
        const sum =
          i < rows
            ? density.logVarianceSlopes[point * rows + i]
            : density.innovationSlopes[at] + density.innovations[at];
        const share = sum / points.length;
        slope[i] += share;
        for (let j = 0; j < size; j++) products[i * size + j] += share * z[j];
      }
    });
    return { slope, products };
  }

  /** For returns without their mean: the belief given them, and their log density by importance sampling. */
  observe(prior: Belief, returns: Float64Array): { belief: Belief; logDensity: number } {
    if (returns.every(Number.isNaN)) return { belief: prior, logDensity: 0 };
    const { size } = this.quadrature;
    const { rows } = this.dynamics.shape;
    const logDeterminantOfCopula = this.loadReturns(returns);
    const widened = square(size, (i, j) =>
      i < rows && j < rows ? prior.covariance[i * rows + j] : Number(i === j),
    );
    const priorRoot = cholesky(widened, size) as Float64Array;
    const whitener = transposed(priorRoot, size);
    // In coordinates where the prior is standard normal: the posterior's centre, precision, and that one's factor.
    let centre: Float64Array = new Float64Array(size);
    let precision = square(size, (i, j) => Number(i === j));
    let root = precision;
    const meanAt = (point: Float64Array): Float64Array =>
      times(priorRoot, point).map((value, i) => value + (i < rows ? prior.mean[i] : 0));
    for (let count = 0; ; count++) {
      const upper = inverseUpper(root, size);
      const { slope, products } = this.probe(
        meanAt(centre),
        timesTransposed(priorRoot, transposed(upper, size), size),
      );
      const probed = { centre, root, upper };
      // By Stein's identity, the products give the mean curvature.
      const curvature = timesTransposed(whitener, timesTransposed(root, products, size), size);
      const wanted = square(
        size,
        (i, j) => Number(i === j) - (curvature[i * size + j] + curvature[j * size + i]) / 2,
      );
      // Later steps are shorter, which ends any swinging.
      const rate = Math.min(1, 4 / (count + 1));
      precision = towards(precision, wanted, rate, size);
      root = cholesky(precision, size) as Float64Array;
      const covariance = inverseOf(root, size);
      const pull = times(whitener, slope).map((value, i) => value - centre[i]);
      const step = times(covariance, pull);
      const length = Math.sqrt(dot(step, step));
      const share = Math.min(rate, MAX_STEP_LENGTH / length);
      if (Number.isFinite(length)) centre = centre.map((value, i) => value + share * step[i]);
      if (count < MAX_STEPS && (count === 0 || dot(step, pull) > TOLERANCE ** 2)) continue;
      const whole = sandwich(priorRoot, covariance, size);
      return {
        belief: {
          mean: meanAt(centre).slice(0, rows),
          covariance: square(rows, (i, j) => whole[i * size + j]),
        },
        logDensity: this.logMeanWeight(probed) - logDeterminantOfCopula,
      };
    }
  }

  /** The log of the mean importance weight over the points of the last probe, which had this law. */
  private logMeanWeight({ centre, root, upper }: Record<'centre' | 'root' | 'upper', Float64Array>): number {
    const { density, points, size } = this.quadrature;
    const { rows, factors } = this.dynamics.shape;
    const logWeights = points.map((z, point) => {
      let sum = density.logDensities[point] + 0.5 * dot(z, z);
      for (let i = 0; i < rows; i++) {
        let value = centre[i];
        for (let j = i; j < size; j++) value += upper[i * size + j] * z[j];
        sum -= 0.5 * value * value;
      }
      return sum;
    });
    return logMeanExp(logWeights) - logDeterminant(root, size) + (factors / 2) * LOG_TWO_PI;
  }
}

/** Moves a share `rate` of the way to the wanted precision, or as far as keeps the precision above its floor. */
function towards(precision: Float64Array, wanted: Float64Array, rate: number, size: number): Float64Array {
  for (let share = rate; share > 0.01; share /= 2) {
    const trial = precision.map((value, cell) => value + share * (wanted[cell] - value));
    const aboveFloor = trial.map((value, cell) => (cell % (size + 1) === 0 ? value - MIN_PRECISION : value));
    if (cholesky(aboveFloor, size)) return trial;
  }
  return precision;
}
