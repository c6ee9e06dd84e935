// The panic model as its paper states it, with dense matrices. It shares no formula with the product.
import { cholesky, solveLower } from '../../src/engine/numerics/cholesky.ts';

/** Every subset of at most `most` series, by size and then in order. */
export function subsets(series, most) {
  const all = Array.from({ length: 2 ** series }, (_, bits) =>
    [...Array(series).keys()].filter((i) => (bits >> i) & 1),
  );
  return all
    .filter((set) => set.length <= most)
    .sort((a, b) => a.length - b.length || (a.join() < b.join() ? -1 : 1));
}

/** B H1 B' + D B H2 B' D + R. */
export function denseCovariance({ loadings, noise, premium }, panicking, variances) {
  const [size, factors] = [noise.length, premium.length];
  const covariance = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const both = panicking.includes(i) && panicking.includes(j);
      let sum = i === j ? noise[i] * noise[i] : 0;
      for (let k = 0; k < factors; k++) {
        sum +=
          loadings[i * factors + k] *
          loadings[j * factors + k] *
          (variances[k] + (both ? variances[factors + k] : 0));
      }
      covariance[i * size + j] = covariance[j * size + i] = sum;
    }
  }
  return covariance;
}

/** The returns less their means. */
export function residualsOf({ loadings, premium }, returns) {
  return Float64Array.from(returns, (value, i) =>
    premium.reduce((left, mean, k) => left - loadings[i * premium.length + k] * mean, value),
  );
}

/** Of the residuals that are not missing. */
export function denseLogDensity(covariance, residuals) {
  const size = residuals.length;
  if (residuals.includes(NaN)) {
    const seen = [...residuals.keys()].filter((i) => !Number.isNaN(residuals[i]));
    const block = Float64Array.from(seen.flatMap((i) => seen.map((j) => covariance[i * size + j])));
    return denseLogDensity(
      block,
      Float64Array.from(seen, (i) => residuals[i]),
    );
  }
  const factor = cholesky(covariance, size);
  const whitened = residuals.slice();
  solveLower(factor, whitened);
  let squares = size * Math.log(2 * Math.PI);
  let root = 1;
  for (let i = 0; i < size; i++) {
    squares += whitened[i] * whitened[i];
    root *= factor[i * size + i];
  }
  return -0.5 * squares - Math.log(root);
}

/** One step of the hidden Markov model at these log-variances, with the full transition matrix. */
export function plainRegimeStep(parameters, regimes, before, logVariances, residuals) {
  const count = regimes.length;
  const stay = parameters.stay[0];
  const move = (1 - stay) / (count - 1);
  const variances = logVariances.map(Math.exp);
  const logs = regimes.map((set) => denseLogDensity(denseCovariance(parameters, set, variances), residuals));
  const largest = Math.max(...logs);
  const after = new Float64Array(count);
  let total = 0;
  for (let to = 0; to < count; to++) {
    let predicted = 0;
    for (let from = 0; from < count; from++) predicted += before[from] * (from === to ? stay : move);
    total += after[to] = predicted * Math.exp(logs[to] - largest);
  }
  for (let to = 0; to < count; to++) after[to] /= total;
  return { after, logDensity: largest + Math.log(total) };
}

/** Algorithm 1 of Brown: blind proposals, a Cholesky factor for each regime, and multinomial resampling. */
export function plainLogLikelihood(parameters, most, values, count, random) {
  const { mu, phi, sigma } = parameters;
  const regimes = subsets(values.length, most);
  let particles = Array.from({ length: count }, () => ({
    after: new Float64Array(regimes.length).fill(1 / regimes.length),
    h: Array.from(mu, (mean, k) => mean + (sigma[k] / Math.sqrt(1 - phi[k] ** 2)) * random.normal()),
  }));
  let logLikelihood = 0;
  for (let t = 0; t < values[0].length; t++) {
    const residuals = residualsOf(
      parameters,
      values.map((series) => series[t]),
    );
    const moved = particles.map((particle) => {
      const h = particle.h.map((value, k) => mu[k] + phi[k] * (value - mu[k]) + sigma[k] * random.normal());
      return { h, ...plainRegimeStep(parameters, regimes, particle.after, h, residuals) };
    });
    const largest = Math.max(...moved.map(({ logDensity }) => logDensity));
    let total = 0;
    const cumulative = moved.map(({ logDensity }) => (total += Math.exp(logDensity - largest)));
    logLikelihood += largest + Math.log(total / count);
    particles = moved.map(() => {
      const point = total * random.uniform();
      return moved[cumulative.findIndex((sum) => sum >= point)];
    });
  }
  return logLikelihood;
}
