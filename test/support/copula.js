// The copula model written plainly, apart from the product's code: direct draws, and the joint-distribution test.
import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import { studentLaw } from '../../src/engine/laws/t/law.ts';
import {
  blankParameters,
  correlationDefinitions,
  shapeOf,
  slotsOf,
} from '../../src/engine/models/copula-sv/parameters.ts';
import { initialWalk } from '../../src/engine/filters/hessian/robust-walk.ts';
import { CopulaSampler } from '../../src/engine/models/copula-sv/sampler/sampler.ts';
import { initialGuide } from '../../src/engine/models/copula-sv/sampler/guide-tuning.ts';
import { NormalScores } from '../../src/engine/models/copula-sv/scores.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { solveLower } from '../../src/engine/numerics/cholesky.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { jointDistributionTest } from './geweke.js';
import { sampleOf } from './samples.js';

const range = (length, of) => Array.from({ length }, (_, i) => of(i));
const normals = (length, random) => range(length, () => random.normal());
const beta = (random, a, b) => 1 / (1 + random.gamma(b) / random.gamma(a));
const rootOf = (matrix) =>
  new CholeskyDecomposition(matrix.clone().add(matrix.transpose()).div(2)).lowerTriangularMatrix;
const applied = (matrix, vector) =>
  range(matrix.rows, (i) => vector.reduce((sum, value, j) => sum + matrix.get(i, j) * value, 0));
const withLength = (length, vector) => vector.map((value) => (length * value) / Math.hypot(...vector));

/** Every parameter's value: `families` gives each family's by row, and `correlation` each pair's. */
export function copulaValues(options, names, families, correlation) {
  const pairs = names.flatMap((_, i) => names.slice(i + 1).map((__, k) => correlation(i, i + k + 1)));
  return Object.fromEntries([
    ...slotsOf(options, { names }).map(({ name, family, index }) => [
      name,
      families[family][index % families[family].length],
    ]),
    ...correlationDefinitions(names).map(({ name }, pair) => [name, pairs[pair]]),
  ]);
}

/** Equation 2.2 of Miller Lira (2012), with its formula for the stationary covariance. */
export function denseDynamics({ assets, rows, isLinked }, { phi, total, sigma, common }) {
  const matrix = (entry) => new Matrix(range(rows, (i) => range(rows, (j) => entry(i, j))));
  const transition = matrix(
    (i, j) => (i === j) * phi[i] + (isLinked && i < assets && j < assets ? (total[i] - phi[i]) / assets : 0),
  );
  const covariance = matrix((i, j) => sigma[i] * sigma[j] * ((i === j) + common[i] * common[j]));
  const solver = inverse(Matrix.eye(rows * rows).sub(transition.kroneckerProduct(transition)));
  const stationary = Matrix.from1DArray(rows, rows, applied(solver, covariance.to1DArray()));
  return { transition, covariance, stationary };
}

/** Miller Lira's prior: vectors at angles pi Beta(4, 4) from a pole. Then turned, so that they are a Cholesky factor. */
function drawSphere(assets, random) {
  const vectors = new Matrix(
    range(assets, () => {
      const angle = Math.PI * beta(random, 4, 4);
      return [Math.cos(angle), ...withLength(Math.sin(angle), normals(assets + 1, random))];
    }),
  );
  const root = rootOf(vectors.mmul(vectors.transpose()));
  const inSpan = applied(inverse(root), vectors.getColumn(0));
  const rest = withLength(Math.sqrt(1 - Math.hypot(...inSpan) ** 2), normals(2, random));
  return { root: Float64Array.from(root.to1DArray()), pole: Float64Array.from([...inSpan, ...rest]) };
}

