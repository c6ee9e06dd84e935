import { typical } from './arrays.ts';
import type { Frequency } from './table.ts';
import { DAY, dayOf, weekdayOf } from './times.ts';

const YEAR = 365.25 * DAY;

const calendarFrequencies = [
  { name: 'weekly', periodsPerYear: 52, shortest: 6, longest: 8 },
  { name: 'monthly', periodsPerYear: 12, shortest: 27, longest: 34 },
  { name: 'quarterly', periodsPerYear: 4, shortest: 87, longest: 95 },
  { name: 'yearly', periodsPerYear: 1, shortest: 360, longest: 371 },
] as const;

/** From the usual step between times, which are in order. */
export function detectFrequency(times: Float64Array | undefined): Frequency {
  if (!times) return { name: 'undated' };
  const days: number[] = [];
  let instants = 0;
  const perWeekday = [0, 0, 0, 0, 0, 0, 0];
  for (let i = 0; i < times.length; i++) {
    if (times[i] === times[i - 1]) continue;
    instants++;
    perWeekday[weekdayOf(times[i])]++;
    if (dayOf(times[i]) !== days[days.length - 1]) days.push(dayOf(times[i]));
  }
  if (instants < 2) return { name: 'irregular' };
  const tradesEveryDay = Math.min(...perWeekday) > instants / 14;
  const daysPerYear = tradesEveryDay ? 365 : 252;
  if (instants > 1.2 * days.length) {
    // A stub of a session on Sunday evening is not a trading day of its own.
    const fullWeekdays = perWeekday.filter((count) => count > Math.max(...perWeekday) / 4).length;
    const weekdays = perWeekday.filter((count) => count > 0).length;
    const sessions = days.length >= 14 ? (days.length * fullWeekdays) / weekdays : days.length;
    return { name: 'intraday', periodsPerYear: Math.round(times.length / sessions) * daysPerYear };
  }
  const step = typical(days.length - 1, (i) => days[i + 1] - days[i]);
  if (step === 1) return { name: 'daily', periodsPerYear: daysPerYear };
  const known = calendarFrequencies.find(({ shortest, longest }) => step >= shortest && step <= longest);
  if (known) return { name: known.name, periodsPerYear: known.periodsPerYear };
  const rate = ((instants - 1) * YEAR) / (times[times.length - 1] - times[0]);
  return { name: 'irregular', periodsPerYear: Number(rate.toPrecision(3)) };
}
