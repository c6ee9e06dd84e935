import { mention } from '../../../mention.ts';
import { selectQuantile } from '../../../numerics/select.ts';
import { present, variance } from '../../../numerics/statistics.ts';
import { namedColumns } from '../../options.ts';
import type { Fitted } from '../../shared/estimation/fitted.ts';
import type { Options, Problem } from '../../types.ts';
import { persistenceDraws } from './draws.ts';
import { regressorNames } from '../../shared/covariates/options.ts';
import { logColumn } from '../../shared/covariates/periods.ts';

/** A share of explosive draws that is enough to show in a far quantile of the forecast. */
const NOTABLE_EXPLOSIVE_SHARE = 0.05;
/** A regressor that is this many periods old no longer says much of today's variance. */
const STALE_PERIODS = 5;
/** Two positive figures within this factor of each other are of one size. */
const SAME_SIZE = 2.5;

export function explosiveWarnings(options: Options, fit: Fitted): string[] {
  const draws = persistenceDraws(options, fit);
  const share = draws.filter((value) => Math.abs(value) >= 1).length / draws.length;
  if (share < NOTABLE_EXPLOSIVE_SHARE) return [];
  const chance = draws.length > 1 ? `, and 1 or more in size with probability ${share.toFixed(2)}` : '';
  return [
    `Forecasts beyond the next period ${share > 0.5 ? 'are' : 'may be'} explosive: their persistence, phi plus the ` +
      `regressors’ effects, is ${selectQuantile(draws, 0.5).toFixed(3)}${chance}. One-period forecasts are not ` +
      'affected. For longer ones, use the columns as measures instead.',
  ];
}

function staleWarnings(problem: Problem, name: string): string[] {
  let gap = 0;
  let longest = 0;
  for (const value of logColumn(problem, name)) {
    gap = Number.isNaN(value) ? gap + 1 : 0;
    longest = Math.max(longest, gap);
  }
  if (longest <= STALE_PERIODS) return [];
  const where =
    gap > STALE_PERIODS ? `the last ${gap} periods, on which forecasts rest` : `${longest} periods in a row`;
  return [
    `The regressor "${name}" is missing for ${where}. A missing regressor keeps its last value, so the volatility ` +
      'there is stale. Choose other dates, or use the column as a measure, which may be missing.',
  ];
}

function quotationWarnings(problem: Problem, name: string): string[] {
  const { values, unit, periodsPerYear } = problem.sample;
  if (!periodsPerYear || namedColumns(problem.options, 'annualPercent').includes(name)) return [];
  const perPeriod = variance(present(values[0])) * (unit === 'decimal' ? 100 ** 2 : 1);
  const usual = selectQuantile(present(logColumn(problem, name)), 0.5);
  const isLike = (size: number): boolean => Math.abs(usual - Math.log(size)) < Math.log(SAME_SIZE);
  if (!isLike(Math.sqrt(perPeriod * periodsPerYear)) || isLike(perPeriod)) return [];
  return [
    `"${name}" is about the size of a volatility in percent a year, but is being read as a variance. If it is ` +
      `quoted like the VIX, name it in ${mention('annualPercent')}.`,
  ];
}

export function columnWarnings(problem: Problem): string[] {
  return [
    ...regressorNames(problem.options).flatMap((name) => staleWarnings(problem, name)),
    ...namedColumns(problem.options, 'measures', 'exog').flatMap((name) => quotationWarnings(problem, name)),
  ];
}
