import { calendarWord } from '../cells/calendar-words.ts';
import { textOf } from '../cells/cell-kind.ts';
import { Form, parseClock, parseDate, type Clock, type ParsedDate } from '../cells/date-cell.ts';
import { compactClock } from '../cells/numeric-dates.ts';
import type { Cell } from '../grid.ts';
import { calendarTime, DAY, dayOf, isPlausibleTime } from '../times.ts';
import type { DateSource } from './roles.ts';

function dateFromParts(
  cells: Cell[],
  month: number,
  { column: year, day, monthsPerStep = 1 }: DateSource,
): ParsedDate | undefined {
  const monthText = textOf(cells[month]).replace(/^[MQ](?=\d)/, '');
  const parts = [
    Number(cells[year]),
    ((Number(monthText) || (calendarWord(monthText) ?? NaN)) - 1) * monthsPerStep + 1,
    day === undefined ? 1 : Number(cells[day]),
  ] as const;
  const code = parts.every(Number.isInteger) ? calendarTime(...parts) : NaN;
  return isPlausibleTime(code) ? { form: Form.known, code, clock: 0, offset: NaN } : undefined;
}

function clockOf(cell: Cell = '', scale = 1): Clock | undefined {
  if (typeof cell === 'object') return { clock: cell.time - dayOf(cell.time) * DAY, offset: NaN };
  const number = cell === '' ? NaN : Number(cell);
  if (Number.isNaN(number)) return parseClock(String(cell));
  // Below one, it is a spreadsheet's fraction of a day.
  const clock = number > 0 && number < 1 ? Math.round(number * 86_400) * 1000 : compactClock(number * scale);
  return Number.isNaN(clock) ? undefined : { clock, offset: NaN };
}

/** A row's date and time, from as many cells as they are spread over. */
export function rowDate(cells: Cell[], source: DateSource): ParsedDate | undefined {
  const { column, month, clock, clockScale } = source;
  const date = month === undefined ? parseDate(cells[column] ?? '') : dateFromParts(cells, month, source);
  // A date that has its own time needs no second one.
  if (!date || clock === undefined || date.clock > 0 || (date.form === Form.known && date.code % DAY !== 0))
    return date;
  if (date.form === Form.number && date.code > 1e8) return date;
  const time = clockOf(cells[clock], clockScale);
  return time && { form: date.form, code: date.code, clock: time.clock, offset: time.offset };
}

/** The cells that hold a row's date, as a message quotes them. */
export const rowDateText = (cells: Cell[], { column, month, day, clock }: DateSource): string =>
  [column, month, day, clock]
    .flatMap((index) => (index === undefined ? [] : [textOf(cells[index])]))
    .join(' ')
    .trim();
