import { sliceStep } from '../../../mcmc/slice.ts';
import type { Random } from '../../../numerics/random.ts';
import type { Chain } from './chain.ts';

/** The law of one period's log-variance given all the others, in the model with a linear state equation. */
export class Conditional {
  /** The normal law that the two transitions give it. With leverage, the second is linearised. */
  mean = NaN;
  variance = NaN;
  /** The variance of the return at that mean, exp(mean). */
  level = NaN;
  /** y^2 / (2 level), the weight of exp(mean - h) in the log density. */
  surprise = NaN;
  /** The chain's present value and its volatility. */
  current = NaN;
  currentVolatility = NaN;
  private value = NaN;
  private forecast = NaN;
  private forecastPrecision = NaN;
  /** The next transition's residual is ahead - phi h - feedback z. */
  private ahead = NaN;
  private aheadPrecision = NaN;
  private phi = NaN;
  private feedback = NaN;

  focus({ parameters, logVariance: h, volatility }: Chain, returns: Float64Array, t: number): void {
    const { mu, phi, sigma, rho } = parameters;
    const blind = 1 / (sigma * sigma);
    const informed = blind / (1 - rho * rho);
    const value = returns[t];
    const isLast = t === h.length - 1;
    const isMissing = Number.isNaN(value);

    let forecast = mu;
    let precision = blind * (1 - phi * phi);
    if (t > 0) {
      const followsGap = Number.isNaN(returns[t - 1]);
      forecast +=
        phi * (h[t - 1] - mu) + (followsGap ? 0 : (sigma * rho * returns[t - 1]) / volatility[t - 1]);
      precision = followsGap ? blind : informed;
    }
    const ahead = isLast ? 0 : h[t + 1] - mu * (1 - phi);
    const aheadPrecision = isLast ? 0 : isMissing ? blind : informed;
    let variance = 1 / (precision + aheadPrecision * phi * phi);
    let mean = variance * (precision * forecast + aheadPrecision * phi * ahead);
    if (rho !== 0 && !isMissing) {
      const push = sigma * rho * value * Math.exp(-mean / 2);
      const slope = phi - push / 2;
      variance = 1 / (precision + aheadPrecision * slope * slope);
      mean = variance * (precision * forecast + aheadPrecision * slope * (ahead - push * (1 + mean / 2)));
    }

    this.mean = mean;
    this.variance = variance;
    this.level = Math.exp(mean);
    this.surprise = (0.5 * value * value) / this.level;
    this.current = h[t];
    this.currentVolatility = volatility[t];
    this.value = value;
    this.forecast = forecast;
    this.forecastPrecision = precision;
    this.ahead = ahead;
    this.aheadPrecision = aheadPrecision;
    this.phi = phi;
    this.feedback = sigma * rho;
  }

  /** The exact log density of h, up to a constant, in a period whose return is observed. */
  logDensity(h: number, volatility: number): number {
    const z = this.value / volatility;
    const before = h - this.forecast;
    const after = this.ahead - this.phi * h - this.feedback * z;
    return (
      -0.5 * (h + z * z + this.forecastPrecision * before * before + this.aheadPrecision * after * after)
    );
  }

  /** A move that needs no approximation, for the periods where the published ones fail. */
  drawExactly(random: Random): number {
    const sd = Math.sqrt(this.variance);
    if (Number.isNaN(this.value)) return this.mean + sd * random.normal();
    return sliceStep((h) => this.logDensity(h, Math.exp(h / 2)), this.current, 6 * sd, random);
  }
}
