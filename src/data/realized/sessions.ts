// Trading sessions, on the file's own clock.
import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import { typical } from '../arrays.ts';
import { DAY, dayOf, formatTime } from '../times.ts';
import { quoted } from '../wording.ts';
import { MINUTE } from './options.ts';

/** Times count from the midnight that starts the session's date, so an open on the evening before is negative. */
export interface Session {
  open: number;
  close: number;
  /** Where one date's 24 hours begin. */
  boundary: number;
  /** Only a given session leaves prices out. */
  isGiven: boolean;
}

/** The rows from `start` up to `end` belong to the session dated `date`. */
export interface Day {
  date: number;
  start: number;
  end: number;
}

export interface Spacing {
  /** The usual time between prices. */
  step: number;
  /** Whether prices come at a fixed step, as bars do and trades do not. */
  isRegular: boolean;
}

const MINUTES_PER_DAY = DAY / MINUTE;
/** Trades start a little after the bell, and stop a little before it. */
const BELL_ROUNDING = 5 * MINUTE;
const MIN_BREAK = 15 * MINUTE;
/** A day that spans less of the session than this is short. */
const FULL_SPAN = 0.9;
/** Trades at random times hardly ever leave a gap of this many usual ones. */
const CHANCE_GAP = 15;

export function spacingOf(times: Float64Array): Spacing {
  const steps = new Float64Array(times.length);
  let count = 0;
  for (let i = 1; i < times.length; i++)
    if (times[i] > times[i - 1]) steps[count++] = times[i] - times[i - 1];
  const step = typical(count, (i) => steps[i]);
  let usual = 0;
  for (let i = 0; i < count; i++) if (steps[i] === step) usual++;
  return { step, isRegular: usual > 0.45 * times.length };
}

export function parseSession(text: string): Session {
  const clocks = /^(\d\d?):([0-5]\d) *(?:-|–|to) *(\d\d?):([0-5]\d)$/.exec(text.trim())?.map(Number) ?? [];
  const [from, to] = [1, 3].map((at) => (60 * clocks[at] + clocks[at + 1]) * MINUTE);
  if (!(from < DAY && to <= DAY)) {
    throw new InputError(
      `${mention('session')} ${quoted(text)} is not a pair of times. Write it like 09:30-16:00, or 18:00-17:00 across midnight.`,
    );
  }
  const close = to || DAY;
  const open = from < close ? from : from - DAY;
  return { open, close, boundary: open, isGiven: true };
}

export function splitDays(times: Float64Array, { boundary, close, isGiven }: Session): Day[] {
  const days: Day[] = [];
  let day: Day | undefined;
  for (let row = 0; row < times.length; row++) {
    const date = dayOf(times[row] - boundary) * DAY;
    if (isGiven && times[row] - date > close) continue;
    if (date !== day?.date) days.push((day = { date, start: row, end: row }));
    day.end = row + 1;
  }
  return days;
}

/** The longest stretch of the clock with next to no prices. */
function dailyBreak(times: Float64Array): { end: number; length: number } {
  const counts = new Float64Array(MINUTES_PER_DAY);
  for (let i = 0; i < times.length; i++) counts[Math.floor((times[i] - dayOf(times[i]) * DAY) / MINUTE)]++;
  const quiet = (0.01 * times.length) / counts.filter((count) => count > 0).length;
  let longest = { end: 0, length: 0 };
  for (let minute = 0, run = 0; minute < 2 * MINUTES_PER_DAY; minute++) {
    run = counts[minute % MINUTES_PER_DAY] <= quiet ? run + MINUTE : 0;
    if (run > longest.length) longest = { end: ((minute + 1) * MINUTE) % DAY, length: run };
  }
  return longest;
}

/** Days end at midnight, unless trading runs through it and pauses for longer at another time. */
export function detectSession(times: Float64Array, { step, isRegular }: Spacing): Session {
  const midnight = { open: 0, close: DAY, boundary: 0, isGiven: false };
  const dates = splitDays(times, midnight);
  const overnight = typical(dates.length - 1, (i) => times[dates[i + 1].start] - times[dates[i].end - 1]);
  const pause = dailyBreak(times);
  // In a few days of rare trades, some stretch is empty by chance.
  const chance = isRegular ? 0 : (2 * CHANCE_GAP * step) / dates.length;
  const hasBreak = pause.length >= Math.max(MIN_BREAK - MINUTE, 1.5 * step, chance);
  if (!hasBreak && !(overnight > Math.max(MIN_BREAK, 3 * step))) return midnight;
  const crosses = overnight < pause.length && pause.end > pause.length;
  const boundary = crosses ? pause.end - pause.length / 2 - DAY : 0;
  const days = splitDays(times, { ...midnight, boundary });
  // Where the median falls between two days, the longer one sets the session's hours.
  const first = typical(days.length, (i) => times[days[i].start] - days[i].date);
  const last = -typical(days.length, (i) => days[i].date - times[days[i].end - 1]);
  const rounding = isRegular ? 1 : BELL_ROUNDING;
  return {
    ...midnight,
    boundary,
    open: Math.floor(first / rounding) * rounding,
    close: Math.ceil(last / rounding) * rounding,
  };
}

export const isRoundTheClock = ({ open, close }: Session): boolean => close - open === DAY;

/** The days that cover clearly less time than most do. */
export function shortDays(times: Float64Array, days: Day[], { step, isRegular }: Spacing): Set<Day> {
  const span = ({ start, end }: Day): number => times[end - 1] - times[start];
  const usual = -typical(days.length, (i) => -span(days[i]));
  return new Set(
    days.filter(
      (day) => span(day) < Math.min(FULL_SPAN * usual, isRegular ? usual : usual - CHANCE_GAP * step),
    ),
  );
}

const clockText = (time: number): string =>
  time === DAY ? '24:00' : formatTime(time + DAY, true).slice(11, time % MINUTE === 0 ? 16 : 19);

export const hoursText = ({ open, close }: Session): string => `${clockText(open)}-${clockText(close)}`;

export function sessionNote(session: Session): string {
  const source = session.isGiven
    ? 'as given'
    : `detected; every price is used, and ${mention('session')} sets other hours`;
  const dating = session.open < 0 ? '. It crosses midnight, and is dated by the day on which it ends' : '';
  return `Session ${hoursText(session)} on the file's clock, ${source}${dating}`;
}
