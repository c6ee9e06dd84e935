// Written by hand because date libraries parse one string alone, and only a whole column settles 01/02/03.
import type { Cell } from '../grid.ts';
import type { DateOrder } from '../read-options.ts';
import { calendarTime, DAY, isPlausibleTime, weekdayOf } from '../times.ts';
import { calendarWord, FILLER } from './calendar-words.ts';
import { normalise } from './number-cell.ts';

/** How much of a date one cell settles. The rest is decided from the whole column. */
export const Form = {
  /** `code` is the time. */
  known: 0,
  /** `code` is a bare number: a year, YYYYMMDD, a day number or an epoch time. */
  number: 1,
  /** From here on, `code` packs three fields. `01/02/2003` */
  yearLast: 2,
  /** `01/02/03` */
  short: 3,
  /** `01-Feb-03` */
  monthBetween: 4,
  /** `Feb 1, 03` */
  monthFirst: 5,
  /** `Feb-03`, with 1 for the day */
  monthOnly: 6,
} as const;

/** For each form that packs fields, the orders that they may be in. */
export const ordersOfForm: Record<number, DateOrder[] | undefined> = {
  [Form.yearLast]: ['dmy', 'mdy'],
  [Form.short]: ['dmy', 'mdy', 'ymd'],
  [Form.monthBetween]: ['dmy', 'ymd'],
  [Form.monthFirst]: ['mdy'],
  [Form.monthOnly]: ['mdy'],
};

export interface Clock {
  /** Milliseconds since midnight. */
  clock: number;
  /** Minutes ahead of UTC, or NaN. */
  offset: number;
}

export interface ParsedDate extends Clock {
  form: number;
  code: number;
}

type CalendarPart = Pick<ParsedDate, 'form' | 'code'>;

const pack = (form: number, a: number, b: number, c: number): CalendarPart => ({
  form,
  code: a * 1e6 + b * 1e4 + c,
});
export const unpack = (code: number): number[] => [
  Math.floor(code / 1e6),
  Math.floor(code / 1e4) % 100,
  code % 1e4,
];

function known(time: number): CalendarPart | undefined {
  return isPlausibleTime(time) ? { form: Form.known, code: time } : undefined;
}

const clockPattern =
  /(?:^|(?<=\d)[T_]|\s)(?:(午前|午後|上午|下午|오전|오후) ?)?(\d\d?)[:h](\d\d)(?::(\d\d)(?:[.,:](\d+))?)? ?(?:([AaPp])\.? ?[Mm]\.?)? ?(Z|Uhr|[A-Z]{1,4}[TCK])? ?(?:([+-])(\d\d?):?(\d\d)?)?(?: ?\(?[A-Z]{3,4}\)?| ?\[[\w/]+\]| [A-Z]\w+\/[\w/]+| \([\w ]+\))?(?=$| \d{4}$)/;

