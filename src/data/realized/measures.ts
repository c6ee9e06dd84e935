// Daily measures from intraday prices.
import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import {
  bipowerVariation,
  parkinsonVariance,
  rangeVariance,
  realizedKernel,
  realizedVariance,
  twoScaleVariance,
} from '../../engine/realized/estimators.ts';
import { extent, take, typical } from '../arrays.ts';
import { means } from '../vocabulary.ts';
import { quoted } from '../wording.ts';
import {
  addOvernight,
  dailyTable,
  daysText,
  dropNonPositive,
  scaleOf,
  unitNotes,
  type DailySeries,
} from './daily-table.ts';
import {
  DEFAULT_COVERAGE,
  intervalText,
  type Realized,
  type RealizedOptions,
  type Remarks,
} from './options.ts';
import { isRoundTheClock, shortDays, type Day } from './sessions.ts';
import { signatureOf } from './signature.ts';
import { filledIntervals, pathOf, sampled, type Market, type Path, type Ticks } from './ticks.ts';

/** A full day with prices in fewer of the usual intervals than this has gaps worth a word. */
const GAPLESS = 0.75;
/** Beyond this share of intervals without a price, bipower variation is clearly too low. */
const MAX_EMPTY = 0.1;

/** How many prices the slow scale spans: an interval's worth on average, and at least two. */
function slowStep({ times }: Path, interval: number): number {
  const n = times.length - 1;
  return Math.max(2, Math.round((n * interval) / (times[n] - times[0])));
}

function parkinsonOf(
  { series: { high, low }, rows }: Ticks,
  { start, end }: Day,
  path: Path,
  scale: number,
): number {
  if (!high || !low) return rangeVariance(path.logPrices);
  const own = rows.subarray(start, end);
  const [highest, lowest] = [extent(take(high.values, own))[1], extent(take(low.values, own))[0]];
  return parkinsonVariance(scale * Math.log(highest), scale * Math.log(lowest));
}

/** A lone price that lies over 1%, and many usual moves, beyond both its neighbours. */
function findSpikes(paths: Path[], scale: number): number[] {
  let [total, moves] = [0, 0];
  for (const { logPrices } of paths) {
    for (let i = 1; i < logPrices.length; i++) {
      total += Math.abs(logPrices[i] - logPrices[i - 1]);
      if (logPrices[i] !== logPrices[i - 1]) moves++;
    }
  }
  const limit = Math.max(0.01 * scale, (20 * total) / moves);
  return paths.flatMap(({ times, logPrices: p }) => [
    ...times.filter(
      (_, i) =>
        Math.min(p[i] - p[i - 1], p[i] - p[i + 1]) > limit ||
        Math.min(p[i - 1] - p[i], p[i + 1] - p[i]) > limit,
    ),
  ]);
}

/** Which days have enough prices to be measured. */
function screenDays(ticks: Ticks, filled: number[], minCoverage: number, { warnings }: Remarks): boolean[] {
  const { days, series, times } = ticks;
  const usual = -typical(filled.length, (day) => -filled[day]);
  const kept = filled.map((count) => count > 0 && count >= minCoverage * usual);
  const short = shortDays(times, days, ticks);
  function warn(applies: (day: number) => boolean, say: (which: string) => string): void {
    const dates = days.filter((_, day) => applies(day)).map(({ date }) => date);
    if (dates.length > 0) warnings.push(`${quoted(series.price.name)}: ${say(daysText(dates))}`);
  }
  warn(
    (day) => !kept[day],
    (which) =>
      `no measures on ${which} with prices in too few of the usual ${usual} intervals (${mention('minCoverage')} ${minCoverage}); the close is kept`,
  );
  warn(
    (day) => kept[day] && short.has(days[day]),
    (which) => `a short session on ${which}, measured over its own hours and not scaled up`,
  );
  warn(
    (day) => kept[day] && !short.has(days[day]) && filled[day] < GAPLESS * usual,
    (which) =>
      `gaps on ${which}; one return spans each gap, so the measures are less precise, and bv is too low`,
  );
  return kept;
}

/** The share of the sampled returns that are zero for want of a new price. */
function emptyShare(paths: Path[], interval: number): number {
  let [filled, all] = [0, 0];
  for (const path of paths) {
    filled += filledIntervals(path, interval);
    all += sampled(path, interval).length - 1;
  }
  return 1 - filled / all;
}

