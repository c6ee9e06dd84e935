import { LOG_ROOT_TWO_PI, logBeta, logGamma, normalCdf } from '../numerics/special.ts';

export interface Law {
  arguments: string[];
  /**
   * Where the law lives, which decides how it meets a parameter's range: a law on the `line` is cut to it,
   * a `positive` one starts at its lower end, and one on the `unit` interval is stretched over it.
   */
  domain: 'line' | 'positive' | 'unit';
  /** What is wrong with these arguments, if anything. */
  fault(a: number, b: number): string | undefined;
  logDensity(a: number, b: number): (x: number) => number;
  /** The probability of an interval, for laws that are cut to a range. */
  mass?(a: number, b: number, lower: number, upper: number): number;
}

const logNormal = (x: number, mean: number, sd: number): number =>
  -0.5 * ((x - mean) / sd) ** 2 - Math.log(sd) - LOG_ROOT_TWO_PI;

const positive = (what: string, ...values: number[]): string | undefined =>
  values.every((value) => value > 0) ? undefined : `${what} must be above zero`;

export const LAWS = {
  normal: {
    arguments: ['mean', 'sd'],
    domain: 'line',
    fault: (_mean, sd) => positive('its sd', sd),
    logDensity: (mean, sd) => (x) => logNormal(x, mean, sd),
    // Of the two equal forms, take the one whose terms are small: the other cancels in a far tail.
    mass: (mean, sd, lower, upper) =>
      lower > mean
        ? normalCdf((mean - lower) / sd) - normalCdf((mean - upper) / sd)
        : normalCdf((upper - mean) / sd) - normalCdf((lower - mean) / sd),
  },
  uniform: {
    arguments: ['lower', 'upper'],
    domain: 'line',
    fault: (lower, upper) => (lower < upper ? undefined : 'its lower end must be below its upper end'),
    logDensity: (lower, upper) => (x) => (x >= lower && x <= upper ? -Math.log(upper - lower) : -Infinity),
    mass: (a, b, lower, upper) => (Math.min(b, upper) - Math.max(a, lower)) / (b - a),
  },
  beta: {
    arguments: ['a', 'b'],
    domain: 'unit',
    fault: (a, b) => positive('both shapes', a, b),
    logDensity: (a, b) => {
      const constant = logBeta(a, b);
      return (x) => (a - 1) * Math.log(x) + (b - 1) * Math.log1p(-x) - constant;
    },
  },
  'half-normal': {
    arguments: ['scale'],
    domain: 'positive',
    fault: (scale) => positive('its scale', scale),
    logDensity: (scale) => (x) => Math.LN2 + logNormal(x, 0, scale),
  },
  exponential: {
    arguments: ['rate'],
    domain: 'positive',
    fault: (rate) => positive('its rate', rate),
    logDensity: (rate) => (x) => Math.log(rate) - rate * x,
  },
  gamma: {
    arguments: ['shape', 'rate'],
    domain: 'positive',
    fault: (shape, rate) => positive('its shape and rate', shape, rate),
    logDensity: (shape, rate) => {
      const constant = shape * Math.log(rate) - logGamma(shape);
      return (x) => constant + (shape - 1) * Math.log(x) - rate * x;
    },
  },
  'inverse-gamma': {
    arguments: ['shape', 'scale'],
    domain: 'positive',
    fault: (shape, scale) => positive('its shape and scale', shape, scale),
    logDensity: (shape, scale) => {
      const constant = shape * Math.log(scale) - logGamma(shape);
      return (x) => constant - (shape + 1) * Math.log(x) - scale / x;
    },
  },
  'log-normal': {
    arguments: ['mean of log', 'sd of log'],
    domain: 'positive',
    fault: (_mean, sd) => positive('its sd', sd),
    logDensity: (mean, sd) => (x) => logNormal(Math.log(x), mean, sd) - Math.log(x),
  },
} satisfies Record<string, Law>;

export type LawName = keyof typeof LAWS;
