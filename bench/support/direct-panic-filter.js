// Brown's Algorithm 1 for one factor, as it is written: a Cholesky factor for each particle and regime, the full
// transition matrix and multinomial resampling. Its loops allocate nothing, so that the comparison is fair.

/** The normal log density, less its constant. It overwrites the covariance with its factor. */
function logDensity(covariance, residuals, whitened) {
  const size = residuals.length;
  let squares = 0;
  let root = 1;
  for (let i = 0; i < size; i++) {
    let left = residuals[i];
    for (let j = 0; j <= i; j++) {
      let value = covariance[i * size + j];
      for (let k = 0; k < j; k++) value -= covariance[i * size + k] * covariance[j * size + k];
      covariance[i * size + j] = j < i ? value / covariance[j * size + j] : Math.sqrt(value);
      if (j < i) left -= covariance[i * size + j] * whitened[j];
    }
    whitened[i] = left / covariance[i * size + i];
    squares += whitened[i] * whitened[i];
    root *= covariance[i * size + i];
  }
  return -0.5 * squares - Math.log(root);
}

export function directLogLikelihood(parameters, regimes, values, count, random) {
  const { loadings, noise, mu, phi, sigma, premium, stay } = parameters;
  const [size, states] = [noise.length, regimes.length];
  const selected = regimes.map((members) =>
    loadings.map((loading, i) => (members.includes(i) ? loading : 0)),
  );
  const transition = new Float64Array(states * states).map((_, cell) =>
    cell % (states + 1) === 0 ? stay[0] : (1 - stay[0]) / (states - 1),
  );
  const [covariance, whitened, cumulative] = [size * size, size, count].map(
    (length) => new Float64Array(length),
  );
  // A particle is a row: its regime probabilities, then its two log-variances.
  const width = states + 2;
  const before = new Float64Array(count * width).map((_, cell) => {
    const k = (cell % width) - states;
    return k < 0 ? 1 / states : mu[k] + (sigma[k] / Math.sqrt(1 - phi[k] ** 2)) * random.normal();
  });
  const after = before.slice();

  let logLikelihood = 0;
  for (let t = 0; t < values[0].length; t++) {
    const residuals = loadings.map((loading, i) => values[i][t] - loading * premium[0]);
    let total = 0;
    for (let particle = 0, row = 0; particle < count; particle++, row += width) {
      for (let k = 0; k < 2; k++) {
        after[row + states + k] =
          mu[k] + phi[k] * (before[row + states + k] - mu[k]) + sigma[k] * random.normal();
      }
      const market = Math.exp(after[row + states]);
      const panic = Math.exp(after[row + states + 1]);
      let weight = 0;
      for (let s = 0; s < states; s++) {
        const own = selected[s];
        for (let i = 0; i < size; i++) {
          for (let j = 0; j <= i; j++)
            covariance[i * size + j] = market * loadings[i] * loadings[j] + panic * own[i] * own[j];
          covariance[i * size + i] += noise[i] * noise[i];
        }
        let predicted = 0;
        for (let from = 0; from < states; from++)
          predicted += before[row + from] * transition[s * states + from];
        weight += after[row + s] = predicted * Math.exp(logDensity(covariance, residuals, whitened));
      }
      for (let s = 0; s < states; s++) after[row + s] /= weight;
      cumulative[particle] = total += weight;
    }
    logLikelihood += Math.log(total / count) - 0.5 * size * Math.log(2 * Math.PI);
    for (let particle = 0; particle < count; particle++) {
      const point = total * random.uniform();
      let parent = 0;
      while (cumulative[parent] < point) parent++;
      for (let cell = 0; cell < width; cell++) before[particle * width + cell] = after[parent * width + cell];
    }
  }
  return logLikelihood;
}
