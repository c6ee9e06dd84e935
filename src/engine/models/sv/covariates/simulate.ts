import { InputError } from '../../../input-error.ts';
import { mention } from '../../../mention.ts';
import type { Random } from '../../../numerics/random.ts';
import { mean } from '../../../numerics/statistics.ts';
import { measuredColumns } from '../../shared/covariates/measured.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import type { Options, SimulatedColumn } from '../../types.ts';
import { addedVariance, regressorSpread } from './first-state.ts';
import { regressorNames } from '../../shared/covariates/options.ts';
import { extensionsOf, meanAfter } from '../../shared/covariates/parameters.ts';

/** The model says nothing of how a regressor moves. Its logarithm gets an AR(1) about as lively as the VIX's square. */
const REGRESSOR = { persistence: 0.95, sd: 0.7 };

function drawRegressor(length: number, random: Random): Float64Array {
  const { persistence, sd } = REGRESSOR;
  const logs = new Float64Array(length);
  logs[0] = sd * random.normal();
  for (let t = 1; t < length; t++)
    logs[t] = persistence * logs[t - 1] + sd * Math.sqrt(1 - persistence ** 2) * random.normal();
  const centre = mean(logs);
  return logs.map((value) => value - centre);
}

/** What the regressors before the sample left in the first log-variance. */
function firstShare(phi: number, effects: number[], regressors: Float64Array[], random: Random): number {
  if (regressors.length === 0) return 0;
  const periods = Array.from(regressors[0], (_, t) => ({ regressors: regressors.map((logs) => logs[t]) }));
  return Math.sqrt(addedVariance(regressorSpread(periods), phi, effects)) * random.normal();
}

function checkNames(options: Options, names: string[]): void {
  if (options.annualPercent)
    throw new InputError(
      `Simulated measures and regressors are variances per period. Leave out ${mention('annualPercent')}.`,
    );
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated !== undefined)
    throw new InputError(
      `The simulation would have two columns called "${repeated}". Give each its own name.`,
    );
}

/** Extends the plain model's columns: `return`, then its states. Without extensions they stay as they are. */
export function withExtensions(
  options: Options,
  values: Values,
  plain: { returns: Float64Array; logVariance: Float64Array },
  random: Random,
): SimulatedColumn[] {
  const { returns, logVariance } = plain;
  const extensions = extensionsOf(options, values);
  const regressors = extensions.exog.map(() => drawRegressor(returns.length, random));
  const errors = returns.map((value, t) => value * Math.exp(-logVariance[t] / 2));
  // The regressors' share of the log-variance is a recursion of its own, which rescales the plain returns.
  let share = firstShare(values.phi, extensions.exog, regressors, random);
  for (let t = 0; t < returns.length; t++) {
    logVariance[t] += share;
    returns[t] = meanAfter(extensions, t > 0 ? returns[t - 1] : NaN) + returns[t] * Math.exp(share / 2);
    share = regressors.reduce((sum, logs, k) => sum + extensions.exog[k] * logs[t], values.phi * share);
  }
  const columns = [
    { name: 'return', values: returns },
    ...regressors.map((logs, k) => ({ name: regressorNames(options)[k], values: logs.map(Math.exp) })),
    ...measuredColumns(options, extensions, { logVariance, errors }, random),
    { name: 'log_variance', values: logVariance },
    { name: 'volatility', values: logVariance.map((h) => Math.exp(h / 2)) },
  ];
  checkNames(
    options,
    columns.map(({ name }) => name),
  );
  return columns;
}
