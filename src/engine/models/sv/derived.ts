import { selectQuantile } from '../../numerics/select.ts';
import type { FitResult, ResultTable } from '../../result.ts';
import { drawsOf } from '../shared/estimation/fitted.ts';
import type { Options } from '../types.ts';
import { persistenceDraws } from './covariates/draws.ts';
import { regressorNames } from '../shared/covariates/options.ts';

type Quantity = [label: string, compute: (mu: number, phi: number, sigma: number) => number];

const QUANTITIES: Quantity[] = [
  ['Median volatility per period, exp(mu/2)', (mu) => Math.exp(mu / 2)],
  ['Half-life of a volatility shock, in periods', (_mu, phi) => -Math.LN2 / Math.log(Math.abs(phi))],
  ['Stationary sd of the log-variance', (_mu, phi, sigma) => sigma / Math.sqrt(1 - phi * phi)],
  ['Intercept of the log-variance, alpha = mu (1 - phi)', (mu, phi) => mu * (1 - phi)],
];

/** Here phi stands for phi plus the regressors' effects, since phi alone says little of how long a shock lasts. */
const WITH_REGRESSORS: Quantity[] = [
  QUANTITIES[0],
  ['Persistence of forecasts, phi plus the regressors’ effects', (_mu, phi) => phi],
];

/** The parameters restated as an analyst or a paper would give them. Medians, since some have no mean. */
export function derivedTable(fit: FitResult, options: Options = {}): ResultTable {
  const [mu, phi, sigma] = [drawsOf(fit, 'mu'), persistenceDraws(options, fit), drawsOf(fit, 'sigma')];
  const quantities = regressorNames(options).length > 0 ? WITH_REGRESSORS : QUANTITIES;
  const count = Math.max(mu.length, phi.length, sigma.length);
  const probabilities = count > 1 ? [0.5, 0.025, 0.975] : [0.5];
  const values = new Float64Array(count);
  const rows = quantities.map(([label, compute]) => {
    for (let i = 0; i < count; i++)
      values[i] = compute(mu[i % mu.length], phi[i % phi.length], sigma[i % sigma.length]);
    const quantiles = probabilities.map((probability) => selectQuantile(values, probability));
    return [label, ...quantiles.map((value) => (Number.isFinite(value) ? value : null))];
  });
  const columns = count > 1 ? ['quantity', 'median', 'lower', 'upper'] : ['quantity', 'estimate'];
  return {
    name: 'derived',
    title: `Derived quantities${count > 1 ? ', with 95% intervals' : ''}`,
    columns,
    rows,
  };
}
