import { InputError } from '../engine/input-error.ts';

export const DAY = 86_400_000;
const MICROSECOND = 0.001;

/** Whole days since 1970. */
export const dayOf = (time: number): number => Math.floor(time / DAY);

/** From 0 for Monday to 6 for Sunday. */
export const weekdayOf = (time: number): number => (((dayOf(time) + 3) % 7) + 7) % 7;

const EARLIEST = Date.UTC(1000, 0, 1);
const LATEST = Date.UTC(2500, 0, 1);

/** A time outside these years is a typo, or belongs to another calendar. */
export const isPlausibleTime = (time: number): boolean => time >= EARLIEST && time < LATEST;

/** Midnight of a calendar date, with months from 1, or NaN if there is no such date. */
export function calendarTime(year: number, month: number, day: number): number {
  if (!(year >= 100 && year <= 9999 && month >= 1 && month <= 12 && day >= 1)) return NaN;
  const time = Date.UTC(year, month - 1, day);
  return day <= 28 || time < Date.UTC(year, month, 1) ? time : NaN;
}

/** `2024-03-01`, or with the clock `2024-03-01T09:30:00` and any fraction of a second. */
export function formatTime(time: number, withClock: boolean = time % DAY !== 0): string {
  const second = Math.floor((time + MICROSECOND / 2) / 1000) * 1000;
  const text = new Date(second).toISOString();
  if (!withClock) return text.slice(0, 10);
  const microseconds = Math.round((time - second) / MICROSECOND);
  if (microseconds <= 0) return text.slice(0, 19);
  return `${text.slice(0, 19)}.${String(microseconds).padStart(6, '0').replace(/000$/, '')}`;
}

/** Whether any of the times is not a plain date. */
export const hasClock = (times: Float64Array): boolean => times.some((time) => time !== dayOf(time) * DAY);

/** Writes plain dates, unless any of the times has a time of day: then all show theirs. */
export function formatTimes(times: Float64Array): string[] {
  const withClock = hasClock(times);
  return Array.from(times, (time) => formatTime(time, withClock));
}

const dateOption = /^(\d{4})(?:-(\d\d)(?:-(\d\d)(?:[T ](\d\d):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?)?)?)?$/;

/**
 * The first instant of a year, month, date or time that a user typed, or with `end` its last:
 * `2020-03` ends just before April. `flag` names the option in the error.
 */
export function parseDateOption(text: string, flag: string, edge: 'start' | 'end' = 'start'): number {
  const [, year, month, day, hour, minute, second] = dateOption.exec(text.trim()) ?? [];
  const date = calendarTime(Number(year), Number(month ?? 1), Number(day ?? 1));
  if (Number.isNaN(date) || Number(hour) > 23) {
    throw new InputError(`${flag} "${text}" is not a date. Write it as 2020-03-31 or 2020-03-31T09:30.`);
  }
  if (hour) return date + (Number(hour) * 60 + Number(minute)) * 60_000 + Number(second ?? 0) * 1000;
  if (edge === 'start') return date;
  return (day ? date + DAY : Date.UTC(Number(year), Number(month ?? 12), 1)) - MICROSECOND;
}
