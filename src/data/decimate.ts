/** Rows from `start` up to, but without, `end`. */
export interface Rows {
  start: number;
  end: number;
}

/** The first row whose position is at least `target`, or the length if there is none. */
export function firstAtLeast(positions: ArrayLike<number>, target: number): number {
  let low = 0;
  let high = positions.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (positions[middle] < target) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The rows between two positions and one more on each side, so that lines reach the edges. */
export function rowsWithin(positions: ArrayLike<number>, from: number, to: number): Rows {
  return {
    start: Math.max(0, firstAtLeast(positions, from) - 1),
    end: Math.min(positions.length, firstAtLeast(positions, to) + 1),
  };
}

/**
 * The rows worth drawing, in order: the first, the last, and in each of `buckets` stretches the lowest of `lows`
 * and the highest of `highs`. A crash therefore survives at any zoom. A line passes the same array as both.
 */
export function extremeRows(
  lows: ArrayLike<number>,
  highs: ArrayLike<number>,
  rows: Rows,
  buckets: number,
): number[] {
  const { start, end } = rows;
  const count = end - start;
  if (count <= 2 * buckets) return Array.from({ length: count }, (_, offset) => start + offset);
  const kept = [start];
  const keep = (row: number): unknown => row > kept[kept.length - 1] && kept.push(row);
  for (let bucket = 0; bucket < buckets; bucket++) {
    const first = start + Math.floor((bucket * count) / buckets);
    const next = start + Math.floor(((bucket + 1) * count) / buckets);
    // A stretch without values keeps a missing row, which draws as a gap.
    let lowest = first;
    let highest = first;
    for (let row = first + 1; row < next; row++) {
      if (lows[row] < lows[lowest] || Number.isNaN(lows[lowest])) lowest = row;
      if (highs[row] > highs[highest] || Number.isNaN(highs[highest])) highest = row;
    }
    keep(Math.min(lowest, highest));
    keep(Math.max(lowest, highest));
  }
  keep(end - 1);
  return kept;
}
