// The series and the parameters that the joint sampler's loops work on, set before they are called.

export let series: usize = 0;
/** Bytes from one array of a group to the next. Arrays are padded, so loops may read two doubles past `end`. */
export let stride: usize = 0;
/** Bytes that the periods take in an array. */
export let end: usize = 0;
/** The group of covariate arrays, or 0. */
export let covariates: usize = 0;
/** Whether the returns are seen through the noise in NOISE. */
export let noisy: bool = false;
/** How much of its curvature an expansion amid noise keeps. Less gives wider proposals. */
export let curvatureShare: f64 = 1;

export let phi: f64 = 0;
export let nu: f64 = 0;
/** The product sigma rho, by which the next log-variance moves for each unit of the return's shock z. */
export let lever: f64 = 0;
/** The precision of h[t+1] given h[t] alone, and what knowing z[t] adds to it. */
export let basePrecision: f64 = 0;
export let addedPrecision: f64 = 0;
/** The variance of the first h, over the stationary one. */
export let firstWidening: f64 = 1;

export function useSeries(pointer: usize, arrayLength: i32, periods: i32): void {
  series = pointer;
  stride = 8 * arrayLength;
  end = 8 * periods;
}

export function useCovariates(pointer: usize): void {
  covariates = pointer;
}

export function useNoise(isNoisy: bool, share: f64): void {
  noisy = isNoisy;
  curvatureShare = share;
}

export function useParameters(persistence: f64, sigma: f64, degrees: f64, rho: f64, widening: f64): void {
  firstWidening = widening;
  phi = persistence;
  nu = degrees;
  lever = sigma * rho;
  basePrecision = 1 / (sigma * sigma);
  addedPrecision = (basePrecision * rho * rho) / (1 - rho * rho);
}

/** The address of one array of a group. */
export function at(group: usize, array: i32): usize {
  return group + array * stride;
}