const LAWS = {
  mu: ['normal(0.3,0.6)', (random) => 0.3 + 0.6 * random.normal()],
  phi: ['uniform(0.4,0.9)', (random) => 0.4 + 0.5 * random.uniform()],
  total: ['uniform(0.5,0.95)', (random) => 0.5 + 0.45 * random.uniform()],
  sigma: ['log-normal(-1,0.4)', (random) => Math.exp(0.4 * random.normal() - 1)],
  common: ['normal(0.4,0.6)', (random) => 0.4 + 0.6 * random.normal()],
  nu: ['gamma(4,1)', (random) => 2 + random.gamma(4)],
  loading: ['normal(0.4,0.7)', (random) => 0.4 + 0.7 * random.normal()],
};

/** A small problem with missing returns, and direct draws of all its unknowns and data. */
export function copulaDesign({ options: given, assets = 3, periods = 5, fixed = {} }) {
  const noise = Random.from('copula design');
  const sample = sampleOf(...range(assets, () => normals(20, noise)));
  const { options } = buildProblem({ model: 'copula-sv', options: given }, sample);
  const slots = slotsOf(options, sample);
  const priors = Object.fromEntries(
    slots.filter(({ name }) => !(name in fixed)).map(({ name, family }) => [name, LAWS[family][0]]),
  );
  const problem = buildProblem({ model: 'copula-sv', options, priors, fixed }, sample);
  problem.sample.values = sample.values.map((values) => values.slice(0, periods));
  const shape = shapeOf(options, sample.names);
  const { factors, rows } = shape;
  const isMissing = (t, i) => (t === 1 && i === 0) || (t === 3 && i > 0);

  /** Writes new scores into the point, and returns the returns (Miller Lira 2012, Appendix 2.7.3). */
  function drawReturns({ parameters: { nu, loading, root }, logVariances, factors: values, scores }, random) {
    const returns = new Float64Array(periods * assets);
    const margins = range(assets, (i) => new NormalScores(nu[i]));
    for (let t = 0; t < periods; t++) {
      const z = normals(assets, random);
      for (let i = 0; i < assets; i++) {
        const score = (scores[t * assets + i] = z.reduce(
          (sum, value, j) => sum + root[i * assets + j] * value,
          0,
        ));
        let value = Math.exp(logVariances[t * rows + i] / 2) * margins[i].errorOf(score);
        for (let k = 0; k < factors; k++) value += loading[i * factors + k] * values[t * factors + k];
        returns[t * assets + i] = isMissing(t, i) ? NaN : value;
      }
    }
    return returns;
  }

  function draw(random) {
    const { root, pole } = drawSphere(assets, random);
    const parameters = { ...blankParameters(shape), root };
    for (const { name, family, index } of slots)
      parameters[family][index] = fixed[name] ?? LAWS[family][1](random);
    const { transition, covariance, stationary } = denseDynamics(shape, parameters);
    const shockRoot = rootOf(covariance);
    const gaps = [applied(rootOf(stationary), normals(rows, random))];
    while (gaps.length < periods) {
      const shocks = applied(shockRoot, normals(rows, random));
      gaps.push(applied(transition, gaps.at(-1)).map((value, i) => value + shocks[i]));
    }
    const paths = gaps.map((gap) => gap.map((value, i) => value + parameters.mu[i]));
    const values = paths.flatMap((h) =>
      range(factors, (k) => Math.exp(h[assets + k] / 2) * studentLaw(parameters.nu[assets + k]).draw(random)),
    );
    const point = {
      parameters,
      pole,
      logVariances: Float64Array.from(paths.flat()),
      factors: Float64Array.from(values),
      scores: new Float64Array(periods * assets),
    };
    return { point, returns: drawReturns(point, random) };
  }
  return { problem, shape, slots, periods, draw, drawReturns };
}

/** How large the scores are once the copula's tie is undone. */
function untiedSize({ parameters: { root }, scores }, assets) {
  const whitened = scores.slice();
  for (let at = 0; at < whitened.length; at += assets) solveLower(root, whitened.subarray(at, at + assets));
  return whitened.reduce((sum, value) => sum + Math.log1p(value * value), 0);
}

