// The grid filter's likelihood, as the search evaluates it, beside a plain dense filter that is just as accurate.
import { gridLogLikelihood, RESOLUTIONS } from '../src/engine/filters/grid/grid.ts';
import { demeaned } from '../src/engine/models/shared/returns/mean.ts';
import { svReturnModel } from '../src/engine/models/sv/return-model.ts';
import { evenPoints } from '../test/support/dense-filter.js';
import { hasReference } from '../test/support/reference.js';
import { realSample } from '../test/support/samples.js';
import { judged, skipped } from './support/report.js';

const TARGET = 8;
const ROUNDS = 21;
const USUAL = { mu: -0.4, phi: 0.98, sigma: 0.17, rho: 0 };
const VARIANTS = { normal: USUAL, leverage: { ...USUAL, rho: -0.55 } };
/** In stationary deviations on each side of the mean. */
const WIDTHS = [4, 4.5, 5, 5.5, 6];
const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

/** The paper's filter on typed arrays. Its matrix is computed once, or with leverage once a period. */
function denseLogLikelihood(returns, { mu, phi, sigma, rho }, { size, width }) {
  const stationary = sigma / Math.sqrt(1 - phi * phi);
  const points = evenPoints(mu - width * stationary, mu + width * stationary, size);
  const step = points[1] - points[0];
  const scales = points.map((h) => Math.exp(-h / 2));
  const sd = sigma * Math.sqrt(1 - rho * rho);
  const matrix = new Float64Array(size * size);
  const filtered = new Float64Array(size);
  const predicted = points.map(
    (h) => (step * Math.exp(-0.5 * ((h - mu) / stationary) ** 2)) / (stationary * ROOT_TWO_PI),
  );
  let logLikelihood = 0;
  for (let t = 0; t < returns.length; t++) {
    let evidence = 0;
    for (let j = 0; j < size; j++) {
      const error = returns[t] * scales[j];
      evidence += filtered[j] = (predicted[j] * scales[j] * Math.exp(-0.5 * error * error)) / ROOT_TWO_PI;
      if (t > 0 && rho === 0) continue;
      const mean = mu + phi * (points[j] - mu) + sigma * rho * error;
      for (let i = 0; i < size; i++) {
        const z = (points[i] - mean) / sd;
        matrix[i * size + j] = (step / (sd * ROOT_TWO_PI)) * Math.exp(-0.5 * z * z);
      }
    }
    logLikelihood += Math.log(evidence);
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let j = 0; j < size; j++) sum += matrix[i * size + j] * filtered[j];
      predicted[i] = sum / evidence;
    }
  }
  return logLikelihood;
}

/** With hindsight, which favours it: the smallest dense grid that is accurate enough, at the best of the widths. */
function smallestDenseGrid(errorOf, allowed) {
  for (let size = 40; ; size += 2) {
    const grid = WIDTHS.map((width) => ({ size, width })).find((candidate) => errorOf(candidate) <= allowed);
    if (grid) return grid;
  }
}

function milliseconds(work, repeats) {
  const before = process.threadCpuUsage();
  for (let i = 0; i < repeats; i++) work();
  const { user, system } = process.threadCpuUsage(before);
  return (user + system) / 1000 / repeats;
}

export async function run() {
  if (!hasReference) return skipped('the S&P 500 prices are not in VOLSCOPE_REFERENCE');
  const sample = await realSample('sp500_daily.csv', {
    columns: ['close'],
    values: 'prices',
    from: '1990-01-02',
    to: '2000-08-18',
  });
  const returns = demeaned(sample.values[0], { mean: 'sample' });
  console.log(
    `CPU time of one log-likelihood of ${returns.length} S&P 500 returns, in the median of ${ROUNDS} rounds`,
  );
  return Object.entries(VARIANTS)
    .map(([name, parameters]) => {
      const ours = (resolution = RESOLUTIONS[0]) =>
        gridLogLikelihood(svReturnModel({}, parameters).family(resolution), returns);
      const exact = ours(RESOLUTIONS[4]);
      const error = Math.abs(ours() - exact);
      const grid = smallestDenseGrid(
        (candidate) => Math.abs(denseLogLikelihood(returns, parameters, candidate) - exact),
        error,
      );
      const rounds = Array.from({ length: ROUNDS }, () => [
        milliseconds(ours, 40),
        milliseconds(() => denseLogLikelihood(returns, parameters, grid), parameters.rho === 0 ? 5 : 1),
      ]);
      // A shared machine's speed drifts, so only times from the same round are compared.
      const [fast, plain] = rounds.sort(([a, b], [c, d]) => b / a - d / c)[(ROUNDS - 1) / 2];
      return judged(
        plain / fast >= TARGET,
        `${name}: ${(plain / fast).toFixed(1)}x (target ${TARGET}x), ${fast.toFixed(2)} ms against ${plain.toFixed(1)} ms ` +
          `on ${grid.size} points, both within ${error.toExponential(0)}`,
      );
    })
    .every(Boolean);
}
