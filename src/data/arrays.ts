/** The values at the given rows; a row of -1 gives NaN. */
export function take(values: Float64Array, rows: ArrayLike<number>): Float64Array {
  const taken = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) taken[i] = rows[i] < 0 ? NaN : values[rows[i]];
  return taken;
}

/** The rows below `length` that pass a test. */
export function rowsWhere(length: number, test: (row: number) => boolean): Int32Array {
  const rows = new Int32Array(length);
  let count = 0;
  for (let row = 0; row < length; row++) if (test(row)) rows[count++] = row;
  return rows.subarray(0, count);
}

export const presentRows = (values: Float64Array): Int32Array =>
  rowsWhere(values.length, (row) => !Number.isNaN(values[row]));

/** The median of `at(0)` to `at(length - 1)`, judged from a few hundred of them. NaN if there are none. */
export function typical(length: number, at: (index: number) => number): number {
  const size = Math.max(0, Math.min(length, 401));
  const sample = new Float64Array(size);
  // The uneven stride keeps the sample from falling on one weekday or one hour.
  for (let i = 0; i < size; i++) sample[i] = at(Math.floor(((i + ((i * 0.618) % 1)) * length) / size));
  return size === 0 ? NaN : sample.sort()[(size - 1) >> 1];
}

/** The most frequent value; of equals, the first. */
export function commonest<Value>(values: Value[]): Value | undefined {
  const counts = new Map<Value, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** How often a value is above the one before it, and how often below. */
export function countSteps(values: Float64Array): { up: number; down: number } {
  let [up, down] = [0, 0];
  for (let i = 1; i < values.length; i++) {
    if (values[i] > values[i - 1]) up++;
    else if (values[i] < values[i - 1]) down++;
  }
  return { up, down };
}

/** The least and the greatest value, ignoring NaN. */
export function extent(values: Float64Array): [min: number, max: number] {
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < min) min = values[i];
    if (values[i] > max) max = values[i];
  }
  return [min, max];
}
