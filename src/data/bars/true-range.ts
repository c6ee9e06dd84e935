// The true range of each row: log(high / low), widened to the previous close and to the row's own. Every judgement
// rests on that row and earlier ones, so that no forecast sees its future, and on ratios, so that no unit enters.

/** Columns of one table. NaN marks a missing value. */
export interface Bars {
  high: Float64Array;
  low: Float64Array;
  open?: Float64Array;
  /** A close that may be in the scale of the high and low. Each row checks that it is. */
  close?: Float64Array;
  /** The returns are those of `close` itself. */
  isOwnClose: boolean;
  /** The log return into each row. It carries the previous close into the row's scale, across dividends and splits. */
  logReturns: Float64Array;
  /** The return covers earlier rows too, whose highs and lows this row does not know. */
  spansBars(row: number): boolean;
  /** The rows are weeks or longer, so their highs and lows may be only those of the last day. */
  isCoarse: boolean;
}

export const FAULTS = ['missing', 'flat', 'copied', 'crossed', 'absurd', 'foreign', 'partial'] as const;
export type Fault = (typeof FAULTS)[number];

export interface RowRange {
  /** NaN with a fault. */
  range: number;
  fault?: Fault;
  /** High and low were read the other way round. */
  isSwapped?: boolean;
  /** There was no close in their scale to widen them to. */
  isUnwidened?: boolean;
}

/** About how many rows the running means look back. */
const MEMORY = 20;
const LONG_MEMORY = 100;
/** Prices that differ by less than this, in logs, are one price. */
const SAME_PRICE = 1e-6;
/** A close may lie this far outside its bar by rounding alone. */
const ROUNDING = 1e-4;
/** Settlement prices often lie outside their bars, but a close in another scale does so more often than this. */
const MAX_OUTSIDE_SHARE = 0.3;
/** A return leads from within one bar to within the next. Dividends break this on a few days, another asset's bars on many. */
const MAX_STRAY_SHARE = 0.1;
/** A real day may run from its open straight to its close. More of them in a row than this are a vendor's filling. */
const MAX_BARE_ROWS = 3;
/** A week's own range makes up over 0.85 of its true range, and that of its last day about 0.6. */
const MIN_OWN_SHARE = 0.75;

/**
 * A high or low is absurd if it lies beyond both closes by this many times the larger of the return and the usual
 * range. Apple's low in the flash crash of May 2010 did so five times.
 */
const MAX_EXCURSION_RATIO = 10;
/** In logs: up to 2% is never absurd, and fivefold always is. */
const [HARMLESS_EXCURSION, ABSURD_EXCURSION] = [0.02, Math.log(5)];
/** Fewer rows than this do not show what range is usual. */
const MIN_USUAL_ROWS = 5;

/** The plain mean of the first `memory` values, and exponentially weighted from then on. */
class RunningMean {
  value = 0;
  count = 0;
  readonly #memory: number;

  constructor(memory = MEMORY) {
    this.#memory = memory;
  }

  add(value: number): number {
    return (this.value += (value - this.value) / Math.min(++this.count, this.#memory));
  }
}

const logPrice = (price = NaN): number => (price > 0 && price < Infinity ? Math.log(price) : NaN);
const isSame = (a: number, b: number): boolean => Math.abs(a - b) < SAME_PRICE;
const without = (fault: Fault): RowRange => ({ range: NaN, fault });

/** Returns a function to be called with each row in turn, from the first. */
export function trueRanges(bars: Bars): (row: number) => RowRange {
  const swappedShare = new RunningMean();
  const outsideShare = new RunningMean();
  const usualRange = new RunningMean();
  const ownShare = new RunningMean(LONG_MEMORY);
  const strayShare = new RunningMean(LONG_MEMORY);
  let bareRows = MAX_BARE_ROWS;

  function isAbsurd(excursion: number, move: number): boolean {
    if (excursion > ABSURD_EXCURSION) return true;
    if (usualRange.count < MIN_USUAL_ROWS || excursion <= HARMLESS_EXCURSION) return false;
    return excursion > MAX_EXCURSION_RATIO * Math.max(move, usualRange.value);
  }

  function isForeign(row: number, high: number, low: number): boolean {
    const before = [logPrice(bars.high[row - 1]), logPrice(bars.low[row - 1])];
    const logReturn = bars.logReturns[row];
    const stray = Math.max(logReturn - (high - Math.min(...before)), low - Math.max(...before) - logReturn);
    if (!Number.isNaN(stray)) strayShare.add(Number(stray > ROUNDING));
    return strayShare.count >= MEMORY && strayShare.value > MAX_STRAY_SHARE;
  }

  function judge(row: number, high: number, low: number): RowRange {
    const close = logPrice(bars.close?.[row]);
    const logReturn = Number.isFinite(bars.logReturns[row]) ? bars.logReturns[row] : 0;
    const move = Math.abs(logReturn);

    const known = [logPrice(bars.open?.[row]), close, logPrice(bars.close?.[row - 1])];
    const isKnown = (price: number): boolean => known.some((other) => isSame(price, other));
    const isBare = (isKnown(high) && isKnown(low)) || isSame(high - low, move);
    bareRows = isBare ? bareRows + 1 : 0;
    if (bareRows > MAX_BARE_ROWS) return without('copied');

    const outside = Math.max(close - high, low - close);
    const isWidened =
      !Number.isNaN(close) && outsideShare.add(Number(outside > ROUNDING)) <= MAX_OUTSIDE_SHARE;
    const [top, bottom] = [Math.max(close, close - logReturn), Math.min(close, close - logReturn)];
    const range = isWidened ? Math.max(high, top) - Math.min(low, bottom) : Math.max(high - low, move);
    const excursion = isWidened ? Math.max(high - top, bottom - low) : high - low - move;
    // A close far outside its own bar is a mistyped close, whose return must not excuse it.
    if (isAbsurd(excursion, move) || (isWidened && isAbsurd(outside, high - low))) return without('absurd');
    usualRange.add(range);
    if (!(isWidened && bars.isOwnClose) && isForeign(row, high, low)) return without('foreign');

    if (bars.spansBars(row)) return without('partial');
    if (bars.isCoarse && ownShare.add((high - low) / range) < MIN_OWN_SHARE) return without('partial');
    return { range, isUnwidened: !isWidened };
  }

  return (row) => {
    const [high, low] = [logPrice(bars.high[row]), logPrice(bars.low[row])];
    if (Number.isNaN(high + low)) return without('missing');
    if (isSame(high, low)) {
      bareRows++;
      return without('flat');
    }
    const isSwapped = swappedShare.add(Number(high < low)) > 0.5;
    if (isSwapped !== high < low) return without('crossed');
    return { ...judge(row, Math.max(high, low), Math.min(high, low)), isSwapped };
  };
}
