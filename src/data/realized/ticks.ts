// Intraday prices, cut into sessions.
import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import { previousTicks } from '../../engine/realized/previous-tick.ts';
import { presentRows, rowsWhere, take } from '../arrays.ts';
import { counted, quoted } from '../wording.ts';
import {
  intervalText,
  MINUTE,
  parseInterval,
  ROUND_INTERVALS,
  type RealizedOptions,
  type Remarks,
} from './options.ts';
import type { PriceSeries } from './series.ts';
import {
  detectSession,
  hoursText,
  isRoundTheClock,
  parseSession,
  sessionNote,
  spacingOf,
  splitDays,
  type Day,
  type Session,
  type Spacing,
} from './sessions.ts';

/** One series without its missing values. */
export interface Ticks extends Spacing {
  series: PriceSeries;
  /** The row of the table that each price comes from. */
  rows: Int32Array;
  times: Float64Array;
  days: Day[];
}

export interface Market {
  /** The times of the prices of all the series together. */
  times: Float64Array;
  session: Session;
  interval: number;
  assets: Ticks[];
}

const DEFAULT_INTERVAL = 5 * MINUTE;

function chooseInterval(assets: Ticks[], session: Session, options: RealizedOptions): number {
  // A count of zero is data, so rare trades put no floor under the interval.
  const limiting = assets.filter(({ step, isRegular }) => step > 0 && (isRegular || !options.counts));
  const coarsest = limiting.toSorted((a, b) => b.step - a.step).at(0);
  const step = coarsest?.step ?? 0;
  const finest = coarsest?.isRegular ? step : (ROUND_INTERVALS.find((round) => round >= step) ?? step);
  const automatic = coarsest?.isRegular
    ? step * Math.ceil(DEFAULT_INTERVAL / step)
    : Math.max(finest, DEFAULT_INTERVAL);
  const interval = options.interval === undefined ? automatic : parseInterval(options.interval);
  if (coarsest && interval < step) {
    throw new InputError(
      `${mention('interval')} ${intervalText(interval)} is finer than the data: the prices of ${quoted(coarsest.series.price.name)} ` +
        `are usually ${intervalText(step)} apart. Choose ${intervalText(finest)} or more.`,
    );
  }
  if (options.interval !== undefined && !options.counts && interval > session.close - session.open) {
    throw new InputError(
      `${mention('interval')} ${intervalText(interval)} is longer than the session, ${hoursText(session)}. Choose a shorter one.`,
    );
  }
  return interval;
}

export function openMarket(
  tableTimes: Float64Array,
  all: PriceSeries[],
  options: RealizedOptions,
  { notes }: Remarks,
): Market {
  const isTraded = (row: number): boolean => all.some(({ price }) => !Number.isNaN(price.values[row]));
  const times = take(tableTimes, rowsWhere(tableTimes.length, isTraded));
  const session =
    options.session === undefined ? detectSession(times, spacingOf(times)) : parseSession(options.session);
  notes.push(sessionNote(session));
  let outside = 0;
  const assets = all.map((series): Ticks => {
    const rows = presentRows(series.price.values);
    const own = take(tableTimes, rows);
    const days = splitDays(own, session);
    if (days.length === 0) {
      throw new InputError(
        `${quoted(series.price.name)} has no prices in the session ${hoursText(session)}. Give ${mention('session')} on the file's own clock.`,
      );
    }
    outside += days.reduce((left, { start, end }) => left - (end - start), rows.length);
    return { series, rows, times: own, days, ...spacingOf(own) };
  });
  if (outside > 0) notes.push(`${counted(outside, 'price')} outside the session left out`);
  return { times, session, assets, interval: chooseInterval(assets, session, options) };
}

/** One day's log prices, from its opening price on. */
export interface Path {
  times: Float64Array;
  logPrices: Float64Array;
  /** A point of the sampling grid. */
  anchor: number;
}

/** Bars open at their first open, and a market that never closes at its last price before the day. */
export function pathOf({ session }: Market, ticks: Ticks, { date, start, end }: Day, scale: number): Path {
  const {
    series: { price, open, close },
    rows,
    step,
  } = ticks;
  const [first, bell] = [ticks.times[start], date + session.open];
  const followsOn =
    isRoundTheClock(session) && first - ticks.times[start - 1] <= Math.max(2 * step, 30 * MINUTE);
  const barOpen =
    open && close ? (open.values[rows[start]] * price.values[rows[start]]) / close.values[rows[start]] : NaN;
  const opening = followsOn ? price.values[rows[start - 1]] : ticks.isRegular ? barOpen : NaN;
  const lead = opening > 0 ? 1 : 0;
  const times = new Float64Array(end - start + lead);
  const logPrices = new Float64Array(times.length);
  times.set(ticks.times.subarray(start, end), lead);
  for (let i = start; i < end; i++) logPrices[i - start + lead] = scale * Math.log(price.values[rows[i]]);
  if (lead === 0) return { times, logPrices, anchor: bell };
  times[0] = ticks.isRegular ? first - step : bell;
  logPrices[0] = scale * Math.log(opening);
  return { times, logPrices, anchor: times[0] };
}

export function sampled({ times, logPrices, anchor }: Path, interval: number): Float64Array {
  const start = anchor + (Math.floor((times[0] - anchor) / interval) + 1) * interval;
  return previousTicks(times, logPrices, start, interval);
}

/** How many of the day's intervals hold a price after the first. */
export function filledIntervals({ times, anchor }: Path, interval: number): number {
  let filled = 0;
  for (let i = 1, latest = -Infinity; i < times.length; i++) {
    const slot = Math.ceil((times[i] - anchor) / interval);
    if (times[i] > times[0] && slot > latest) [filled, latest] = [filled + 1, slot];
  }
  return filled;
}
