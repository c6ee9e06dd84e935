import type { SvParameters } from '../../shared/sv-parameters.ts';
import type { Chain, Dynamics } from './chain.ts';

/** Sums over transitions, with x = (h - mu) / scale, u the change in h over the scale, and z the return's shock. */
type Sums = Record<'count' | 'logScale' | 'x' | 'u' | 'z' | 'xx' | 'xu' | 'xz' | 'uu' | 'uz' | 'zz', number>;

const MAX_PRODUCT = 1e200;

/** Over the transitions from observed returns, or those from missing ones. */
function sumTransitions(chain: Chain, returns: Float64Array, dynamics: Dynamics, observed: boolean): Sums {
  const { logVariance: h, volatility } = chain;
  const { mu } = chain.parameters;
  const inverseLevel = Math.exp(-mu);
  const sums = { count: 0, logScale: 0, x: 0, u: 0, z: 0, xx: 0, xu: 0, xz: 0, uu: 0, uz: 0, zz: 0 };
  let scales = 1;
  for (let t = 0; t < h.length - 1; t++) {
    if (Number.isNaN(returns[t]) === observed) continue;
    const scale = dynamics.isLinear ? 1 : dynamics.scale(volatility[t] * volatility[t] * inverseLevel);
    const level = (h[t] - mu) / scale;
    const change = (h[t + 1] - h[t]) / scale;
    const shock = observed ? returns[t] / volatility[t] : 0;
    sums.count++;
    sums.x += level;
    sums.u += change;
    sums.z += shock;
    sums.xx += level * level;
    sums.xu += level * change;
    sums.xz += level * shock;
    sums.uu += change * change;
    sums.uz += change * shock;
    sums.zz += shock * shock;
    // One log for hundreds of periods.
    if ((scales *= scale) < MAX_PRODUCT) continue;
    sums.logScale += Math.log(scales);
    scales = 1;
  }
  sums.logScale += Math.log(scales);
  return sums;
}

/** A residual is u + (1 - phi) (x - shift) - sigma rho z, with variance sigma^2 (1 - rho^2). */
function logTransitions(sums: Sums, { phi, sigma }: SvParameters, rho: number, shift: number): number {
  const { count, logScale, x, u, z, xx, xu, xz, uu, uz, zz } = sums;
  const a = 1 - phi;
  const b = -sigma * rho;
  const c = -a * shift;
  const squares =
    uu +
    a * a * xx +
    b * b * zz +
    c * c * count +
    2 * (a * xu + b * uz + a * b * xz + c * (u + a * x + b * z));
  const variance = sigma * sigma * (1 - rho * rho);
  return -logScale - 0.5 * (count * Math.log(variance) + squares / variance);
}

/**
 * The log density of the path and the returns, as a function of mu, phi, sigma and rho and up to a constant. After one
 * pass over the path it costs next to nothing, except for a new mu where the scale depends on it.
 */
export function pathLogDensity(
  chain: Chain,
  returns: Float64Array,
  dynamics: Dynamics,
): (parameters: SvParameters) => number {
  const sumAt = (parameters: SvParameters): { mu: number; observed: Sums; missing?: Sums } => {
    const moved = { ...chain, parameters };
    const observed = sumTransitions(moved, returns, dynamics, true);
    const isComplete = observed.count === returns.length - 1;
    return {
      mu: parameters.mu,
      observed,
      missing: isComplete ? undefined : sumTransitions(moved, returns, dynamics, false),
    };
  };
  let sums = sumAt(chain.parameters);
  return (parameters) => {
    if (!dynamics.isLinear && parameters.mu !== sums.mu) sums = sumAt(parameters);
    const shift = parameters.mu - sums.mu;
    const firstSd = dynamics.firstSd(parameters);
    const first = (chain.logVariance[0] - parameters.mu) / firstSd;
    return (
      -Math.log(firstSd) -
      0.5 * first * first +
      logTransitions(sums.observed, parameters, parameters.rho, shift) +
      (sums.missing ? logTransitions(sums.missing, parameters, 0, shift) : 0)
    );
  };
}
