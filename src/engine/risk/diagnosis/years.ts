// Breaches year by year. Undated data are cut into blocks of observations instead.
import type { ScoredForecast } from '../backtest-types.ts';
import { binomialPValue } from '../checks/binomial.ts';
import { exceeds, withoutOverlap } from '../score.ts';

const BLOCK_PERIODS = 250;
/** Longer tests get longer blocks. */
const MAX_BLOCKS = 40;

export interface BreachCount {
  level: number;
  forecasts: number;
  exceedances: number;
  expected: number;
}

export interface YearCount extends BreachCount {
  /** The count among the forecasts that do not overlap, which is the one that is tested. */
  tested: BreachCount;
  pValue: number;
  /** Beyond chance, allowing for the number of years and levels. */
  standsOut?: 'many' | 'few';
}

export interface Year {
  /** The calendar year in which the returns end, or observation numbers such as "251 to 500". */
  year: number | string;
  levels: YearCount[];
}

function groupByYear(forecasts: ScoredForecast[], times?: Float64Array): [Year['year'], ScoredForecast[]][] {
  if (times) return [...Map.groupBy(forecasts, ({ target }) => new Date(times[target]).getUTCFullYear())];
  const size = BLOCK_PERIODS * Math.ceil(forecasts.length / (BLOCK_PERIODS * MAX_BLOCKS));
  const blocks = Map.groupBy(forecasts, ({ target }) => Math.floor((target - forecasts[0].target) / size));
  return Array.from(blocks.values(), (block) => [
    `${block[0].target + 1} to ${block[block.length - 1].target + 1}`,
    block,
  ]);
}

/** Under right forecasts, some year stands out with a chance of at most `significance`. */
export function countYears(
  forecasts: ScoredForecast[],
  levels: number[],
  significance: number,
  times?: Float64Array,
): Year[] {
  const separate = new Set(withoutOverlap(forecasts));
  const groups = groupByYear(forecasts, times);
  const threshold = significance / (groups.length * levels.length);
  return groups.map(([year, all]) => ({
    year,
    levels: levels.map((level, position) => {
      const count = (some: ScoredForecast[]): BreachCount => ({
        level,
        forecasts: some.length,
        exceedances: some.filter((forecast) => exceeds(forecast, position)).length,
        expected: Number((some.length * level).toPrecision(12)),
      });
      const tested = count(all.filter((forecast) => separate.has(forecast)));
      const pValue = binomialPValue(tested.exceedances, tested.forecasts, level);
      const standsOut = tested.exceedances > tested.expected ? 'many' : 'few';
      return { ...count(all), tested, pValue, ...(pValue < threshold && { standsOut }) };
    }),
  }));
}
