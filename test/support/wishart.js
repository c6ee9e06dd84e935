import { pairsOf } from '../../src/engine/models/shared/returns/pairs.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { simulateModel } from '../../src/engine/models/simulate.ts';
import { arProcess } from '../../src/engine/models/wishart/autoregressive/model.ts';
import { HmcSampler } from '../../src/engine/models/wishart/hmc/sampler.ts';
import { pgProcess } from '../../src/engine/models/wishart/power-transition/model.ts';
import { longRunFrom } from '../../src/engine/models/wishart/long-run.ts';
import { inverse } from '../../src/engine/kernels/simd-matrices.ts';
import { cholesky, inverseOf, multiplyLower } from '../../src/engine/numerics/cholesky.ts';
import { unconstrain } from '../../src/engine/numerics/interval.ts';
import { square } from '../../src/engine/numerics/matrices.ts';
import { jointDistributionTest } from './geweke.js';
import { sampleOf } from './samples.js';

export const PROCESSES = { 'wishart-pg': pgProcess, 'wishart-ar': arProcess };

/** Long-run parameters for the series y1, y2, ... */
export const longRun = (size, correlation = 0.5) =>
  Object.fromEntries([
    ...Array.from({ length: size }, (_, i) => [`scale[y${i + 1}]`, 1 + i / 2]),
    ...pairsOf(size).map(([i, j]) => [`corr[y${i + 1}][y${j + 1}]`, correlation]),
  ]);

export const starts = (size) =>
  Object.fromEntries(Array.from({ length: size }, (_, i) => [`start[y${i + 1}]`, 1 + i / 2]));

export function simulatedPanel(request, length) {
  const columns = simulateModel(request, length).map(({ values }) => values);
  return {
    sample: sampleOf(...columns.slice(0, columns.length / 2)),
    volatilities: columns.slice(columns.length / 2),
  };
}

export function drawShocks(covariance, random) {
  const shocks = Float64Array.from({ length: Math.sqrt(covariance.length) }, () => random.normal());
  multiplyLower(cholesky(covariance, shocks.length), shocks);
  return shocks;
}

/** From the model's own transitions, which share no code with a chain's path. */
export function drawCovariances(dynamics, length, random) {
  let precision = dynamics.law.drawPrecision(dynamics.first, random);
  return Array.from({ length }, (_, t) =>
    inverse(t === 0 ? precision : (precision = dynamics.draw(precision, random))),
  );
}

/** Of the first two series, in the first and last periods. */
export function pathStatistics(covariances, periods) {
  const size = periods[0].length;
  const logVariance = (t) => Math.log(covariances[t][0]);
  const last = periods.length - 1;
  const statistics = { change: Math.abs(logVariance(last) - logVariance(last - 1)) };
  for (const t of [0, last]) {
    const [covariance, [x, y]] = [covariances[t], periods[t]];
    const correlation = covariance[1] / Math.sqrt(covariance[0] * covariance[size + 1]);
    Object.assign(statistics, {
      [`log variance ${t}`]: logVariance(t),
      [`its square ${t}`]: logVariance(t) ** 2,
      [`last log variance ${t}`]: Math.log(covariance.at(-1)),
      [`correlation ${t}`]: correlation,
      [`its agreement ${t}`]: correlation * Math.sign(x * y),
      [`score ${t}`]: (x * x) / covariance[0],
    });
  }
  return statistics;
}

const PERIODS = 4;

