import { InputError } from '../engine/input-error.ts';
import { mention } from '../engine/mention.ts';
import { rowsWhere, take } from './arrays.ts';
import { resampleBars } from './bars/resample.ts';
import type { Period } from './read-options.ts';
import type { Column, Table } from './table.ts';
import { DAY, dayOf, weekdayOf } from './times.ts';
import { means } from './vocabulary.ts';
import { counted, listed } from './wording.ts';

const periodsPerYear: Record<Period, number> = { weekly: 52, monthly: 12 };

function periodOf(time: number, period: Period): number {
  if (period === 'weekly') return dayOf(time) - weekdayOf(time);
  const date = new Date(time);
  return date.getUTCFullYear() * 12 + date.getUTCMonth();
}

const isLogReturn = (column: Column): boolean => means.logarithm(column.name);

/** The rule that adds a row's value to the total of its week or month. */
function combiner(column: Column): (total: number, value: number) => number {
  if (column.kind === 'prices' || column.kind === 'levels') return (_, value) => value;
  if (column.kind === 'counts' || isLogReturn(column)) return (total, value) => total + value;
  const scale = column.unit === 'percent' ? 100 : 1;
  return (total, value) => total + value + (total * value) / scale;
}

/** One row for each week (Monday to Sunday) or month, dated by its last row. */
export function resample(table: Table, period: Period): { table: Table; notes: string[] } {
  const { times, frequency } = table;
  if (!times)
    throw new InputError(
      `The data has no dates, so it cannot be resampled. Leave out ${mention('resample')}.`,
    );
  if ((frequency.periodsPerYear ?? Infinity) < periodsPerYear[period]) {
    throw new InputError(
      `The data is ${frequency.name}, which is coarser than ${period}. Leave out ${mention('resample')}.`,
    );
  }
  const periods = times.map((time) => periodOf(time, period));
  const ends = rowsWhere(times.length, (row) => periods[row] !== periods[row + 1]);
  const bars = resampleBars(table, ends);
  const columns = table.columns.map((column) => {
    const ofBar = bars.get(column.name);
    if (ofBar) return { ...column, values: ofBar };
    const combine = combiner(column);
    const values = new Float64Array(ends.length).fill(NaN);
    for (let row = 0, at = 0; row < times.length; row++) {
      const value = column.values[row];
      if (!Number.isNaN(value)) values[at] = Number.isNaN(values[at]) ? value : combine(values[at], value);
      if (row === ends[at]) at++;
    }
    return { ...column, values };
  });

  const notes = [
    `${counted(times.length, 'row')} resampled to ${counted(ends.length, `${period} row`)}, each dated by its ` +
      'last day; the first and the last period may be incomplete',
  ];
  const say = (test: (column: Column) => boolean, what: string): void => {
    const names = table.columns.filter(test).map((column) => column.name);
    if (names.length > 0) notes.push(`${listed(names)}: ${what}`);
  };
  say(
    ({ name, kind }) => !bars.has(name) && (kind === 'prices' || kind === 'levels'),
    'the last value of each period',
  );
  say(({ name }) => bars.has(name), 'the first open, highest high and lowest low of each period');
  say((column) => column.kind === 'returns' && !isLogReturn(column), 'compounded as simple returns');
  say((column) => column.kind === 'returns' && isLogReturn(column), 'summed as log returns');
  say(({ kind }) => kind === 'counts', 'summed');
  return {
    table: {
      times: take(times, ends).map((time) => dayOf(time) * DAY),
      columns,
      mainColumn: table.mainColumn,
      frequency: { name: period, periodsPerYear: periodsPerYear[period] },
    },
    notes,
  };
}
