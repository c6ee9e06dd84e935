import { CheckedFilter } from '../../../filters/grid/checked-filter.ts';
import { GridLimit, withinLimits } from '../../../filters/grid/grid.ts';
import { smoothedVolatility } from '../../../filters/grid/series.ts';
import { variance } from '../../../numerics/statistics.ts';
import type { FitResult, ParameterSummary, ResultTable, TimeSeries, Verdict } from '../../../result.ts';
import { centralValues } from '../../shared/estimation/fitted.ts';
import type { Problem, ThinnedDraw } from '../../types.ts';
import { exogName } from '../../shared/covariates/parameters.ts';
import { periodFeed } from '../../shared/covariates/periods.ts';
import { extendedReturnModels } from '../covariates/return-model.ts';
import { bandNames, FAMILIES, oddsName, recordNames, SURVIVORS, VOLATILITY } from './record.ts';
import { setupOf, testedRegressors, type Setup } from './setup.ts';
import { collapseWarnings, judgeParticles, oddsWarnings } from './verdict.ts';

/** Particles keep no paths, so this comes from the grid, at the last posterior's medians. */
function smoothedSeries(problem: Problem, result: FitResult): TimeSeries[] {
  const { data } = periodFeed(problem);
  const { family } = extendedReturnModels(problem.options, data)(centralValues(result));
  const series = withinLimits(() =>
    smoothedVolatility(new CheckedFilter(family, data).grid, data, problem.sample.names[0]),
  );
  return series instanceof GridLimit ? [] : [series];
}

function leadingZeroWarnings({ problem, firstReturn }: Setup): string[] {
  const zeros = problem.sample.values[0]
    .subarray(0, firstReturn)
    .filter((value) => !Number.isNaN(value)).length;
  if (zeros === 0) return [];
  return [
    `The data starts with ${zeros > 1 ? `${zeros} zero returns` : 'a zero return'}, which particle learning takes as missing, since nothing has set the scale yet. Later zeros are data.`,
  ];
}

/** The Monte Carlo error of one recorded figure in the last period, from the filters' spread. */
function lastError(problem: Problem, draws: ThinnedDraw[], name: string): number | undefined {
  const filters = Number(problem.settings.chains);
  const index = recordNames(problem).indexOf(name);
  const lasts = Array.from({ length: filters }, (_, filter) => {
    const path = draws[(filter * draws.length) / filters].paths[index];
    return path[path.length - 1];
  });
  return filters > 1 ? Math.sqrt(variance(lasts) / filters) : undefined;
}

/** The verdict on a fit, from the filters' averaged records. */
export function judgeLearning(
  problem: Problem,
  parameters: ParameterSummary[],
  records: Float64Array[],
): Verdict {
  const { settings } = problem;
  const [families, survivors] = [FAMILIES, SURVIVORS].map((name) =>
    records[recordNames(problem).indexOf(name)].map((mean) => mean * Number(settings.chains)),
  );
  survivors.fill(NaN, 0, setupOf(problem).firstEstimate);
  return judgeParticles(settings, parameters, families[families.length - 1], survivors);
}

/** Turns the filters' averaged records into the series that users see. */
export function summariseLearning(problem: Problem, result: FitResult, draws: ThinnedDraw[]): FitResult {
  const { settings, sample } = problem;
  const setup = setupOf(problem);
  const names = recordNames(problem);
  const last = setup.periods.length - 1;
  const recorded = (name: string): Float64Array =>
    result.series[names.indexOf(name)].mean.slice().fill(NaN, 0, setup.firstEstimate);
  const filtered = (quantity: string, subject: string, [mean, lower, upper]: Float64Array[]): TimeSeries => ({
    quantity,
    subject,
    timing: 'filtered',
    mean,
    ...(lower && { lower, upper }),
  });

  const odds = testedRegressors(problem).map((column) => ({
    column,
    path: recorded(oddsName(column)),
    error: lastError(problem, draws, oddsName(column)),
  }));
  const oddsTable: ResultTable = {
    name: 'last-odds',
    title: 'Odds for each regressor in the last period, from the particles',
    columns: ['regressor', 'log odds', 'Monte Carlo error'],
    rows: odds.map(({ column, path, error }) => [column, path[last], error ?? null]),
  };
  const survivors = recorded(SURVIVORS).map((mean) => mean * Number(settings.chains));
  return {
    ...result,
    series: [
      ...smoothedSeries(problem, result),
      filtered('volatility', sample.names[0], bandNames(VOLATILITY).map(recorded)),
      ...odds.map(({ column, path }) => filtered('log odds', exogName(column), [path])),
      ...setup.free.map(({ name }) => filtered('sequential posterior', name, bandNames(name).map(recorded))),
      filtered('effective number', 'particles', [survivors]),
    ],
    tables: odds.length > 0 ? [oddsTable] : [],
    warnings: [
      ...result.warnings,
      ...collapseWarnings(settings, survivors, odds.length > 0),
      ...odds.flatMap(({ column, error }) => oddsWarnings(column, error)),
      ...leadingZeroWarnings(setup),
    ],
  };
}
