// The SV likelihood the plain way: every pair of points on one fixed grid, and no code shared with the product's filter.
import { gammaSurvival, logGamma, normalQuantile } from '../../src/engine/numerics/special.ts';

const normal = (x, sd) => Math.exp(-0.5 * (x / sd) ** 2) / (sd * Math.sqrt(2 * Math.PI));

/** Each law maps an error to the values that z can then have, with their joint densities with that error. */
const LAWS = {
  normal: () => (error) => [{ z: error, density: normal(error, 1) }],

  // From the definition, by the trapezoid rule in log tau.
  t(nu) {
    const [shape, scale, step] = [nu / 2, (nu - 2) / 2, 0.25];
    const nodes = Array.from({ length: 52 }, (_, i) => {
      const logTau = -4 + step * i;
      const logPrior = shape * (Math.log(scale) - logTau) - scale * Math.exp(-logTau) - logGamma(shape);
      return { root: Math.exp(logTau / 2), weight: step * Math.exp(logPrior) };
    });
    return (error) =>
      nodes.map(({ root, weight }) => ({ z: error / root, density: weight * normal(error, root) }));
  },

  // As Nelson (1991) writes it.
  ged(nu) {
    const lambda = Math.sqrt(2 ** (-2 / nu) * Math.exp(logGamma(1 / nu) - logGamma(3 / nu)));
    const height = nu / (lambda * 2 ** (1 + 1 / nu) * Math.exp(logGamma(1 / nu)));
    return (error) => {
      const power = 0.5 * Math.abs(error / lambda) ** nu;
      const z = -Math.sign(error) * normalQuantile(gammaSurvival(power, 1 / nu) / 2);
      return [{ z, density: height * Math.exp(-power) }];
    };
  },
};

export const evenPoints = (from, to, count) =>
  Float64Array.from({ length: count }, (_, i) => from + ((to - from) * (i + 0.5)) / count);

/** Returns the log-likelihood, and the mean of each period's filtered and smoothed volatility. `drift[t]` is added to the move from period t, `addedAtFirst` to the first state's variance, and `beside(t, h)` is the density of whatever else that period shows. */
export function denseFilter(
  returns,
  { errors = 'normal', mu, phi, sigma, nu, rho = 0 },
  points,
  { drift, addedAtFirst = 0, beside = () => 1 } = {},
) {
  const size = points.length;
  const step = points[1] - points[0];
  const law = LAWS[errors](nu);
  const moves = (mean, sd) => points.map((h) => step * normal(h - mean, sd));
  const blind = Array.from(points, (h) => moves(mu + phi * (h - mu), sigma));

  /** The density of the return at point j, and where the state goes from there. */
  function branch(t, j) {
    const value = returns[t];
    const centre = mu + phi * (points[j] - mu) + (drift?.[t] ?? 0);
    const unlevered = () => (drift ? moves(centre, sigma) : blind[j]);
    if (Number.isNaN(value)) return { density: 1, next: unlevered() };
    const volatility = Math.exp(points[j] / 2);
    const parts = law(value / volatility).filter(({ density }) => density > 0);
    const total = parts.reduce((sum, { density }) => sum + density, 0);
    if (rho === 0) return { density: total / volatility, next: unlevered() };
    const next = new Float64Array(size);
    const sd = sigma * Math.sqrt(1 - rho * rho);
    for (const { z, density } of parts) {
      const mean = centre + sigma * rho * z;
      for (let i = 0; i < size; i++) next[i] += (density / total) * step * normal(points[i] - mean, sd);
    }
    return { density: total / volatility, next };
  }

  const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
  const volatilities = points.map((h) => Math.exp(h / 2));
  const laws = [];
  let predicted = moves(mu, Math.sqrt(sigma ** 2 / (1 - phi * phi) + addedAtFirst));
  let logLikelihood = 0;
  for (let t = 0; t < returns.length; t++) {
    const filtered = new Float64Array(size);
    const ahead = new Float64Array(size);
    let evidence = 0;
    for (let j = 0; j < size; j++) {
      const { density, next } = branch(t, j);
      evidence += filtered[j] = predicted[j] * density * beside(t, points[j]);
      for (let i = 0; i < size; i++) ahead[i] += filtered[j] * next[i];
    }
    logLikelihood += Math.log(evidence);
    predicted = ahead.map((weight) => weight / evidence);
    laws.push({ filtered: filtered.map((weight) => weight / evidence), predicted });
  }

  function smoothed() {
    const means = new Float64Array(returns.length);
    let later = laws.at(-1).predicted;
    for (let t = returns.length - 1; t >= 0; t--) {
      const ratios = later.map((weight, i) => (weight > 0 ? weight / laws[t].predicted[i] : 0));
      later = laws[t].filtered.map((weight, j) => weight * dot(branch(t, j).next, ratios));
      means[t] = dot(later, volatilities);
    }
    return means;
  }
  return { logLikelihood, filtered: laws.map(({ filtered }) => dot(filtered, volatilities)), smoothed };
}
