/** For each value, its first position in `sorted`, which holds the same values in ascending order. */
export function sortedPositions(values: Float64Array, sorted: Float64Array): Int32Array {
  const positions = new Int32Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    let low = 0;
    // Arithmetic in place of a branch, which would be mispredicted every other time.
    for (let size = sorted.length; size > 1; size -= size >> 1) {
      low += (size >> 1) * +(sorted[low + (size >> 1) - 1] < value);
    }
    positions[i] = low;
  }
  return positions;
}

/** Ranks from 1 of values in ascending order. Ties share their average rank. */
export function ranksOfSorted(sorted: Float64Array): Float64Array {
  const ranks = new Float64Array(sorted.length);
  for (let start = 0, end = 1; start < sorted.length; end++) {
    while (end < sorted.length && sorted[end] === sorted[start]) end++;
    const rank = (start + end + 1) / 2;
    while (start < end) ranks[start++] = rank;
  }
  return ranks;
}

export function gather(values: Float64Array, positions: Int32Array): Float64Array {
  const gathered = new Float64Array(positions.length);
  for (let i = 0; i < positions.length; i++) gathered[i] = values[positions[i]];
  return gathered;
}

/** Each value's rank from 1. Ties share their average rank. */
export function averageRanks(values: Float64Array): Float64Array {
  const sorted = values.toSorted();
  return gather(ranksOfSorted(sorted), sortedPositions(values, sorted));
}

/** The average ranks of the distances from `centre`, found by walking outwards instead of sorting again. */
export function distanceRanksOfSorted(sorted: Float64Array, centre: number): Float64Array {
  const distances = new Float64Array(sorted.length);
  const places = new Int32Array(sorted.length);
  let right = 0;
  while (right < sorted.length && sorted[right] < centre) right++;
  let left = right - 1;
  for (let place = 0; place < sorted.length; place++) {
    const takeLeft = right === sorted.length || (left >= 0 && centre - sorted[left] < sorted[right] - centre);
    const position = takeLeft ? left-- : right++;
    distances[place] = Math.abs(sorted[position] - centre);
    places[position] = place;
  }
  return gather(ranksOfSorted(distances), places);
}
