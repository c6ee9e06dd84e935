import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import { detectFrequency } from '../frequency.ts';
import { limits } from '../limits.ts';
import type { Column } from '../table.ts';
import { counted } from '../wording.ts';
import { daysText } from './daily-table.ts';
import { intervalText, type Realized, type Remarks } from './options.ts';
import { shortDays, spacingOf, splitDays } from './sessions.ts';
import type { Market } from './ticks.ts';

/** The number of trades from each interval's start up to the next one's. */
export function countTrades(
  { times, session, interval, assets }: Market,
  { notes, warnings }: Remarks,
): Realized {
  const days = splitDays(times, session);
  const short = shortDays(times, days, spacingOf(times));
  const slots = Math.max(1, Math.ceil((session.close - session.open) / interval));
  const slotOf = (time: number, date: number): number =>
    time === date + session.close ? slots - 1 : Math.floor((time - date - session.open) / interval);
  const unusual: number[] = [];
  let length = 0;
  const spans = new Map(
    days.map((day) => {
      const [first, last] = [day.start, day.end - 1].map((row) => slotOf(times[row], day.date));
      // A day with other hours, as when summer time shifts a UTC clock, must not gain zeros while it was shut.
      const isUsual = !short.has(day) && first >= 0 && last < slots;
      if (!isUsual) unusual.push(day.date);
      const [from, to] = isUsual ? [0, slots - 1] : [first, last];
      const offset = length - from;
      length += to - from + 1;
      return [day.date, { from, to, offset }];
    }),
  );
  if (length > limits.rows || length * assets.length > limits.cells) {
    throw new InputError(
      `Counting every ${intervalText(interval)} would give ${counted(length, 'row')}, too many for a dataset. Choose a longer ${mention('interval')}.`,
    );
  }
  const starts = new Float64Array(length);
  for (const [date, { from, to, offset }] of spans) {
    for (let slot = from; slot <= to; slot++) starts[offset + slot] = date + session.open + slot * interval;
  }
  const columns = assets.map(({ series: { price }, ...ticks }): Column => {
    const values = new Float64Array(length);
    for (const { date, start, end } of ticks.days) {
      const offset = spans.get(date)?.offset ?? 0;
      for (let i = start; i < end; i++) values[offset + slotOf(ticks.times[i], date)]++;
    }
    return { name: assets.length === 1 ? 'trades' : price.name, kind: 'counts', values };
  });
  notes.push(
    `Trades counted every ${intervalText(interval)}, dated by the interval's start. Each row of the file is a trade; ` +
      'one on a boundary goes to the later interval, and one at the close to the last',
  );
  if ((session.close - session.open) % interval !== 0)
    warnings.push("The session is no multiple of the interval, so each day's last interval is shorter");
  if (unusual.length > 0)
    warnings.push(`Short or unusual hours on ${daysText(unusual)}, counted from the first trade to the last`);
  if (assets.some(({ isRegular }) => isRegular))
    warnings.push('The prices are evenly spaced, like bars: these are counts of rows, not of trades');
  return {
    table: { times: starts, columns, mainColumn: columns[0].name, frequency: detectFrequency(starts) },
    notes,
    warnings,
  };
}
