/** An open interval. An absent end is unbounded. */
export interface Interval {
  lower?: number;
  upper?: number;
}

export function contains({ lower = -Infinity, upper = Infinity }: Interval, value: number): boolean {
  return value > lower && value < upper;
}

export function describeInterval({ lower, upper }: Interval): string {
  if (lower === undefined) return upper === undefined ? 'a finite number' : `below ${upper}`;
  return upper === undefined ? `above ${lower}` : `strictly between ${lower} and ${upper}`;
}

/** Maps the real line onto the interval: by the logistic function between two ends, by exp from one. */
export function constrain({ lower, upper }: Interval, free: number): number {
  if (lower === undefined) return upper === undefined ? free : upper - Math.exp(free);
  return upper === undefined ? lower + Math.exp(free) : lower + (upper - lower) / (1 + Math.exp(-free));
}

export function unconstrain({ lower, upper }: Interval, value: number): number {
  if (lower === undefined) return upper === undefined ? value : Math.log(upper - value);
  return Math.log(upper === undefined ? value - lower : (value - lower) / (upper - value));
}

/** log |d constrain / d free|. */
export function logJacobian({ lower, upper }: Interval, free: number): number {
  if (lower === undefined && upper === undefined) return 0;
  if (lower === undefined || upper === undefined) return free;
  return Math.log(upper - lower) - Math.abs(free) - 2 * Math.log1p(Math.exp(-Math.abs(free)));
}
