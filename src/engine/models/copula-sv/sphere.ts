// The prior of section 2.2.2 of Miller Lira (2012). Each series is a unit vector, and correlations are cosines. The
// vectors are independent, each at an angle pi Beta(4, 4) from a pole and otherwise uniform. Turning the whole sphere
// changes no correlation, so here the vectors are the rows of the Cholesky factor and it is the pole that wanders.
import type { Random } from '../../numerics/random.ts';
import type { MoveCount } from '../types.ts';

/** Dimensions beyond one for each series. With two, the vectors' correlations across the pole are uniform. */
export const SPARE_DIMENSIONS = 2;
const ANGLE_SHAPE = 4;
const POLE_STEPS_PER_SERIES = 4;

/** The density of a vector with this cosine to the pole: its angle's, over the area of the circle at that angle. */
export function logTilt(cosine: number, assets: number): number {
  const angle = Math.acos(cosine);
  const circle = assets + SPARE_DIMENSIONS - 2;
  return (ANGLE_SHAPE - 1) * Math.log(angle * (Math.PI - angle)) - circle * Math.log(Math.sin(angle));
}

function tiltSlope(cosine: number, assets: number): number {
  const angle = Math.acos(cosine);
  const sine = Math.sin(angle);
  const circle = assets + SPARE_DIMENSIONS - 2;
  return ((circle * cosine) / sine - (ANGLE_SHAPE - 1) * (1 / angle - 1 / (Math.PI - angle))) / sine;
}

function cosineTo(pole: Float64Array, root: Float64Array, row: number): number {
  const assets = pole.length - SPARE_DIMENSIONS;
  let sum = 0;
  for (let j = 0; j <= row; j++) sum += root[row * assets + j] * pole[j];
  return sum;
}

/** Unconstrained coordinates: each row's entries before the diagonal, over the diagonal. */
export function writeCoordinates(root: Float64Array, assets: number, point: Float64Array): void {
  for (let i = 1, next = 0; i < assets; i++)
    for (let j = 0; j < i; j++) point[next++] = root[i * assets + j] / root[i * assets + i];
}

export function writeRoot(point: Float64Array, assets: number, root: Float64Array): void {
  for (let i = 1, start = 0; i < assets; start += i++) {
    let squares = 1;
    for (let j = 0; j < i; j++) squares += point[start + j] ** 2;
    const diagonal = (root[i * assets + i] = 1 / Math.sqrt(squares));
    for (let j = 0; j < i; j++) root[i * assets + j] = point[start + j] * diagonal;
  }
}

/**
 * Returns the prior's log density on the coordinates, given the pole. Adds its slope to `rootSlopes`, those of other
 * terms in the Cholesky factor, and writes them all as slopes in the coordinates.
 */
export function weighCoordinates(
  root: Float64Array,
  pole: Float64Array,
  rootSlopes: Float64Array,
  slopes: Float64Array,
): number {
  const assets = pole.length - SPARE_DIMENSIONS;
  let logDensity = 0;
  for (let i = 0, start = 0; i < assets; start += i++) {
    const at = i * assets;
    const cosine = cosineTo(pole, root, i);
    const diagonal = root[at + i];
    // A uniform vector's coordinates are multivariate t, with a density that is this power of the diagonal.
    logDensity += pole.length * Math.log(diagonal) + logTilt(cosine, assets);
    rootSlopes[at + i] += pole.length / diagonal;
    const pull = tiltSlope(cosine, assets);
    let radial = 0;
    for (let j = 0; j <= i; j++) radial += root[at + j] * (rootSlopes[at + j] += pull * pole[j]);
    for (let j = 0; j < i; j++) slopes[start + j] = diagonal * (rootSlopes[at + j] - radial * root[at + j]);
  }
  return logDensity;
}

export function randomDirection(from: Float64Array, spread: number, random: Random): Float64Array {
  const moved = from.map((value) => value + spread * random.normal());
  const length = Math.sqrt(moved.reduce((sum, value) => sum + value * value, 0));
  return moved.map((value) => value / length);
}

/** A random walk on the sphere, with steps of every size. A step's density depends on its angle alone. */
export function movePole(
  start: Float64Array,
  root: Float64Array,
  random: Random,
  count: MoveCount,
): Float64Array {
  const assets = start.length - SPARE_DIMENSIONS;
  const logTarget = (pole: Float64Array): number => {
    let sum = 0;
    for (let i = 0; i < assets; i++) sum += logTilt(cosineTo(pole, root, i), assets);
    return sum;
  };
  let [pole, current] = [start, logTarget(start)];
  for (let step = 0; step < POLE_STEPS_PER_SERIES * assets; step++) {
    const trial = randomDirection(pole, Math.exp(-3 * random.uniform()), random);
    const value = logTarget(trial);
    count.proposed++;
    if (!(Math.log(random.uniform()) < value - current)) continue;
    count.accepted++;
    [pole, current] = [trial, value];
  }
  return pole;
}