function measureAsset(
  market: Market,
  ticks: Ticks,
  options: RealizedOptions,
  remarks: Remarks,
): DailySeries & { paths: Path[] } {
  const { interval } = market;
  const { days, rows } = ticks;
  const { price } = ticks.series;
  const scale = scaleOf(options);
  const paths = days.map((day) => pathOf(market, ticks, day, scale));
  const filled = paths.map((path) => filledIntervals(path, interval));
  const kept = screenDays(ticks, filled, options.minCoverage ?? DEFAULT_COVERAGE, remarks);
  const each = (estimate: (path: Path, day: number) => number): number[] =>
    paths.map((path, day) => (kept[day] ? estimate(path, day) : NaN));
  const series = {
    name: price.name,
    dates: days.map(({ date }) => date),
    closes: days.map(({ end }) => price.values[rows[end - 1]]),
    measures: {
      rv: each((path) => realizedVariance(sampled(path, interval))),
      tsrv: each((path) => twoScaleVariance(path.logPrices, slowStep(path, interval))),
      rk: each((path) => realizedKernel(path.logPrices)),
      bv: each((path) => bipowerVariation(sampled(path, interval))),
      parkinson: each((path, day) => parkinsonOf(ticks, days[day], path, scale)),
    },
  };
  for (const [measure, values] of Object.entries(series.measures)) {
    const lacking = series.dates.filter((_, day) => kept[day] && Number.isNaN(values[day]));
    if (lacking.length > 0)
      remarks.warnings.push(`${quoted(price.name)}: too few prices for ${measure} on ${daysText(lacking)}`);
  }
  dropNonPositive(series, remarks);
  if (options.overnight) {
    addOvernight(
      series,
      paths.map(({ logPrices }, day) => logPrices[0] - scale * Math.log(series.closes[day - 1])),
    );
  }
  const measured = paths.filter((_, day) => kept[day]);
  const empty = emptyShare(measured, interval);
  if (empty > MAX_EMPTY) {
    remarks.warnings.push(
      `${quoted(price.name)}: ${Math.round(100 * empty)}% of the intervals hold no new price, which makes bv too low; a longer ${mention('interval')} helps`,
    );
  }
  const spikes = findSpikes(paths, scale);
  if (spikes.length > 0) {
    remarks.warnings.push(
      `${quoted(price.name)}: ${daysText(spikes, 'price')} far from both neighbours, and kept; if wrong, such a price inflates its day's measures`,
    );
  }
  return { ...series, paths: measured };
}

function stateMethod(
  { assets, interval, session }: Market,
  { overnight }: RealizedOptions,
  { notes, warnings }: Remarks,
): void {
  const bars = assets.find(({ isRegular }) => isRegular);
  const slow = Math.max(interval, 2 * (bars?.step ?? 0));
  const shortfall = Math.round((100 * slow) / (session.close - session.open));
  notes.push(
    `rv and bv sample every ${intervalText(interval)}, taking the last price at or before each time`,
    `tsrv sets every price against a slow scale of ${intervalText(slow)}` +
      (shortfall > 2
        ? `; so slow a scale misses the day's ends, and makes it about ${shortfall}% low or more`
        : ''),
    "rk uses every price, with Parzen weights and each day's own bandwidth",
    assets.every(({ series }) => series.high)
      ? 'parkinson uses the highs and lows'
      : "parkinson uses the day's highest and lowest price, which lie inside the true range where prices are few",
  );
  if (isRoundTheClock(session))
    notes.push('Where trading did not pause, a day opens at the last price of the day before');
  else if (bars?.series.open && bars.series.close)
    notes.push(`A day opens at its first ${quoted(bars.series.open.name)}`);
  else if (bars) {
    const doubt = `A day opens at its first price. If that closes a bar, the bar's own move, often the day's largest, counts as overnight: add a column of opens, or use ${mention('overnight')}`;
    (means.close(bars.series.price.name) && !overnight ? warnings : notes).push(doubt);
  }
  if (bars && interval % bars.step !== 0)
    notes.push(
      `The interval is no multiple of the bars' ${intervalText(bars.step)}, so returns differ in length`,
    );
}

export function measureDays(market: Market, options: RealizedOptions, remarks: Remarks): Realized {
  const { minCoverage = DEFAULT_COVERAGE } = options;
  if (!(minCoverage >= 0 && minCoverage <= 1)) {
    throw new InputError(`${mention('minCoverage')} must be a share from 0 to 1, not ${minCoverage}.`);
  }
  remarks.notes.push(...unitNotes(options));
  stateMethod(market, options, remarks);
  const all = market.assets.map((ticks) => measureAsset(market, ticks, options, remarks));
  return { table: dailyTable(all, remarks), signature: signatureOf(market, all), ...remarks };
}
