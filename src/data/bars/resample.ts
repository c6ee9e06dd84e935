// The open, high and low of a week or month, from those of its days.
import type { Table } from '../table.ts';
import { findBar, type BarColumns } from './columns.ts';

/** By the name of their high. Where several series share a bar, the one that can bring its days to one scale stands. */
function barsIn({ columns }: Table): Map<string, BarColumns & { series: string }> {
  const names = columns.filter(({ kind }) => kind === 'prices').map(({ name }) => name);
  const bars = new Map<string, BarColumns & { series: string }>();
  for (const series of names) {
    const bar = findBar(names, series);
    if (bar.high !== undefined && bars.get(bar.high)?.close === undefined)
      bars.set(bar.high, { ...bar, series });
  }
  return bars;
}

/** By column name, a value for each period. `ends` are the periods' last rows. */
export function resampleBars(table: Table, ends: Int32Array): Map<string, Float64Array> {
  const byName = new Map(table.columns.map(({ name, values }) => [name as string | undefined, values]));
  const resampled = new Map<string, Float64Array>();
  for (const bar of barsIn(table).values()) {
    const [opens, highs, lows, closes, series] = [bar.open, bar.high, bar.low, bar.close, bar.series].map(
      (name) => byName.get(name),
    );
    const [open, high, low] = [bar.open, bar.high, bar.low].map((name) => {
      const values = new Float64Array(ends.length).fill(NaN);
      if (name !== undefined) resampled.set(name, values);
      return values;
    });
    const adjustmentAt = (row: number): number => (series?.[row] ?? NaN) / (closes?.[row] ?? NaN);

    ends.forEach((end, period) => {
      let [lastAdjustment, scale, hasRange] = [NaN, 1, false];
      // Backwards, so that the days before a split or a dividend are brought to the scale of the period's close.
      for (let row = end; row > (ends[period - 1] ?? -1); row--) {
        const adjustment = adjustmentAt(row);
        if (adjustment > 0 && adjustment < Infinity) scale = adjustment / (lastAdjustment ||= adjustment);
        if (opens && opens[row] > 0) open[period] = scale * opens[row];
        const [top, bottom] = [highs?.[row] ?? NaN, lows?.[row] ?? NaN];
        if (!(top > 0 && bottom > 0)) continue;
        // Columns may be swapped, so either may hold an extreme.
        high[period] = Math.max(high[period] || 0, scale * top, scale * bottom);
        low[period] = Math.min(low[period] || Infinity, scale * top, scale * bottom);
        hasRange ||= top !== bottom;
      }
      // The extremes of closes alone would pass for a range, and understate it.
      if (!hasRange) low[period] = high[period];
    });
  }
  return resampled;
}
