// The moves of the loadings that condition on drawn factors.
import { sliceStep } from '../../mcmc/slice.ts';
import type { Random } from '../../numerics/random.ts';
import { mean } from '../../numerics/statistics.ts';
import type { Prior } from '../priors.ts';
import type { MoveCount } from '../types.ts';
import type { LoadingPrior } from './loading-prior.ts';
import type { Panel } from './panel.ts';

/** Over a series' loadings one by one. The factors are nearly uncorrelated, so few are needed. */
const PASSES = 2;
/** In deviations of the likelihood. */
const SLICE_WIDTH = 8;

export const loadingColumn = (panel: Panel, factor: number): number[] =>
  panel.loadings.map((row) => row[factor]);

/** For the log-likelihood information x - precision x^2 / 2, and a prior that is normal or uniform. */
function drawLoading(
  current: number,
  precision: number,
  information: number,
  prior: Prior,
  random: Random,
): number {
  const [a, b] = prior.arguments;
  if (prior.law === 'uniform') {
    const logDensity = (x: number): number =>
      x > a && x < b ? x * (information - 0.5 * precision * x) : -Infinity;
    return sliceStep(logDensity, current, Math.min(b - a, SLICE_WIDTH / Math.sqrt(precision)), random);
  }
  const total = precision + b ** -2;
  return (information + a / b ** 2) / total + random.normal() / Math.sqrt(total);
}

/** A weighted regression of each series on the factors. */
export function drawLoadings(panel: Panel, priors: LoadingPrior[], random: Random): void {
  const shared = priors.map((prior, k): Prior => ({
    law: 'normal',
    arguments: [0, prior.drawPrecision(loadingColumn(panel, k), random) ** -0.5],
  }));
  panel.loadings.forEach((loadings, series) => {
    const triangle = priors.map((_, j) =>
      Array.from({ length: j + 1 }, (_, k) => panel.product(series, j, k)),
    );
    const withReturns = priors.map((_, k) => panel.product(series, k));
    for (let pass = 0; pass < PASSES; pass++) {
      priors.forEach(({ fixed, own }, k) => {
        if (fixed[series] !== undefined) return;
        let information = withReturns[k];
        for (let j = 0; j < priors.length; j++)
          if (j !== k) information -= triangle[Math.max(j, k)][Math.min(j, k)] * loadings[j];
        loadings[k] = drawLoading(loadings[k], triangle[k][k], information, own[series] ?? shared[k], random);
      });
    }
  });
}

/**
 * For each pair, takes c times factor j from factor k, and adds c times k's loadings to j's. The fit to the
 * returns is unchanged and the Jacobian is 1, so c is normal under factor k's law, and the prior of the loadings
 * accepts it. This turns the factors, which the regression alone does very slowly.
 */
export function shearFactors(panel: Panel, priors: LoadingPrior[], random: Random, count: MoveCount): void {
  const { assets, factors, loadings } = panel;
  for (let k = 0; k < priors.length; k++) {
    for (let j = 0; j < priors.length; j++) {
      if (j === k || priors[j].fixed.some((value, i) => value !== undefined && priors[k].fixed[i] !== 0))
        continue;
      const precision = panel.product(assets + k, j, j);
      const c = panel.product(assets + k, j, k) / precision + random.normal() / Math.sqrt(precision);
      const trial = loadings.map((row) => row[j] + c * row[k]);
      const logRatio = priors[j].logDensity(trial) - priors[j].logDensity(loadingColumn(panel, j));
      count.proposed++;
      if (!(Math.log(random.uniform()) < logRatio)) continue;
      count.accepted++;
      loadings.forEach((row, i) => (row[j] = trial[i]));
      const [target, source] = [factors[k], factors[j]];
      for (let t = 0; t < target.length; t++) target[t] -= c * source[t];
    }
  }
}

/** In radians. */
const ROTATION_WIDTH = 0.5;

/**
 * Rotates each pair of factors, measured in their usual sizes, and their loadings with them. Only changes in
 * volatility tell one angle from another, and a single shear cannot follow that ridge. The Jacobian is 1.
 */
export function rotateFactors(panel: Panel, priors: LoadingPrior[], random: Random): void {
  const { assets, factors, loadings, logVariances } = panel;
  for (let k = 0; k < priors.length; k++) {
    for (let j = 0; j < k; j++) {
      if (priors[j].fixed.some((value, i) => value || value !== priors[k].fixed[i])) continue;
      const ratio = Math.exp((mean(logVariances[assets + j]) - mean(logVariances[assets + k])) / 2);
      const [first, second] = [j, k].map((own) => {
        const [jj, jk, kk] = [
          [j, j],
          [j, k],
          [k, k],
        ].map(([a, b]) => panel.product(assets + own, a, b));
        return (a: number, b: number): number => a * a * jj + 2 * a * b * jk + b * b * kk;
      });
      const columnsAt = (cos: number, sin: number): number[][] => [
        loadings.map((row) => cos * row[j] + (sin / ratio) * row[k]),
        loadings.map((row) => cos * row[k] - sin * ratio * row[j]),
      ];
      const logDensity = (angle: number): number => {
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        const columns = columnsAt(cos, sin);
        const squares = first(cos, sin * ratio) + second(-sin / ratio, cos);
        return priors[j].logDensity(columns[0]) + priors[k].logDensity(columns[1]) - squares / 2;
      };
      const angle = sliceStep(logDensity, 0, ROTATION_WIDTH, random);
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const columns = columnsAt(cos, sin);
      loadings.forEach((row, i) => ([row[j], row[k]] = [columns[0][i], columns[1][i]]));
      const [a, b] = [factors[j], factors[k]];
      for (let t = 0; t < a.length; t++) {
        const turned = cos * a[t] + sin * ratio * b[t];
        b[t] = cos * b[t] - (sin / ratio) * a[t];
        a[t] = turned;
      }
    }
  }
}
