// A state-space model as one joint normal law of all states and observations, conditioned by dense algebra.
import { CholeskyDecomposition, Matrix, solve } from 'ml-matrix';

function block(values, rows, columns, t) {
  if (!values) return Matrix.zeros(rows, columns);
  const at = values.length > rows * columns ? t * rows * columns : 0;
  return Matrix.from1DArray(rows, columns, [...values.subarray(at, at + rows * columns)]);
}

/** Everything is an offset plus a map of the sources: the first state's error, then each period's noise and shock. */
function jointLaw(model) {
  const { states: m, series: p } = model;
  const periods = model.observations.length / p;
  const count = m + periods * (p + m);
  const sources = Matrix.zeros(count, count).setSubMatrix(block(model.initialCovariance, m, m, 0), 0, 0);
  const pick = (rows, from) => Matrix.zeros(rows, count).setSubMatrix(Matrix.eye(rows), 0, from);
  const map = Matrix.zeros(periods * (m + p), count);
  const mean = Matrix.zeros(periods * (m + p), 1);
  let [stateMap, stateMean] = [pick(m, 0), block(model.initialMean, m, 1, 0)];
  for (let t = 0; t < periods; t++) {
    const [noise, shock] = [m + t * (p + m), m + t * (p + m) + p];
    const cross = block(model.crossCovariance, m, p, t);
    const noiseCovariance = model.noiseCovariance
      ? block(model.noiseCovariance, p, p, t)
      : Matrix.diag(block(model.noiseVariances, p, 1, t).to1DArray());
    sources
      .setSubMatrix(noiseCovariance, noise, noise)
      .setSubMatrix(block(model.shockCovariance, m, m, t), shock, shock);
    sources.setSubMatrix(cross, shock, noise).setSubMatrix(cross.transpose(), noise, shock);
    const [loadings, transition] = [block(model.loadings, p, m, t), block(model.transition, m, m, t)];
    map
      .setSubMatrix(stateMap, t * m, 0)
      .setSubMatrix(loadings.mmul(stateMap).add(pick(p, noise)), periods * m + t * p, 0);
    mean.setSubMatrix(stateMean, t * m, 0);
    mean.setSubMatrix(loadings.mmul(stateMean).add(block(model.intercept, p, 1, t)), periods * m + t * p, 0);
    stateMap = transition.mmul(stateMap).add(pick(m, shock));
    stateMean = transition.mmul(stateMean).add(block(model.drift, m, 1, t));
  }
  const covariance = map.mmul(sources).mmul(map.transpose());
  return { mean, covariance: Matrix.add(covariance, covariance.transpose()).div(2), pathLength: periods * m };
}

/** The mean and covariance of the whole path given the first `known` periods, and the log density of those. */
export function densePosterior(model, known = Infinity) {
  const { mean, covariance, pathLength } = jointLaw(model);
  const path = Array.from({ length: pathLength }, (_, i) => i);
  const seen = [...model.observations.keys()].filter(
    (i) => i < known * model.series && !Number.isNaN(model.observations[i]),
  );
  const prior = { mean: mean.selection(path, [0]), covariance: covariance.selection(path, path) };
  if (seen.length === 0)
    return { mean: prior.mean.to1DArray(), covariance: prior.covariance, logLikelihood: 0 };
  const rows = seen.map((i) => pathLength + i);
  const errors = Matrix.columnVector(seen.map((i) => model.observations[i])).sub(mean.selection(rows, [0]));
  const [own, cross] = [covariance.selection(rows, rows), covariance.selection(path, rows)];
  const weighted = solve(own, errors);
  const roots = new CholeskyDecomposition(own).lowerTriangularMatrix.diag();
  return {
    mean: prior.mean.add(cross.mmul(weighted)).to1DArray(),
    covariance: prior.covariance.sub(cross.mmul(solve(own, cross.transpose()))),
    logLikelihood:
      -0.5 * errors.dot(weighted) -
      roots.reduce((sum, root) => sum + Math.log(root * Math.sqrt(2 * Math.PI)), 0),
  };
}
