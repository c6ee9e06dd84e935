const SAMPLED_ABOVE = 64;

/** Reorders `values` so that position `rank` holds what a sort would put there, with none larger before it. */
function partitionAt(values: Float64Array, rank: number, left = 0, right = values.length - 1): void {
  while (left < right) {
    // The same quantile of an eighth of the values is a pivot that leaves few on one side (Floyd and Rivest, 1975).
    if (right - left > SAMPLED_ABOVE)
      partitionAt(values, rank, rank - ((rank - left) >> 3), rank + ((right - rank) >> 3));
    const pivot = values[rank];
    let i = left;
    let j = right;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (pivot < values[j]) j--;
      if (i > j) break;
      const held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
    if (j < rank) left = i;
    if (rank < i) right = j;
  }
}

/** The type 7 quantile in linear time, by Hoare's selection. It reorders `values`. */
export function selectQuantile(values: Float64Array, probability: number): number {
  const position = probability * (values.length - 1);
  const rank = Math.floor(position);
  partitionAt(values, rank);
  if (rank === position) return values[rank];
  let next = Infinity;
  for (let i = rank + 1; i < values.length; i++) if (values[i] < next) next = values[i];
  return values[rank] + (position - rank) * (next - values[rank]);
}

/** The first place that holds at least `value`, or else the last. */
export function firstReaching(ascending: ArrayLike<number>, value: number): number {
  let [low, high] = [0, ascending.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ascending[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Halves an interval `steps` times, towards where `isBelow` stops holding. Returns what is left of it. */
export function bisect(
  isBelow: (x: number) => boolean,
  below: number,
  above: number,
  steps: number,
): number[] {
  for (let step = 0; step < steps; step++) {
    const middle = (below + above) / 2;
    if (isBelow(middle)) below = middle;
    else above = middle;
  }
  return [below, above];
}