function toClock(match: RegExpExecArray): Clock | undefined {
  const [, asianHalf, hours, minutes, seconds = 0, fraction = 0, latinHalf] = match;
  const [zone, sign, zoneHours, zoneMinutes = 0] = match.slice(7);
  const half = asianHalf ?? latinHalf;
  let hour = Number(hours);
  if (half && hour <= 12) hour = (hour % 12) + (/[Pp後下후]/.test(half) ? 12 : 0);
  const clock = ((hour * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000 + Number(`0.${fraction}e3`);
  if (clock > DAY || Number(minutes) > 59 || Number(seconds) > 60) return undefined;
  const ahead = (sign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  return { clock, offset: sign ? ahead : zone === 'Z' || zone === 'UTC' || zone === 'GMT' ? 0 : NaN };
}

/** A cell that holds only a time of day. */
export function parseClock(text: string): Clock | undefined {
  const match = text.length < 40 ? clockPattern.exec(normalise(text)) : null;
  return match && match[0] === match.input ? toClock(match) : undefined;
}

/** `2020Q1`, `Q1 2020`, `2020M03` and `2020-W05`, each as its first day. */
function parsePeriod(text: string): CalendarPart | undefined {
  const match = /^(\d{4})[-: ]?([QMW])(\d\d?)$/i.exec(text.replace(/^(Q\d)[-/ ]?(\d{4})$/i, '$2$1'));
  if (!match) return undefined;
  const [year, letter, index] = [Number(match[1]), match[2].toUpperCase(), Number(match[3])];
  if (letter !== 'W') return known(calendarTime(year, letter === 'Q' ? 3 * index - 2 : index, 1));
  // ISO week 1 is the one with the 4th of January.
  const fourth = calendarTime(year, 1, 4);
  return index >= 1 && index <= 53 ? known(fourth + (7 * (index - 1) - weekdayOf(fourth)) * DAY) : undefined;
}

function withMonthName(month: number, fields: string[], isMonthFirst: boolean): CalendarPart | undefined {
  const [a, b] = fields.map(Number);
  const shape = fields.map((field) => (field.length <= 2 ? 'x' : field.length === 4 ? 'Y' : '?')).join('');
  if (shape === 'Y') return known(calendarTime(a, month, 1));
  if (shape === 'xY') return known(calendarTime(b, month, a));
  if (shape === 'Yx') return known(calendarTime(a, month, b));
  if (shape === 'x' && fields[0].length === 2) return pack(Form.monthOnly, month, 1, a);
  if (shape !== 'xx') return undefined;
  return isMonthFirst ? pack(Form.monthFirst, month, a, b) : pack(Form.monthBetween, a, month, b);
}

function withDigits(fields: string[], text: string): CalendarPart | undefined {
  const [a, b, c] = fields.map(Number);
  const shape = fields.map((field) => (field.length <= 2 ? 'x' : field.length === 4 ? 'Y' : '?')).join('');
  if (/\d,\d/.test(text)) return undefined;
  if (shape === 'Yxx') return known(calendarTime(a, b, c));
  if (shape === 'xxY' && c >= 1000) return pack(Form.yearLast, a, b, c);
  if (shape === 'xxx') return pack(Form.short, a, b, c);
  // With a dot, two fields are a decimal number.
  if (shape === 'Yx' && /^\d+ ?[-/年년]/.test(text)) return known(calendarTime(a, b, 1));
  if (shape === 'xY' && /^\d+[-/]/.test(text)) return known(calendarTime(b, a, 1));
  return shape === 'Y' && /^\d+ ?[年년]$/.test(text) ? known(calendarTime(a, 1, 1)) : undefined;
}

function parseCalendarPart(text: string): CalendarPart | undefined {
  if (/^\d{8}$/.test(text)) return { form: Form.number, code: Number(text) };
  if (!/^[\p{L}\d][\p{L}\d\s.,/'()_-]*$/u.test(text)) return undefined;
  const fields = text.match(/\d+/g) ?? [];
  const words = text.match(/\p{L}+/gu) ?? [];
  if (fields.length === 0 || fields.length > 3 || words.length > 5) return undefined;
  if (words.length === 0) return withDigits(fields, text);
  const period = parsePeriod(text);
  if (period) return period;
  // Spares names such as "rv5" or "Column 12" the cost of loading every language.
  if (fields.length === 1 && !/^\p{L}{3,}\.?([-/']| ?(de )?(?=\d{4}))\d+$|^\d{4}/u.test(text))
    return undefined;
  const meanings = words.map(calendarWord);
  if (meanings.includes(undefined)) return undefined;
  // The last, because "mar" before a Spanish or French date is Tuesday.
  const at = fields.length === 3 ? -1 : meanings.findLastIndex((meaning) => meaning !== FILLER);
  if (at < 0) return meanings.some(Boolean) && /^\d/.test(text) ? undefined : withDigits(fields, text);
  return withMonthName(meanings[at] as number, fields, text.lastIndexOf(words[at]) < text.search(/\d/));
}

/** The year before the first of each Japanese era. */
const eras: Record<string, number> = { S: 1925, 昭和: 1925, H: 1988, 平成: 1988, R: 2018, 令和: 2018 };
const eraYear = /^([SHR]|昭和|平成|令和) ?(\d\d?|元)(?=[./]\d\d?[./]\d\d?$|年)/;

const isoDate = /^\d{4}-\d\d-\d\d(?:[T ](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d)?$/;
const twoDigits = (text: string, at: number): number =>
  text.charCodeAt(at) * 10 + text.charCodeAt(at + 1) - 528;

function parseIso(text: string): ParsedDate | undefined {
  const code = calendarTime(
    twoDigits(text, 0) * 100 + twoDigits(text, 2),
    twoDigits(text, 5),
    twoDigits(text, 8),
  );
  const seconds =
    text.length > 10 ? twoDigits(text, 11) * 3600 + twoDigits(text, 14) * 60 + twoDigits(text, 17) : 0;
  return isPlausibleTime(code) ? { form: Form.known, code, clock: seconds * 1000, offset: NaN } : undefined;
}

/** Reads a date in any common spelling, with or without a time. Any bare number passes, as `Form.number`. */
export function parseDate(cell: Cell): ParsedDate | undefined {
  if (typeof cell === 'object')
    return { form: Form.known, code: cell.time, clock: 0, offset: cell.offset ?? NaN };
  if (typeof cell === 'number') return { form: Form.number, code: cell, clock: 0, offset: NaN };
  if (isoDate.test(cell)) return parseIso(cell);
  if (cell.length > 80) return undefined;
  const text = normalise(cell)
    .replace(eraYear, (_, era: string, year: string) => String(eras[era] + (Number(year) || 1)))
    .replace(/(?<=\d[-/.]\d+[-/.]\d+ )(\d\d?)\.(\d\d)(?:\.(\d\d))?$/, (clock) => clock.replaceAll('.', ':'))
    .replace(/^(\d{8})[T -](\d\d)(\d\d)(\d\d)/, '$1 $2:$3:$4')
    .replace(/^(\d\d[A-Z]{3}\d{4}):/i, '$1 ')
    .replace(/^(\d{4}-\d\d-\d\d)(Z|[+-]\d\d:\d\d)$/, '$1 00:00$2');
  if (/^-?\d+([.,]\d+)?(e\+?\d+)?$/i.test(text)) return parseDate(Number(text.replace(',', '.')));
  const match = clockPattern.exec(text);
  const clock = match ? toClock(match) : { clock: 0, offset: NaN };
  const date = parseCalendarPart(match ? text.replace(match[0], '').replace(/[\s,-]+$/, '') : text);
  return date && clock && { form: date.form, code: date.code, clock: clock.clock, offset: clock.offset };
}
