import { InputError } from '../../engine/input-error.ts';
import { DAY, dayOf } from '../times.ts';
import { quoted } from '../wording.ts';

/** A function from an instant to the minutes that a named zone is then ahead of UTC. */
export function offsetFinder(timeZone: string): (time: number) => number {
  if (timeZone === 'UTC') return () => 0;
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    throw new InputError(
      `The file's time zone ${quoted(timeZone)} is not known. Write its times without a zone.`,
    );
  }
  // Asking is slow, so ask once a day, and for each instant only on a day when the clocks change.
  const known = new Map<number, number>();
  const ask = (time: number): number => {
    const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(format.format(time)) ?? [];
    return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
  };
  const atMidnight = (day: number): number => {
    const offset = known.get(day) ?? ask(day * DAY);
    known.set(day, offset);
    return offset;
  };
  return (time) => {
    const offset = atMidnight(dayOf(time));
    return offset === atMidnight(dayOf(time) + 1) ? offset : ask(time);
  };
}
