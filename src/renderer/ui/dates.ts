import { absent, minute } from '../../views/format.ts';

/** When something happened on this machine, by the user's own clock. */
export function localMoment(isoTime: string): string {
  const moment = new Date(isoTime);
  if (Number.isNaN(moment.getTime())) return absent;
  const wallClock = new Date(moment.getTime() - moment.getTimezoneOffset() * 60_000);
  return minute(wallClock.toISOString());
}
