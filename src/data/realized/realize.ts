import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import type { Table } from '../table.ts';
import { countTrades } from './counts.ts';
import { measureDays } from './measures.ts';
import type { Realized, RealizedOptions, Remarks } from './options.ts';
import { measureRanges } from './ranges.ts';
import { checkPrices, chooseSeries } from './series.ts';
import { openMarket } from './ticks.ts';

function refuseOptions(options: RealizedOptions, names: (keyof RealizedOptions)[], reason: string): void {
  const given = names.find((name) => options[name] !== undefined && options[name] !== false);
  if (given) throw new InputError(`${mention(given)} ${reason}`);
}

/** Daily measures of variance, or counts of trades, from a table of prices. */
export function realize(table: Table, options: RealizedOptions = {}): Realized {
  const { times, frequency } = table;
  if (!times)
    throw new InputError(
      `Realized measures need dates and times. Name their column with ${mention('dateColumn')}.`,
    );
  const remarks: Remarks = { notes: [], warnings: [] };
  if (frequency.name !== 'intraday') {
    refuseOptions(
      options,
      ['counts', 'interval', 'session', 'minCoverage'],
      `needs intraday prices with their times, but this data is ${frequency.name}. Use intraday data, or leave the option out for the range of highs and lows.`,
    );
  }
  const series = chooseSeries(table, options, remarks);
  if (options.counts) {
    refuseOptions(
      options,
      ['overnight', 'minCoverage', 'unit', 'high', 'low'],
      `does not apply to ${mention('counts')}. Leave it out.`,
    );
    return countTrades(openMarket(times, series, options, remarks), remarks);
  }
  for (const one of series) checkPrices(times, one);
  if (frequency.name !== 'intraday') return measureRanges(times, series, options, remarks);
  return measureDays(openMarket(times, series, options, remarks), options, remarks);
}