function statisticsOf({ shape: { assets, factors, rows }, slots, periods }) {
  return ({ point: { parameters, pole, logVariances: h, factors: values, scores }, loosening = 0 }) => {
    const { mu, phi, sigma, common, root } = parameters;
    const result = { loosening };
    const add = (name, value) => (result[name] = (result[name] ?? 0) + value);
    for (const { family, index, row } of slots) {
      const name = `${family}${row < assets ? '' : ' of factors'}`;
      add(name, parameters[family][index]);
      add(`${name} squared`, parameters[family][index] ** 2);
    }
    for (let i = 0; i < assets; i++) {
      const dotted = (other) => range(assets, (k) => root[i * assets + k] * other(k)).reduce((a, b) => a + b);
      add('cosine squared', dotted((k) => pole[k]) ** 2);
      for (let j = 0; j < i; j++) {
        const correlation = dotted((k) => root[j * assets + k]);
        add('correlation', correlation);
        add(`correlation ${j}, ${i} squared`, correlation ** 2);
        for (let t = 0; t < periods; t++)
          add('scores agree', correlation * scores[t * assets + i] * scores[t * assets + j]);
      }
    }
    for (let i = 0; i < rows; i++) {
      const kind = i < assets ? 'series' : 'factors';
      const shock = (t, row) =>
        (h[t * rows + row] - mu[row] - phi[row] * (h[(t - 1) * rows + row] - mu[row])) / sigma[row];
      add(`first of ${kind}`, (((h[i] - mu[i]) / sigma[i]) ** 2 * (1 - phi[i] ** 2)) / (1 + common[i] ** 2));
      for (let t = 0; t < periods; t++) {
        add(`level of ${kind}`, h[t * rows + i] - mu[i]);
        if (t > 0) add(`shock size of ${kind}`, shock(t, i) ** 2 / (1 + common[i] ** 2));
        if (t > 0 && i > 0) add('shocks agree', Math.tanh(common[i] * common[0] * shock(t, i) * shock(t, 0)));
        if (i < assets) add('score size', scores[t * assets + i] ** 2);
        else
          add('factor size', Math.log1p(values[t * factors + i - assets] ** 2 * Math.exp(-h[t * rows + i])));
      }
    }
    return result;
  };
}

/**
 * Geweke's "getting it right" test, with tuning that is deliberately rough. `move` makes one sweep, or a part of
 * one. Returns the worst statistic and its |z|.
 */
export function copulaDistributionTest({
  chains,
  sweeps,
  move = (sampler, sweep) => sampler.step(sweep, 0),
  ...given
}) {
  const design = copulaDesign(given);
  const { problem, shape, periods, draw, drawReturns } = design;
  const sampler = new CopulaSampler(problem, Random.from('copula sampler', JSON.stringify(given)));
  const { state, setting, target } = sampler;
  Object.assign(state.guide, initialGuide(new Float64Array(periods * shape.rows).fill(0.2), shape.rows));
  state.guide.firstScales.fill(0.6);
  state.guide.shocks.fill(0.1);
  state.logStepSize = Math.log(0.4);
  state.massRoot = initialWalk(range(target.parameterCount, () => 4)).factor;
  state.walks = range(shape.rows, (row) =>
    initialWalk(setting.unknowns.filter((unknown) => unknown.row === row).map(() => 0.3)),
  );
  function chain({ point }, random) {
    let sweep = random.integer(shape.rows);
    state.point = point;
    return () => {
      setting.returns.set(drawReturns(point, random));
      // Fresh returns would erase the fault of a move that is right for each series alone, so it is measured at once.
      const before = untiedSize(point, shape.assets);
      move(sampler, sweep++);
      return { point, loosening: untiedSize(point, shape.assets) - before };
    };
  }
  const name = JSON.stringify(['copula', given]);
  return jointDistributionTest({
    name,
    draw,
    chain,
    statistics: statisticsOf(design),
    chains,
    sweeps,
    directDraws: 4 * chains,
  });
}
