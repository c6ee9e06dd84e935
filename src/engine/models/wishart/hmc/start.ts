// The approximate filter tells a chain where the posterior is and how wide, so warm-up has only the step to learn.
import { InputError } from '../../../input-error.ts';
import { combined, inverse, product, transposed } from '../../../kernels/simd-matrices.ts';
import { cholesky } from '../../../numerics/cholesky.ts';
import { constrain, contains, unconstrain } from '../../../numerics/interval.ts';
import { square } from '../../../numerics/matrices.ts';
import { curvatureAt, maximise } from '../../../numerics/maximise.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import type { Problem } from '../../types.ts';
import { LEVEL, targetedFilter } from '../filter/method.ts';
import type { Process } from '../process.ts';
import { OWN_PARAMETERS, type Coordinate, type Posterior } from './posterior.ts';

const DIFFERENCE = 1e-4;
/** No coordinate is taken to have less precision than this. */
const MIN_PRECISION = 0.5;
/** A prior with more precision than this on its coordinate decides where that starts. */
const FIRM_PRECISION = 100;

export interface Start {
  centre: Float64Array;
  /** The Cholesky factor of the parameters' approximate posterior precision. */
  massRoot: Float64Array;
}

const priorPrecision = ({ logPrior }: Coordinate, at: number): number =>
  (2 * logPrior(at) - logPrior(at - DIFFERENCE) - logPrior(at + DIFFERENCE)) / DIFFERENCE ** 2;

/** The prior's mode, for each long-run parameter whose prior is firm or excludes the sample's value. */
function heldByPriors(coordinates: Coordinate[], sampled: Values): Values {
  const held: Values = {};
  for (const coordinate of coordinates) {
    const { name, support, logPrior } = coordinate;
    const [mode] = maximise(([free]) => logPrior(free), new Float64Array(1)).point;
    if (!contains(support, sampled[name]) || priorPrecision(coordinate, mode) > FIRM_PRECISION)
      held[name] = constrain(support, mode);
  }
  return held;
}

/** Fisher's information about the coordinates in one normal vector with the long-run covariance. */
function longRunInformation(posterior: Posterior, centre: Float64Array): (i: number, j: number) => number {
  const longRun = posterior.longRunAt(centre) as Float64Array;
  const precision = inverse(longRun);
  const changes = Array.from(centre, (free, k) => {
    const moved = posterior.longRunAt(centre.with(k, free + DIFFERENCE)) ?? longRun;
    return product(precision, combined(1 / DIFFERENCE, moved, -1 / DIFFERENCE, longRun));
  });
  const mirrored = changes.map(transposed);
  return (i, j) => 0.5 * changes[i].reduce((sum, value, cell) => sum + value * mirrored[j][cell], 0);
}

function rootOf(count: number, precision: (i: number, j: number) => number): Float64Array | undefined {
  const cells = square(count, precision);
  return cells.every(Number.isFinite) ? cholesky(cells, count) : undefined;
}

export function findStart(process: Process, problem: Problem, posterior: Posterior): Start {
  const { coordinates } = posterior;
  const own = coordinates.filter(({ index }) => index < OWN_PARAMETERS);
  const rest = coordinates.slice(own.length);
  const sampled = targetedFilter(process, problem).longRunAt({ [LEVEL.name]: 1 });
  const filter = targetedFilter(process, problem, { ...problem.fixed, ...heldByPriors(rest, sampled) });

  // The last coordinate of the search is the log of the level, under a standard normal prior.
  const valuesAt = (point: Float64Array): Values => ({
    ...problem.fixed,
    ...Object.fromEntries(own.map(({ name, support }, k) => [name, constrain(support, point[k])])),
    [LEVEL.name]: Math.exp(point[own.length]),
  });
  function objective(point: Float64Array): number {
    const prior = own.reduce(
      (sum, { logPrior }, k) => sum + logPrior(point[k]),
      -0.5 * point[own.length] ** 2,
    );
    return Number.isFinite(prior) ? prior + filter.score(valuesAt(point)) : -Infinity;
  }
  const usual = process.start(problem.sample.names.length);
  const first = Float64Array.of(...own.map(({ name, support }) => unconstrain(support, usual[name]) || 0), 0);
  const maximum = maximise(
    objective,
    first.map((free) => (Number.isFinite(free) ? free : 0)),
  );
  if (!Number.isFinite(maximum.value))
    throw new InputError(
      'The data are impossible under these fixed values and priors. Choose less extreme ones.',
    );

  const values = valuesAt(maximum.point);
  const [levelled, unlevelled] = [filter.longRunAt(values), filter.longRunAt({ [LEVEL.name]: 1 })];
  const centre = Float64Array.of(
    ...maximum.point.subarray(0, own.length),
    ...rest.map(({ name, support }) =>
      unconstrain(support, (contains(support, levelled[name]) ? levelled : unlevelled)[name]),
    ),
  ).map((free) => (Number.isFinite(free) ? free : 0));

  const curvature = curvatureAt(objective, maximum);
  const information = longRunInformation(posterior, centre);
  const effectivePeriods = problem.sample.values[0].length / (1 + process.varianceInflation(values));
  const ofLongRun = (i: number, j: number): number =>
    effectivePeriods * information(i, j) +
    (i === j ? Math.max(priorPrecision(coordinates[i], centre[i]), MIN_PRECISION) : 0);
  const massRoot =
    rootOf(centre.length, (i, j) =>
      Math.max(i, j) < own.length ? curvature[i][j] + (i === j ? MIN_PRECISION : 0) : ofLongRun(i, j),
    ) ??
    rootOf(centre.length, (i, j) => (i === j && i < own.length ? maximum.widths[i] ** -2 : ofLongRun(i, j)));
  if (!massRoot)
    throw new InputError('The long-run covariance is all but singular. Drop a column, or loosen its priors.');
  return { centre, massRoot };
}
