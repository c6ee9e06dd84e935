export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

export const mean = (values: ArrayLike<number>): number => sumOf(values) / values.length;

/** The sample variance, with divisor n - 1. */
export function variance(values: ArrayLike<number>): number {
  const centre = mean(values);
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += (values[i] - centre) * (values[i] - centre);
  return sum / (values.length - 1);
}

/** Type 7 of Hyndman and Fan (1996), R's default, of values in ascending order. */
export function quantile(sorted: ArrayLike<number>, probability: number): number {
  const position = probability * (sorted.length - 1);
  const below = sorted[Math.floor(position)];
  const above = sorted[Math.ceil(position)];
  return below === above ? below : below + (position - Math.floor(position)) * (above - below);
}

/** The values that are not missing. */
export const present = (values: Float64Array): Float64Array => values.filter((value) => !Number.isNaN(value));

/** Each value as a share of their sum. */
export function sharesOf(values: number[]): number[] {
  const total = sumOf(values);
  return values.map((value) => value / total);
}