/** Geweke's test of the chain's step, with one return missing. `plant` may break a new sampler. */
export function hmcJointTest({ model, options = {}, size, chains, sweeps, plant = () => {} }) {
  const process = PROCESSES[model];
  const isPg = model === 'wishart-pg';
  const uniform = (lower, upper) => ({
    text: `uniform(${lower},${upper})`,
    draw: (random) => lower + (upper - lower) * random.uniform(),
  });
  const logNormal = (origin, mean, sd) => ({
    text: `log-normal(${mean},${sd})`,
    draw: (random) => origin + Math.exp(mean + sd * random.normal()),
  });
  const laws = {
    ...(isPg ? { nu: logNormal(size + 1, 1.5, 0.6), d: uniform(0.2, 0.8) } : { phi: uniform(0.2, 0.95) }),
    ...Object.fromEntries(
      Object.keys(longRun(size)).map((name) => [
        name,
        name.startsWith('scale') ? logNormal(0, 0, 0.4) : uniform(-0.3, 0.8),
      ]),
    ),
  };
  const fixed = isPg ? {} : { nu: size + 4 };
  const priors = Object.fromEntries(Object.entries(laws).map(([name, { text }]) => [name, text]));
  const series = Array.from({ length: size }, () => Array.from({ length: 30 }, (_, t) => t));
  const built = buildProblem(
    { model, method: 'hmc', options: { ...options, mean: 'zero' }, priors, fixed },
    sampleOf(...series),
  );
  const problem = { ...built, sample: sampleOf(...series.map((values) => values.slice(0, PERIODS))) };

  function draw(random) {
    const parameters = Object.values(laws).map((law) => law.draw(random));
    const covariance = longRunFrom(parameters.slice(isPg ? 2 : 1), size);
    if (!covariance) return draw(random);
    const values = {
      ...fixed,
      ...Object.fromEntries(Object.keys(laws).map((name, i) => [name, parameters[i]])),
    };
    const covariances = drawCovariances(
      process.dynamics(problem.options, values, covariance),
      PERIODS,
      random,
    );
    return { parameters, covariances, periods: covariances.map((each) => drawShocks(each, random)) };
  }

  function drawInnovations(nu, random) {
    if (!isPg) return Array.from({ length: fixed.nu * size }, () => random.normal());
    return Array.from({ length: size }, (_, i) => {
      const shape = (nu - i) / 2 - 1 / 3;
      const diagonal = (Math.cbrt(random.chiSquare(nu - i) / (2 * shape)) - 1) * Math.sqrt(9 * shape);
      return [diagonal, ...Array.from({ length: size - i - 1 }, () => random.normal())];
    }).flat();
  }

  function chain({ parameters }, random) {
    const count = parameters.length;
    const spread = square(count, (i, j) => (i === j ? 0.4 : j === 0 ? 0.1 : 0));
    const sampler = new HmcSampler(process, problem, random, {
      point: new Float64Array(count),
      massRoot: cholesky(inverseOf(spread, count), count),
      innovations: Array.from({ length: PERIODS }, () => drawInnovations(parameters[0], random)).flat(),
      logStepSize: Math.log(0.45),
      moves: { accepted: 0, proposed: 0 },
    });
    const { posterior, state } = sampler;
    state.point.set(posterior.coordinates.map(({ support }, k) => unconstrain(support, parameters[k])));
    posterior.evaluate(state.point, state.point.slice());
    plant(sampler);
    const covariancesNow = () => posterior.path.periods.map((_, t) => posterior.path.covariance(t));
    return () => {
      const periods = covariancesNow().map((covariance) => drawShocks(covariance, random));
      periods.forEach((shocks, t) => posterior.path.periods[t].set(t === 1 ? shocks.with(0, NaN) : shocks));
      sampler.step(0, 0);
      return { parameters: sampler.parameters(), covariances: covariancesNow(), periods };
    };
  }

  const statistics = ({ parameters, covariances, periods }) => ({
    ...Object.fromEntries(
      Object.keys(laws).flatMap((name, i) => {
        const value = /^(nu|scale)/.test(name) ? Math.log(parameters[i]) : parameters[i];
        return [
          [name, value],
          [`${name} squared`, value ** 2],
        ];
      }),
    ),
    ...pathStatistics(covariances, periods),
  });
  const name = JSON.stringify([model, options, size]);
  return jointDistributionTest({
    name,
    draw,
    chain,
    statistics,
    chains,
    sweeps,
    directDraws: 2 * chains * sweeps,
  });
}

const replace = (owner, method, change) => {
  const original = owner[method].bind(owner);
  owner[method] = (...given) => change(original(...given), ...given);
};

export const PLANTED_ERRORS = {
  'a prior without its Jacobian': ({ posterior }) =>
    posterior.coordinates
      .filter(({ name }) => name.startsWith('scale'))
      .forEach((coordinate) => replace(coordinate, 'logPrior', (density, free) => density - free)),
  'a determinant counted once too often': ({ posterior }) =>
    replace(posterior.path, 'evaluate', (density) => density - Math.log(posterior.path.covariance(0)[0])),
  'innovations that do not rotate evenly': ({ posterior: { path } }) =>
    replace(path.algebra, 'rotate', (_, innovations) => path.algebra.combine(innovations, 0.95, innovations)),
};
