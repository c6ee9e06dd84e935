// The Parkinson range, from one row a day.
import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import { parkinsonVariance } from '../../engine/realized/estimators.ts';
import { presentRows } from '../arrays.ts';
import { formatTime } from '../times.ts';
import { quoted } from '../wording.ts';
import {
  addOvernight,
  dailyTable,
  dropNonPositive,
  scaleOf,
  unitNotes,
  type DailySeries,
} from './daily-table.ts';
import type { Realized, RealizedOptions, Remarks } from './options.ts';
import type { PriceSeries } from './series.ts';

export function measureRanges(
  times: Float64Array,
  all: PriceSeries[],
  options: RealizedOptions,
  remarks: Remarks,
): Realized {
  const log = (price: number): number => scaleOf(options) * Math.log(price);
  const measured = all.map(({ price, open, close, high, low }): DailySeries => {
    if (!high || !low) {
      throw new InputError(
        `${quoted(price.name)} has at most one price a day, and no highs and lows. Realized measures need intraday ` +
          `prices with their times; for the Parkinson range, name the columns with ${mention('high')} and ${mention('low')}.`,
      );
    }
    const rows = [...presentRows(price.values)];
    const dates = rows.map((row) => times[row]);
    const repeated = dates.find((date, day) => date === dates[day - 1]);
    if (repeated !== undefined) {
      throw new InputError(
        `${quoted(price.name)} has two rows dated ${formatTime(repeated)}. Keep one with ${mention('duplicates')} first or last.`,
      );
    }
    const parkinson = rows.map((row) => parkinsonVariance(log(high.values[row]), log(low.values[row])));
    const series = {
      name: price.name,
      dates,
      closes: rows.map((row) => price.values[row]),
      measures: { parkinson },
    };
    dropNonPositive(series, remarks);
    if (all.length === 1)
      remarks.notes.push(
        `Without intraday prices the only measure is parkinson, from ${quoted(high.name)} and ${quoted(low.name)}`,
      );
    if (!options.overnight) return series;
    if (!open || !close) {
      throw new InputError(
        `${mention('overnight')} needs the opens and unadjusted closes of ${quoted(price.name)}. Add them to the file, or leave it out.`,
      );
    }
    // The day's return less its own session's, so that a split in an adjusted price is no overnight move.
    addOvernight(
      series,
      rows.map(
        (row, day) =>
          log(price.values[row] / series.closes[day - 1]) - log(close.values[row] / open.values[row]),
      ),
    );
    return series;
  });
  remarks.notes.push(...unitNotes(options));
  return { table: dailyTable(measured, remarks), ...remarks };
}
