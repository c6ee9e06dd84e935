// The arrays of the joint sampler lie in groups. A group is one pointer; its arrays follow at a fixed stride.
// This file is both AssemblyScript and TypeScript, so that the kernel and its caller share one layout.

// The series, and what warm-up learned of its log-variance h.
export const RETURN = 0; // 0 where missing
export const OBSERVED = 1; // 1 or 0
export const LINKED = 2; // 1 where a period follows
export const CENTER = 3; // mean of h
export const SPREAD = 4; // variance of h
export const MEAN_PRECISION = 5; // mean of exp(-h)
export const MEAN_SCALE = 6; // mean of exp(-h/2)
export const MIXING = 7; // the nearly normal variable behind each tau
// Only joint-noise.ts reads these, for returns seen through noise.
export const NOISE = 8; // the variance of noise on the return
export const LOW_VARIANCE = 9; // exp(h) one deviation below CENTER
export const HIGH_VARIANCE = 10; // and one above
export const SERIES_ARRAYS = 11;

// What other columns say of h, which is exactly Gaussian. A series without any has no such group.
export const DRIFT = 0; // added to the mean of h[t+1]
export const MEASURED_CURVATURE = 1; // as in an expansion
export const MEASURED_INFORMATION = 2;
export const COVARIATE_ARRAYS = 3;

// The range, if the model uses it.
export const LOG_RANGE = 0; // the log of its square, and 0 where it or the return is missing
export const RANGE_OBSERVED = 1; // 1 or 0
export const RANGE_ARRAYS = 2;

// The table of an error law, which law-table.ts describes: its cells on each side, and the terms of a polynomial.
export const LAW_CELLS = 32;
export const LAW_TERMS = 8;

// An expansion: log p(y | h) as INFORMATION h - CURVATURE h^2 / 2, and z as SHOCK_LEVEL + SHOCK_SLOPE h.
export const CURVATURE = 0;
export const INFORMATION = 1;
export const SHOCK_LEVEL = 2;
export const SHOCK_SLOPE = 3;
export const CHI = 4; // the root of the chi-square variable behind each tau
export const EXPANSION_ARRAYS = 5;

// A Gaussian path, drawn backwards: h[t] = BASE + SHIFT mu + PULL h[t+1] + DEVIATION u[t].
export const BASE = 0;
export const SHIFT = 1;
export const PULL = 2;
export const DEVIATION = 3;
export const GAUSSIAN_ARRAYS = 4;

// A path with its densities. Period t's terms are those of y[t] and of h[t+1] given h[t].
export const LOG_VARIANCE = 0;
export const SCALE = 1; // exp(-h/2)
export const DENSITY = 2; // exact, without constants, measures or STRETCH
export const EXCESS = 3; // exact less approximate, also without STRETCH
export const STRETCH = 4; // only with t errors or noise: its log lowers the density, and `total` takes many logs as one
export const PATH_ARRAYS = 5;
