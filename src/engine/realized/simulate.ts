// Noisy intraday prices, as in section 3.3 of Miller Lira (2012). Log prices and returns are in percent.
import type { Random } from '../numerics/random.ts';

export interface IntradayDesign {
  /** mu, phi, sigma and rho are those of the SV model for the daily log-variance. */
  mu: number;
  phi: number;
  sigma: number;
  rho: number;
  /** The standard deviation of the independent error in each log price. */
  noise: number;
  returnsPerDay: number;
}

/** Miller Lira (2012) has an intercept of -0.37 for decimal returns, and 30-second prices over 6.5 hours. */
export const MILLER_LIRA_DESIGN: IntradayDesign = {
  mu: -0.37 / (1 - 0.96) + Math.log(1e4),
  phi: 0.96,
  sigma: 0.21,
  rho: 0,
  noise: 0.08,
  returnsPerDay: 780,
};

export interface IntradaySimulation {
  /** Each day's true integrated variance. */
  variance: Float64Array;
  /** The daily returns, from one observed close to the next. */
  returns: Float64Array;
  trueReturns: Float64Array;
  /** 100 log(price / first true price). A day opens at the close before it; `pricesOfDay` cuts one out. */
  logPrices: Float64Array;
  trueLogPrices: Float64Array;
}

/** A view of one day's `returnsPerDay + 1` prices. */
export const pricesOfDay = (logPrices: Float64Array, day: number, returnsPerDay: number): Float64Array =>
  logPrices.subarray(day * returnsPerDay, (day + 1) * returnsPerDay + 1);

/** Volatility is constant within a day. The true prices of a stream do not depend on `noise`. */
export function simulateIntraday(design: IntradayDesign, days: number, random: Random): IntradaySimulation {
  const { mu, phi, sigma, rho, noise, returnsPerDay } = design;
  const variance = new Float64Array(days);
  const trueLogPrices = new Float64Array(days * returnsPerDay + 1);
  let h = mu + (sigma / Math.sqrt(1 - phi * phi)) * random.normal();
  for (let day = 0; day < days; day++) {
    variance[day] = Math.exp(h);
    const step = Math.sqrt(variance[day] / returnsPerDay);
    const open = day * returnsPerDay;
    const close = open + returnsPerDay;
    for (let i = open; i < close; i++) trueLogPrices[i + 1] = trueLogPrices[i] + step * random.normal();
    const z = (trueLogPrices[close] - trueLogPrices[open]) / Math.sqrt(variance[day]);
    h = mu + phi * (h - mu) + sigma * (rho * z + Math.sqrt(1 - rho * rho) * random.normal());
  }
  const logPrices = trueLogPrices.slice();
  for (let i = 0; i < logPrices.length; i++) logPrices[i] += noise * random.normal();
  const daily = (path: Float64Array): Float64Array =>
    variance.map((_, day) => path[(day + 1) * returnsPerDay] - path[day * returnsPerDay]);
  return { variance, returns: daily(logPrices), trueReturns: daily(trueLogPrices), logPrices, trueLogPrices };
}
