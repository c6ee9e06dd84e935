// How a sample's periods are named: by date, or by observation number where the data has no dates.
import { formatTime, hasClock } from '../data/times.ts';
import { column, figure, type Cell, type Column, type Value } from './table.ts';

export interface Timeline {
  times?: Float64Array;
}

export const periodCell = ({ times }: Timeline, period: number): Cell =>
  times ? { text: formatTime(times[period]), isDate: true } : figure(period + 1, String);

export const asOf = (run: Timeline, period: number): string =>
  `${run.times ? '' : 'observation '}${periodCell(run, period).text}`;

/** The first and last date of some data, which never shift with the time zone. */
export function dateSpan(
  { firstDate, lastDate }: { firstDate?: string; lastDate?: string },
  ifNone = 'No dates',
): string {
  if (!firstDate || !lastDate) return ifNone;
  const [first, last] = [firstDate, lastDate].map((time) =>
    time.replace(/(?<=T\d\d:\d\d):00$/, '').split('T'),
  );
  const isOneDay = first[0] === last[0] && last.length > 1;
  return `${first.join(' ')} to ${isOneDay ? last[1] : last.join(' ')}`;
}

/** If any period has a time of day, an export gives one for them all. */
export function periodColumn<Row>(
  { times }: Timeline,
  heading: string,
  periodOf: (row: Row) => number,
  overrides?: Partial<Column<Row>>,
): Column<Row> {
  let withClock: boolean | undefined;
  const value = (row: Row): Value =>
    times ? formatTime(times[periodOf(row)], (withClock ??= hasClock(times))) : periodOf(row) + 1;
  return column(heading, (row) => periodCell({ times }, periodOf(row)), { value, ...overrides });
}
