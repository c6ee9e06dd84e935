import FFT from 'fft.js';
import { mean } from './statistics.ts';

/** Well-mixed chains need only a few lags. Beyond this many, one transform for all lags is cheaper. */
const DIRECT_LAGS = 128;

function centred(values: Float64Array): Float64Array {
  const centre = mean(values);
  const deviations = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) deviations[i] = values[i] - centre;
  return deviations;
}

function laggedProduct(values: Float64Array, lag: number): number {
  let sum = 0;
  for (let i = lag; i < values.length; i++) sum += values[i] * values[i - lag];
  return sum;
}

/** Every lagged product, summed over the series: the inverse transform of their summed power spectra. */
function allLaggedProducts(series: Float64Array[]): Float64Array {
  const { length } = series[0];
  const size = 2 ** Math.ceil(Math.log2(2 * length));
  const fft = new FFT(size);
  const padded = new Float64Array(size);
  const spectrum = new Float64Array(2 * size);
  const power = new Float64Array(size);
  for (const values of series) {
    padded.set(values);
    fft.realTransform(spectrum, padded);
    for (let k = 0; k <= size / 2; k++) power[k] += spectrum[2 * k] ** 2 + spectrum[2 * k + 1] ** 2;
  }
  for (let k = 1; k < size / 2; k++) power[size - k] = power[k];
  // The power is real and even, so its inverse transform is its forward one over the size.
  fft.realTransform(spectrum, power);
  return Float64Array.from({ length }, (_, lag) => spectrum[2 * lag] / size);
}

/** The autocovariance (divisor n) at any lag below n, averaged over series of n values, each about its own mean. */
export function autocovarianceOf(series: Float64Array[]): (lag: number) => number {
  const deviations = series.map(centred);
  const count = series.length * series[0].length;
  let products: Float64Array | undefined;
  return (lag) => {
    if (lag >= DIRECT_LAGS) return (products ??= allLaggedProducts(deviations))[lag] / count;
    let sum = 0;
    for (const values of deviations) sum += laggedProduct(values, lag);
    return sum / count;
  };
}

/** The autocorrelation at every lag from 0. A series that never moves has 1 throughout. */
export function autocorrelation(values: Float64Array): Float64Array {
  if (values.every((value) => value === values[0])) return new Float64Array(values.length).fill(1);
  const products = allLaggedProducts([centred(values)]);
  return products.map((product) => product / products[0]);
}
