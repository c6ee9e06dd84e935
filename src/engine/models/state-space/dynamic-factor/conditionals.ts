// The parameters given the factors. Each series is a regression on a constant and the factors up to its own.
// Those draws alone would creep along the directions in which factors and coefficients make up for each other, so
// the chain also moves along them (Liu and Sabatti 2000).
import { sliceStep } from '../../../mcmc/slice.ts';
import type { Random } from '../../../numerics/random.ts';
import { dotAt } from '../../../numerics/matrix-blocks.ts';
import { loadingName } from '../../shared/factors/names.ts';
import type { Sample } from '../../types.ts';
import { persistence } from '../factors.ts';
import { SLICE_WIDTH, type Unknowns } from '../gaussian/unknowns.ts';
import { meanName, noiseName } from './parameters.ts';

/** Column 0 is the constant, and column k + 1 factor k. */
const coefficientName = (series: string, column: number): string =>
  column === 0 ? meanName(series) : loadingName(series, column - 1);

/** a' P b, for the precision P of a stationary AR(1) with unit shocks. */
function precisionProduct(a: Float64Array, b: Float64Array, phi: number): number {
  let sum = (1 - phi * phi) * a[0] * b[0];
  for (let t = 1; t < a.length; t++) sum += (a[t] - phi * a[t - 1]) * (b[t] - phi * b[t - 1]);
  return sum;
}

function drawRegression(
  unknowns: Unknowns,
  name: string,
  series: Float64Array,
  columns: Float64Array[],
  random: Random,
): void {
  const { values } = unknowns;
  const names = columns.map((_, j) => coefficientName(name, j));
  const residuals = series.slice();
  const subtract = (column: Float64Array, weight: number): void => {
    for (let t = 0; t < residuals.length; t++) residuals[t] -= weight * column[t];
  };
  columns.forEach((column, j) => subtract(column, values[names[j]]));
  columns.forEach((column, j) => {
    let [own, shared] = [0, 0];
    for (let t = 0; t < residuals.length; t++) {
      if (Number.isNaN(residuals[t])) continue;
      own += column[t] * column[t];
      shared += column[t] * residuals[t];
    }
    const before = values[names[j]];
    unknowns.drawCoefficient(names[j], before + shared / own, own / values[noiseName(name)] ** 2, random);
    subtract(column, values[names[j]] - before);
  });
  let [count, squares] = [0, 0];
  for (let t = 0; t < residuals.length; t++) {
    if (Number.isNaN(residuals[t])) continue;
    count++;
    squares += residuals[t] * residuals[t];
  }
  unknowns.drawDeviation(noiseName(name), count, squares, random);
}

function drawPersistence(unknowns: Unknowns, name: string, factor: Float64Array, random: Random): void {
  const { length } = factor;
  const inner = dotAt(factor, 1, factor, 1, length - 2);
  const lagged = dotAt(factor, 0, factor, 1, length - 1);
  const logLikelihood = (phi: number): number =>
    0.5 * Math.log1p(-phi * phi) + phi * lagged - 0.5 * phi * phi * inner;
  unknowns.draw(name, logLikelihood, Math.min(SLICE_WIDTH / Math.sqrt(inner), 2), random);
}

/** Adds a multiple of an earlier column to a factor, and takes as much from that column's coefficients. */
function shear(
  unknowns: Unknowns,
  { factor, phi, loadings }: Factor,
  column: Float64Array,
  coefficients: string[],
  random: Random,
): void {
  if (!coefficients.every((name) => unknowns.isFree(name))) return;
  const { values } = unknowns;
  const [own, shared] = [column, factor].map((other) => precisionProduct(column, other, phi));
  const moved = (i: number, by: number): number => values[coefficients[i]] - by * values[loadings[i]];
  const logDensity = (by: number): number =>
    coefficients.reduce(
      (sum, name, i) => sum + unknowns.logPrior(name, moved(i, by)),
      -by * (shared + 0.5 * by * own),
    );
  const by = sliceStep(logDensity, 0, SLICE_WIDTH / Math.sqrt(own), random);
  coefficients.forEach((name, i) => (values[name] = moved(i, by)));
  for (let t = 0; t < factor.length; t++) factor[t] += by * column[t];
}

/** Multiplies a factor, and divides its loadings. A loading that is fixed at zero stays there. */
function rescale(unknowns: Unknowns, { factor, phi, loadings }: Factor, random: Random): void {
  const { values } = unknowns;
  const free = loadings.filter((name) => unknowns.isFree(name));
  if (loadings.some((name) => !unknowns.isFree(name) && values[name] !== 0)) return;
  const squares = precisionProduct(factor, factor, phi);
  const logDensity = (log: number): number =>
    free.reduce(
      (sum, name) => sum + unknowns.logPrior(name, values[name] * Math.exp(-log)),
      (factor.length - free.length) * log - 0.5 * squares * Math.exp(2 * log),
    );
  const scale = Math.exp(sliceStep(logDensity, 0, SLICE_WIDTH / Math.sqrt(2 * factor.length), random));
  for (const name of free) values[name] /= scale;
  for (let t = 0; t < factor.length; t++) factor[t] *= scale;
}

interface Factor {
  factor: Float64Array;
  phi: number;
  /** The names of the factor's loadings on the series that it moves. */
  loadings: string[];
}

export function drawGivenFactors(
  { names, values: data }: Sample,
  unknowns: Unknowns,
  path: Float64Array,
  random: Random,
): void {
  const periods = data[0].length;
  const count = path.length / periods;
  const columns = Array.from({ length: count + 1 }, () => new Float64Array(periods).fill(1));
  for (let k = 0; k < count; k++) for (let t = 0; t < periods; t++) columns[k + 1][t] = path[t * count + k];

  names.forEach((name, i) => drawRegression(unknowns, name, data[i], columns.slice(0, i + 2), random));
  for (let k = 0; k < count; k++) {
    const factor = columns[k + 1];
    const coefficients = (column: number): string[] =>
      names.slice(k).map((name) => coefficientName(name, column));
    drawPersistence(unknowns, persistence(k).name, factor, random);
    const own = { factor, phi: unknowns.values[persistence(k).name], loadings: coefficients(k + 1) };
    for (let column = 0; column <= k; column++)
      shear(unknowns, own, columns[column], coefficients(column), random);
    rescale(unknowns, own, random);
    for (let t = 0; t < periods; t++) path[t * count + k] = factor[t];
  }
}
