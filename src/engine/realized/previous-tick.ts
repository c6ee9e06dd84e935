/**
 * The first value, the latest one at each of `start`, `start + interval`, ... before the last time, and the last value.
 * Of several values at one time, the final one stands.
 */
export function previousTicks(
  times: Float64Array,
  values: Float64Array,
  start: number,
  interval: number,
): Float64Array {
  const last = times.length - 1;
  const points = Math.max(0, Math.ceil((times[last] - start) / interval));
  const sampled = new Float64Array(points + 2);
  sampled[0] = values[0];
  for (let point = 0, tick = 0; point < points; point++) {
    while (times[tick + 1] <= start + point * interval) tick++;
    sampled[point + 1] = values[tick];
  }
  sampled[points + 1] = values[last];
  return sampled;
}
