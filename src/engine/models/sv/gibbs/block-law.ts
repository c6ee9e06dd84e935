// The law of a block of the path given the rest, and its Gaussian approximation, after Omori and Watanabe.
// The block's variables are the state's shocks eta, which are linear in the paper's auxiliary state beta. A `shift` is
// beta less its value at the point of expansion. With a linear state equation it is also the change in h.
import type { SvParameters } from '../../shared/sv-parameters.ts';
import type { Chain, Dynamics } from './chain.ts';
import { GaussianBlock } from './gaussian-block.ts';

/** A block and its two neighbours, indexed by period. */
export interface Point extends Pick<Chain, 'logVariance' | 'volatility'> {
  /** For the step into each period: its eta, and its deviation, which is the paper's R. */
  shocks: Float64Array;
  sds: Float64Array;
}

export function emptyPoint(periods: number): Point {
  const [logVariance, volatility, shocks, sds] = [0, 1, 2, 3].map(() => new Float64Array(periods));
  return { logVariance, volatility, shocks, sds };
}

export class BlockLaw {
  /** The law of the shift, as `expand` last found it. */
  readonly gaussian: GaussianBlock;
  private readonly dynamics: Dynamics;
  /** The point of expansion, and there the slope of each state in the one before, which is the paper's T. */
  private base!: Point;
  private readonly carries: Float64Array;
  private parameters!: SvParameters;
  private returns!: Float64Array;
  private inverseLevel = NaN;
  private from = 0;
  private to = 0;

  constructor(dynamics: Dynamics, periods: number) {
    this.dynamics = dynamics;
    this.gaussian = new GaussianBlock(periods);
    this.carries = new Float64Array(periods);
  }

  /** Turns to the block of periods from `from` up to, but not including, `to`. */
  focus(parameters: SvParameters, returns: Float64Array, from: number, to: number): void {
    this.parameters = parameters;
    this.returns = returns;
    this.inverseLevel = Math.exp(-parameters.mu);
    this.from = from;
    this.to = to;
  }

  /** Sets a point's shocks from its log-variances, up to the step that leaves the block. */
  findShocks({ logVariance: h, volatility, shocks, sds }: Point, from = this.from): void {
    const { dynamics, parameters, inverseLevel, to } = this;
    const { mu, phi, sigma } = parameters;
    for (let t = from; t <= to && t < h.length; t++) {
      if (t === 0) sds[t] = dynamics.firstSd(parameters);
      else sds[t] = sigma * dynamics.scale(volatility[t - 1] * volatility[t - 1] * inverseLevel);
      shocks[t] = (h[t] - mu - (t === 0 ? 0 : phi * (h[t - 1] - mu))) / sds[t];
    }
  }

  /** The exact log density of the block's shocks, -sum(eta^2) / 2 + L, up to a constant. */
  logDensity({ logVariance: h, volatility, shocks, sds }: Point): number {
    const { returns, from, to } = this;
    const { rho } = this.parameters;
    const precision = 1 / (1 - rho * rho);
    let sum = 0;
    for (let t = from; t <= to && t < h.length; t++) {
      sum += shocks[t] * shocks[t];
      if (t === 0 || Number.isNaN(returns[t - 1])) continue;
      const residual = returns[t - 1] / volatility[t - 1] - rho * shocks[t];
      sum += h[t - 1] + precision * residual * residual;
    }
    if (to < h.length) return -0.5 * sum - Math.log(sds[to]);
    const last = returns[to - 1] / volatility[to - 1];
    return -0.5 * (sum + (Number.isNaN(last) ? 0 : h[to - 1] + last * last));
  }

  /** Sets the Gaussian from the exact slope at this point and the expected information: the paper's d, A and B. */
  expand(point: Point): void {
    const { returns, dynamics, inverseLevel, carries, from, to } = this;
    const { diagonal, beside, linear } = this.gaussian;
    const { volatility, shocks, sds } = point;
    const { phi, sigma, rho } = this.parameters;
    const informed = 1 / (1 - rho * rho);
    this.base = point;
    for (let t = from; t <= to && t < returns.length; t++) {
      const eta = shocks[t];
      const sdSlope =
        t === 0 ? 0 : sigma * dynamics.scaleSlope(volatility[t - 1] * volatility[t - 1] * inverseLevel);
      carries[t] = phi + eta * sdSlope;

      // The slopes of eta in this state and the one before, and those of the earlier return's standardised mean.
      const here = 1 / sds[t];
      const before = -carries[t] * here;
      const isObserved = t > 0 && !Number.isNaN(returns[t - 1]);
      const z = isObserved ? returns[t - 1] / volatility[t - 1] : 0;
      const precision = isObserved ? informed : 0;
      const pull = precision * (z - rho * eta);
      const meanHere = rho * here;
      const meanBefore = rho * (before + eta / 2);
      diagonal[t] = here * here + precision * meanHere * meanHere;
      linear[t] = pull * meanHere - eta * here;
      if (t === from) continue;
      beside[t - 1] = before * here + precision * meanBefore * meanHere;
      // A zero return's log density is a line in h, so it adds no information.
      diagonal[t - 1] += before * before + precision * meanBefore * meanBefore + (z === 0 ? 0 : 0.5);
      linear[t - 1] += pull * (z / 2 + rho * before) - eta * before - (isObserved ? 0.5 : 0);
      if (t === to) linear[t - 1] -= sdSlope * here;
    }
    if (to === returns.length && !Number.isNaN(returns[to - 1])) {
      const z = returns[to - 1] / volatility[to - 1];
      diagonal[to - 1] += z === 0 ? 0 : 0.5;
      linear[to - 1] += (z * z - 1) / 2;
    }
    this.gaussian.factor(from, to);
  }

  /** Writes the block that the state equation makes of the shocks behind this share of a shift. */
  follow(shift: Float64Array, share: number, out: Point): void {
    const { base, carries, dynamics, parameters, inverseLevel, from, to } = this;
    const { logVariance: h, volatility, shocks, sds } = out;
    const { mu, phi, sigma } = parameters;
    for (let t = from; t < to; t++) {
      shocks[t] =
        base.shocks[t] + (share * (shift[t] - (t > from ? carries[t] * shift[t - 1] : 0))) / base.sds[t];
      if (t === from || dynamics.isLinear) sds[t] = base.sds[t];
      else sds[t] = sigma * dynamics.scale(volatility[t - 1] * volatility[t - 1] * inverseLevel);
      h[t] = mu + (t === 0 ? 0 : phi * (h[t - 1] - mu)) + sds[t] * shocks[t];
      volatility[t] = Math.exp(h[t] / 2);
    }
    this.findShocks(out, to);
  }

  /** The inverse of `follow`. */
  shiftOf({ shocks }: Point, shift: Float64Array): void {
    const { base, carries, from, to } = this;
    for (let t = from; t < to; t++)
      shift[t] = (t > from ? carries[t] * shift[t - 1] : 0) + base.sds[t] * (shocks[t] - base.shocks[t]);
  }
}
