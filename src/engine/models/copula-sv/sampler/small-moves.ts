import { StudentMeasurement } from '../../../filters/hessian/student-measurement.ts';
import { sliceStep } from '../../../mcmc/slice.ts';
import { inverseOf } from '../../../numerics/cholesky.ts';
import { constrain, unconstrain } from '../../../numerics/interval.ts';
import { dot } from '../../../numerics/matrices.ts';
import { columnOf, setColumn } from '../../../numerics/panel.ts';
import type { Random } from '../../../numerics/random.ts';
import { mean } from '../../../numerics/statistics.ts';
import type { MoveCount } from '../../types.ts';
import type { CopulaParameters } from '../parameters.ts';
import { logPriorAt, type ChainPoint, type Setting } from './unknowns.ts';

/** Draws the score of each missing return given the period's other scores. */
export function drawMissingScores(
  { shape, returns }: Setting,
  { parameters, scores }: ChainPoint,
  random: Random,
): void {
  const { assets } = shape;
  const precision = inverseOf(parameters.root, assets);
  for (let at = 0; at < returns.length; at++) {
    if (!Number.isNaN(returns[at])) continue;
    const i = at % assets;
    const own = precision[i * assets + i];
    let pull = 0;
    for (let j = 0; j < assets; j++) if (j !== i) pull += precision[i * assets + j] * scores[at - i + j];
    scores[at] = random.normal() / Math.sqrt(own) - pull / own;
  }
}

const SLICE_WIDTH = 3;
const LEVEL_ROUNDS = 5;

/**
 * Draws s, by twice which a factor's log-variances are to be lowered, in turn with their persistence. The nearer that
 * is to one, the freer their level.
 */
function moveLevel(
  { unknowns }: Setting,
  row: number,
  { phi, sigma }: CopulaParameters,
  path: Float64Array,
  logPrior: (s: number) => number,
  random: Random,
): number {
  const [earlier, later] = [path.subarray(0, -1), path.subarray(1)];
  const [before, across, after] = [dot(earlier, earlier), dot(earlier, later), dot(later, later)];
  const [meanBefore, meanAfter] = [mean(earlier), mean(later)];
  function logDensity(s: number, persistence: number): number {
    const drift = 2 * s * (1 - persistence);
    const rest = 1 - persistence ** 2;
    const squares =
      rest * (path[0] - 2 * s) ** 2 +
      (after - 2 * persistence * across + persistence ** 2 * before) +
      later.length * drift * (drift - 2 * (meanAfter - persistence * meanBefore));
    return 0.5 * (Math.log(rest) - squares / sigma[row] ** 2);
  }
  const unknown = unknowns.find((candidate) => candidate.row === row && candidate.family === 'phi');
  let level = 0;
  for (let round = 0; round < LEVEL_ROUNDS; round++) {
    level = sliceStep((s) => logPrior(s) + logDensity(s, phi[row]), level, SLICE_WIDTH, random);
    if (!unknown) continue;
    const logTarget = (x: number): number =>
      logPriorAt(unknown, x) + logDensity(level, constrain(unknown.support, x));
    phi[row] = constrain(
      unknown.support,
      sliceStep(logTarget, unconstrain(unknown.support, phi[row]), SLICE_WIDTH, random),
    );
  }
  return level;
}

/**
 * Multiplies one factor's loadings by exp(s) and divides its values by it, which changes no residual. The first move
 * is that of Miller Lira (2012, section 2.3.2), in which the log-variances hold s to about 1 / sqrt(2 periods). The
 * second lowers them by 2 s as well, so that only their prior resists.
 */
export function rescaleFactor(
  setting: Setting,
  factor: number,
  point: ChainPoint,
  random: Random,
  count: MoveCount,
): void {
  const { shape, periods } = setting;
  const { loading, nu } = point.parameters;
  const row = shape.assets + factor;
  const free = setting.unknowns.filter(
    ({ family, index }) => family === 'loading' && index % shape.factors === factor,
  );
  const column = columnOf(loading, shape.factors, factor);
  if (column.some((value, i) => value !== 0 && !free.some((unknown) => unknown.row === i))) return;
  const logPrior = (s: number): number =>
    free.reduce((sum, { logPrior, index }) => sum + logPrior(loading[index] * Math.exp(s)) + s, 0);
  const values = columnOf(point.factors, shape.factors, factor);
  const path = columnOf(point.logVariances, shape.rows, row);

  // With its Jacobian, dividing the values by exp(s) changes their density as raising the log-variances by 2 s does.
  const measurement = new StudentMeasurement(values, nu[row]);
  const step = (2.4 * random.normal()) / Math.sqrt(2 * periods);
  const logRatio =
    logPrior(step) +
    measurement.logDensity(path.map((h) => h + 2 * step)) -
    logPrior(0) -
    measurement.logDensity(path);
  const first = Math.log(random.uniform()) < logRatio ? step : 0;
  count.proposed++;
  if (first !== 0) count.accepted++;

  const second = moveLevel(setting, row, point.parameters, path, (s) => logPrior(first + s), random);

  const scale = Math.exp(first + second);
  for (const { index } of free) loading[index] *= scale;
  const [shrunk, lowered] = [values.map((value) => value / scale), path.map((h) => h - 2 * second)];
  setColumn(point.factors, shape.factors, factor, shrunk);
  setColumn(point.logVariances, shape.rows, row, lowered);
}
