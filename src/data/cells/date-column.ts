import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import { rowsWhere, take } from '../arrays.ts';
import type { Context } from '../grid.ts';
import { DAY, dayOf, isPlausibleTime, weekdayOf } from '../times.ts';
import { quoted } from '../wording.ts';
import { Form, type ParsedDate } from './date-cell.ts';
import { settleDates } from './date-order.ts';
import { compactFields, findScheme } from './numeric-dates.ts';

const HOUR = 3_600_000;

function weekdayCounts(times: Float64Array): number[] {
  const counts = [0, 0, 0, 0, 0, 0, 0];
  for (let i = 0; i < times.length; i++) counts[weekdayOf(times[i])]++;
  return counts;
}

/** Other programs count days from other years, which shows as a weekend in mid-week. */
function hasMisplacedWeekend(times: Float64Array): boolean {
  const counts = weekdayCounts(times);
  return times.length >= 20 && counts[5] > 0 && counts.filter((count) => count === 0).length === 2;
}

/** Weekday midnights in London, which are 23:00 UTC of the day before while it has summer time. */
function hasSummerMidnights(times: Float64Array): boolean {
  const isMidnight = (time: number): boolean => time % DAY === 0 && weekdayOf(time) < 5;
  const isEarly = (time: number): boolean => isMidnight(time + HOUR);
  return (
    times.every((time, i) => (isMidnight(time) || isEarly(time)) && Math.abs(time - times[i - 1]) !== HOUR) &&
    times.some(isMidnight) &&
    times.some(isEarly)
  );
}

/** Collects a column's dates a row at a time, and settles at the end what no single cell can. */
export class DateColumn {
  private length = 0;
  private readonly name: string;
  private readonly forms: Uint8Array;
  private readonly codes: Float64Array;
  private readonly clocks: Float64Array;
  private readonly offsets: Float32Array;
  private readonly rows: Int32Array;

  constructor(name: string, capacity: number) {
    this.name = name;
    this.forms = new Uint8Array(capacity);
    this.codes = new Float64Array(capacity);
    this.clocks = new Float64Array(capacity);
    this.offsets = new Float32Array(capacity);
    this.rows = new Int32Array(capacity);
  }

  add({ form, code, clock, offset }: ParsedDate, row: number): void {
    const at = this.length++;
    this.forms[at] = form;
    this.codes[at] = code;
    this.clocks[at] = clock;
    this.offsets[at] = offset;
    this.rows[at] = row;
  }

  /** The time of each row, in the file's order. */
  finish(context: Context, uses1904?: boolean): Float64Array {
    this.settleNumbers(context, uses1904);
    const [forms, codes] = [this.forms.subarray(0, this.length), this.codes.subarray(0, this.length)];
    const times = settleDates({ forms, codes, place: (index) => this.place(index) }, context);
    for (let i = 0; i < times.length; i++) times[i] += this.clocks[i];
    this.settleOffsets(times, context);
    return times;
  }

  private place(index: number): string {
    return `Row ${this.rows[index]}, column ${quoted(this.name)}`;
  }

  private settleNumbers({ notes }: Context, uses1904?: boolean): void {
    if (!this.forms.includes(Form.number)) return;
    const indices = rowsWhere(this.length, (i) => this.forms[i] === Form.number);
    const values = take(this.codes, indices);
    const scheme = findScheme(values, uses1904);
    const hasLongYear = values[0] > 1e6;
    const codes = values.map((value) => (scheme ? scheme.toTime(value) : compactFields(value, hasLongYear)));
    const bad = codes.findIndex((code) => (scheme ? !isPlausibleTime(code) : Number.isNaN(code)));
    if (bad >= 0) {
      throw new InputError(
        `${this.place(indices[bad])}: ${values[bad]} is not a date${scheme ? ` like the others (${scheme.label})` : ''}. ` +
          `Correct it, or choose another ${mention('dateColumn')} (none for undated data).`,
      );
    }
    if (scheme?.isSerial && hasMisplacedWeekend(codes)) {
      throw new InputError(
        `Read as spreadsheet day numbers, column ${quoted(this.name)} has its weekends in mid-week, so it must ` +
          `count from another day. Export real dates, or use ${mention('dateColumn')} none.`,
      );
    }
    indices.forEach((index, i) => {
      this.forms[index] = scheme ? Form.known : hasLongYear ? Form.yearLast : Form.short;
      this.codes[index] = codes[i];
      if (scheme?.isEpoch) this.offsets[index] = 0;
    });
    if (scheme) notes.push(`Dates read as ${scheme.label}`);
  }

  /** Times stay on the file's own clock, unless that would put rows in the wrong order or on the wrong day. */
  private settleOffsets(times: Float64Array, { notes }: Context): void {
    const offsets = this.offsets.subarray(0, this.length);
    if (offsets.includes(NaN)) return;
    if (offsets.every((offset) => offset === 0)) {
      if (hasSummerMidnights(times)) {
        times.set(times.map((time) => dayOf(time + HOUR) * DAY));
        notes.push(
          'The UTC times of 23:00 are midnights in summer time: each is dated by the day that it starts',
        );
        return;
      }
      const counts = weekdayCounts(times);
      const isEveOfWeekday = counts[4] + counts[5] === 0 && Math.min(counts[6], ...counts.slice(0, 4)) > 1;
      const isMidnightEastward = (time: number): boolean =>
        time % (HOUR / 2) === 0 && time - dayOf(time) * DAY >= DAY * 0.45;
      const isDaily = times.every((time, i) => time === times[i - 1] || dayOf(time) !== dayOf(times[i - 1]));
      if (!isEveOfWeekday || !isDaily || !times.every(isMidnightEastward)) return;
      times.set(times.map((time) => (dayOf(time) + 1) * DAY));
      notes.push(
        'The UTC times, Sunday to Thursday, are midnights further east: each is dated by the day that it starts',
      );
      return;
    }
    const instants = times.map((time, i) => time - offsets[i] * 60_000);
    const misleads = times.some(
      (time, i) => i > 0 && Math.sign(time - times[i - 1]) !== Math.sign(instants[i] - instants[i - 1]),
    );
    if (misleads && times.some((time) => time % DAY !== 0)) {
      times.set(instants);
      notes.push(
        'Times converted to UTC, because the offset changes and the clock alone would put rows out of order',
      );
    } else notes.push("Times kept on the file's own clock; their offsets from UTC are not applied");
  }
}
