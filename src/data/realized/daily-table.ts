// What measures from intraday prices and from daily ranges share.
import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import { detectFrequency } from '../frequency.ts';
import type { Column, Table } from '../table.ts';
import { formatTime } from '../times.ts';
import { counted, quoted } from '../wording.ts';
import type { RealizedOptions, Remarks } from './options.ts';

export interface DailySeries {
  name: string;
  dates: number[];
  closes: number[];
  /** NaN where there is none. */
  measures: Record<string, number[]>;
}

const MAX_EXAMPLES = 4;

/** `2 days (2020-01-02, 2020-03-04)`. */
export function daysText(dates: number[], noun = 'day'): string {
  const examples = dates.slice(0, MAX_EXAMPLES).map((date) => formatTime(date));
  return `${counted(dates.length, noun)} (${examples.join(', ')}${dates.length > MAX_EXAMPLES ? ', ...' : ''})`;
}

/** What log prices are multiplied by. */
export const scaleOf = ({ unit }: RealizedOptions): number => (unit === 'decimal' ? 1 : 100);

export function unitNotes({ unit = 'percent', overnight }: RealizedOptions): string[] {
  return [
    `Each measure is the variance of a day's log return, in ${unit} squared: a volatility of 1% is ${unit === 'percent' ? 1 : 0.0001}`,
    overnight
      ? 'The squared overnight return is added to each measure, so the first day has none'
      : `Overnight returns are left out of the measures, though returns from close to close include them; ${mention('overnight')} adds them`,
  ];
}

/** Below this share of the series' mean, an estimate is zero but for rounding. */
const ROUNDING = 1e-12;

/** Models take a measure's logarithm, so one that is not positive becomes missing. */
export function dropNonPositive({ name, dates, measures }: DailySeries, { warnings }: Remarks): void {
  for (const [measure, values] of Object.entries(measures)) {
    const floor = (ROUNDING * values.reduce((sum, value) => sum + (Math.abs(value) || 0), 0)) / values.length;
    const bad = dates.filter((_, day) => values[day] <= floor);
    if (bad.length === 0) continue;
    measures[measure] = values.map((value) => (value > floor ? value : NaN));
    warnings.push(
      `${quoted(name)}: ${measure} is zero or negative on ${daysText(bad)}, and is left missing there`,
    );
  }
}

export function addOvernight({ measures }: DailySeries, returns: number[]): void {
  for (const values of Object.values(measures))
    returns.forEach((value, day) => (values[day] += value * value));
}

/** One series has the columns `close`, `rv`, ...; several have `ACME`, `ACME rv`, ... */
export function dailyTable(all: DailySeries[], { warnings }: Remarks): Table {
  const times = Float64Array.from(new Set(all.flatMap(({ dates }) => dates))).sort();
  const rowOf = new Map(Array.from(times, (date, row) => [date, row]));
  function column(name: string, kind: Column['kind'], dates: number[], own: number[]): Column {
    const values = new Float64Array(times.length).fill(NaN);
    dates.forEach((date, day) => (values[rowOf.get(date) as number] = own[day]));
    return { name, kind, values };
  }
  const isAlone = all.length === 1;
  const closes = all.map(({ name, dates, closes: own }) =>
    column(isAlone ? 'close' : name, 'prices', dates, own),
  );
  const measured = all.flatMap(({ name, dates, measures }) =>
    Object.entries(measures).flatMap(([measure, own]) => {
      if (own.some((value) => value > 0))
        return [column(isAlone ? measure : `${name} ${measure}`, 'levels', dates, own)];
      warnings.push(`${quoted(name)}: ${measure} is left out, because no day has one`);
      return [];
    }),
  );
  if (measured.length === 0) {
    throw new InputError(
      `No day has a measure: that takes prices that move within the day, and with ${mention('overnight')} a day before it. ` +
        `Check the data, ${mention('columns')} and ${mention('session')}.`,
    );
  }
  return {
    times,
    columns: [...closes, ...measured],
    mainColumn: closes[0].name,
    frequency: detectFrequency(times),
  };
}
