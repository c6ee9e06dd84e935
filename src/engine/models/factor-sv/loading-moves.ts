// The moves of the loadings that condition on drawn factors.
import { sliceStep } from '../../mcmc/slice.ts';
import type { Random } from '../../numerics/random.ts';
import type { Prior } from '../priors.ts';
import type { MoveCount } from '../types.ts';
import type { LoadingPrior } from './loading-prior.ts';
import type { Panel } from './panel.ts';

/** Gibbs passes over a series' loadings. The factors are nearly uncorrelated, so few are needed. */
const PASSES = 2;
/** A slice's width, in standard deviations of the likelihood. */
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
