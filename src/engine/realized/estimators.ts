// One day's variance from its log prices, oldest first, in the square of their unit. Too few prices give NaN.

/** The sum of squared returns over every `step` prices. A shorter last return carries it to the close. */
export function realizedVariance(logPrices: Float64Array, step = 1): number {
  const n = logPrices.length - 1;
  if (n < 1) return NaN;
  let sum = 0;
  for (let i = 0; i < n; i += step) {
    const change = logPrices[Math.min(i + step, n)] - logPrices[i];
    sum += change * change;
  }
  return sum;
}

/** The mean realized variance of the `step` grids that start at successive prices. */
function subsampledVariance(logPrices: Float64Array, step: number): number {
  let sum = 0;
  for (let i = step; i < logPrices.length; i++) {
    const change = logPrices[i] - logPrices[i - step];
    sum += change * change;
  }
  return sum / step;
}

/**
 * Zhang, Mykland and Aït-Sahalia (2005), with the slow scale `step` prices long:
 * (slow - s * fast) / (1 - s), where s = (n - step + 1) / (step * n). It can be negative.
 */
export function twoScaleVariance(logPrices: Float64Array, step: number): number {
  const n = logPrices.length - 1;
  if (step < 2 || n < 2 * step) return NaN;
  const share = (n - step + 1) / (step * n);
  return (subsampledVariance(logPrices, step) - share * realizedVariance(logPrices)) / (1 - share);
}

/** Barndorff-Nielsen and Shephard (2004), times n / (n - 1) because n returns make only n - 1 products. */
export function bipowerVariation(logPrices: Float64Array): number {
  const n = logPrices.length - 1;
  if (n < 2) return NaN;
  let sum = 0;
  for (let i = 2; i <= n; i++) {
    sum += Math.abs((logPrices[i] - logPrices[i - 1]) * (logPrices[i - 1] - logPrices[i - 2]));
  }
  return (Math.PI / 2) * (n / (n - 1)) * sum;
}

/** Parkinson (1980), from the day's highest and lowest log price. */
export const parkinsonVariance = (high: number, low: number): number => (high - low) ** 2 / (4 * Math.LN2);

/** Parkinson's variance, from all of the day's log prices. */
export function rangeVariance(logPrices: Float64Array): number {
  if (logPrices.length < 2) return NaN;
  let high = -Infinity;
  let low = Infinity;
  for (let i = 0; i < logPrices.length; i++) {
    if (logPrices[i] > high) high = logPrices[i];
    if (logPrices[i] < low) low = logPrices[i];
  }
  return parkinsonVariance(high, low);
}

const parzen = (x: number): number => (x <= 0.5 ? 1 - 6 * x * x * (1 - x) : 2 * (1 - x) ** 3);

const PARZEN_CONSTANT = 3.5134;
/** Returns of 2 and of 20 minutes in a session of 6.5 hours. */
const DENSE_RETURNS = 195;
const SPARSE_RETURNS = 19.5;

/**
 * H = c xi^(4/5) n^(3/5) of Barndorff-Nielsen, Hansen, Lunde and Shephard (2009). xi^2 is the noise's variance,
 * judged from dense returns, over the day's variance, judged from sparse ones.
 */
export function kernelBandwidth(logPrices: Float64Array): number {
  const n = logPrices.length - 1;
  const dense = Math.max(1, Math.round(n / DENSE_RETURNS));
  const sparse = Math.max(1, Math.round(n / SPARSE_RETURNS));
  const noise = (subsampledVariance(logPrices, dense) * dense) / (2 * (n - dense + 1));
  const ratio = noise / subsampledVariance(logPrices, sparse);
  return Math.min(n - 1, Math.ceil(PARZEN_CONSTANT * ratio ** 0.4 * n ** 0.6) || 0);
}

/** The returns' autocovariances to lag `bandwidth`, with Parzen weights, which keep the sum from being negative. */
export function realizedKernel(logPrices: Float64Array, bandwidth = kernelBandwidth(logPrices)): number {
  const n = logPrices.length - 1;
  if (n < 2) return NaN;
  const returns = new Float64Array(n);
  for (let i = 0; i < n; i++) returns[i] = logPrices[i + 1] - logPrices[i];
  let sum = realizedVariance(logPrices);
  for (let lag = 1; lag <= bandwidth; lag++) {
    let covariance = 0;
    for (let i = lag; i < n; i++) covariance += returns[i] * returns[i - lag];
    sum += 2 * parzen(lag / (bandwidth + 1)) * covariance;
  }
  return sum;
}
