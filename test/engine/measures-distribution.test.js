import { afterEach, describe, expect, test, vi } from 'vitest';
import * as layout from '../../src/engine/kernels/assembly/lib/joint-layout.ts';
import { skewedStudentLaw } from '../../src/engine/laws/skew-t/law.ts';
import { normalScore } from '../../src/engine/laws/tails.ts';
import { AdaptiveProposal } from '../../src/engine/mcmc/adaptive-proposal.ts';
import { ExtendedPath } from '../../src/engine/models/sv/covariates/path.ts';
import { ExtendedSampler } from '../../src/engine/models/sv/covariates/sampler.ts';
import { TabulatedErrors } from '../../src/engine/models/sv/covariates/tabulated-errors.ts';
import { initialTuning } from '../../src/engine/models/shared/joint-sampler/path-tuning.ts';
import { sv } from '../../src/engine/models/sv/model.ts';
import { GEWEKE_LIMIT, jointDistributionTest } from '../support/geweke.js';

const PERIODS = 9;
const MISSING_RETURN = 5;
const MISSING_RANGE = 3;
/** For each measure. */
const MISSING_MEASURE = [2, 5];
/** Logarithms about their mean. */
const REGRESSORS = [
  [1, -1.5, 0.5, 2, -1, 0, -2, 1.5, -0.5],
  [0.5, 1, 1, -1, -2, 1.5, 0, -0.5, -0.5],
];

const beta = (random, a, b) => 1 / (1 + random.gamma(b) / random.gamma(a));
const normal = (mean, sd) => [
  { law: 'normal', arguments: [mean, sd] },
  (random) => mean + sd * random.normal(),
];
const stretched = (a, b) => [{ law: 'beta', arguments: [a, b] }, (random) => 2 * beta(random, a, b) - 1];
const gamma = (shape, rate, from = 0) => [
  { law: 'gamma', arguments: [shape, rate] },
  (random) => from + random.gamma(shape) / rate,
];
/** Each kind's prior, a draw from it, and the centre and deviation of a deliberately poor proposal. */
const KINDS = {
  mu: [...normal(0.3, 0.6), 0, 1],
  phi: [...stretched(8, 4), 0.5, 0.4],
  sigma: [...gamma(4, 7), 0.7, 0.15],
  nu: [...gamma(3, 0.6, 2), 1.3, 0.5],
  rho: [...stretched(3, 8), -1, 0.6],
  skew: [...stretched(4, 9), -0.8, 0.6],
  mean: [...normal(0.5, 0.4), 0.4, 0.3],
  ar1: [...stretched(10, 6), 0.4, 0.4],
  exog: [...normal(0.3, 0.25), 0.2, 0.2],
  intercept: [...normal(-0.5, 0.3), -0.5, 0.3],
  slope: [...normal(0.9, 0.3), 2.9, 0.35],
  noise: [...gamma(5, 6), 0.9, 0.15],
  own: [...normal(0.7, 0.2), 0.6, 0.2],
};
const kindOf = (name) => KINDS[name.replace(/\[.*/, '')];

/** By Newton's method within a bracket, with no table. */
function errorOfScore(law, z) {
  let [below, error, above] = [-1e3, z, 1e3];
  for (let step = 0; step < 60; step++) {
    const score = normalScore(law, error);
    const next =
      error + (z - score) / (Math.exp(law.logDensity(error) + score ** 2 / 2) * Math.sqrt(2 * Math.PI));
    if (Math.abs(z - score) < 1e-3) return next;
    if (score < z) below = error;
    else above = error;
    error = next > below && next < above ? next : (below + above) / 2;
  }
  return error;
}

/** The model written out again, sharing nothing with the sampler. */
function modelOf({ exog = [], measures = [], range }) {
  const drift = (p, t) => exog.reduce((sum, name, k) => sum + p[`exog[${name}]`] * REGRESSORS[k][t], 0);
  const expected = (p, h, t) => p.mu + p.phi * (h[t] - p.mu) + drift(p, t);
  function firstSd(p) {
    const d = REGRESSORS[0].reduce((sum, _, t) => sum + drift(p, t) ** 2, 0) / PERIODS;
    return Math.sqrt(p.sigma ** 2 / (1 - p.phi ** 2) + (4 * d) / ((1 - p.phi) ** 2 + d));
  }
  const shock = (p, h, t) => (h[t + 1] - expected(p, h, t)) / p.sigma;
  const level = ({ mean = 0, ar1 = 0 }, previous) => mean + ar1 * (previous - mean || 0);
  const measured = (p, name, h) => p[`intercept[${name}]`] + p[`slope[${name}]`] * h;
  const ranged = (p, h, error) => p['intercept[range]'] + h + p['own[range]'] * Math.log(0.5 + error ** 2);

  function drawData(p, h, random) {
    const { rho, skew } = p;
    const skewed = skew !== undefined && skewedStudentLaw(p.nu, skew);
    const nu = skewed ? Infinity : p.nu;
    const mixing = new Float64Array(PERIODS);
    const periods = [];
    for (let t = 0; t < PERIODS; t++) {
      const z =
        t === PERIODS - 1
          ? random.normal()
          : rho * shock(p, h, t) + Math.sqrt(1 - rho * rho) * random.normal();
      const tau = nu === Infinity ? 1 : (nu - 2) / random.chiSquare(nu);
      const error = skewed ? errorOfScore(skewed, z) : z * Math.sqrt(tau);
      const previous = periods.at(-1)?.value ?? NaN;
      periods.push({
        value: t === MISSING_RETURN ? NaN : level(p, previous) + Math.exp(h[t] / 2) * error,
        previous,
        regressors: exog.map((_, k) => REGRESSORS[k][t]),
        measures: measures.map((name, k) =>
          t === MISSING_MEASURE[k] ? NaN : measured(p, name, h[t]) + p[`noise[${name}]`] * random.normal(),
        ),
        range:
          range && t !== MISSING_RANGE
            ? ranged(p, h[t], error) +
              p['noise[range]'] * random.normal() * Math.sqrt(9 / random.chiSquare(11))
            : NaN,
      });
      if (nu === Infinity) continue;
      const chiSquare = t === MISSING_RETURN ? random.chiSquare(nu + 1) : (nu - 2) / tau + z * z;
      const d = (nu + 1) / 2 - 1 / 3;
      mixing[t] = (Math.cbrt(chiSquare / (2 * d)) - 1) * Math.sqrt(9 * d);
    }
    return { periods, mixing };
  }

  function statistics({ parameters: p, logVariance: h, periods, mixing }) {
    const sums = {};
    const add = (name, value) => (sums[name] = (sums[name] ?? 0) + (value || 0));
    for (const name in p) {
      add(name, Math.atan(p[name]));
      add(`square of ${name}`, Math.atan(p[name] ** 2));
    }
    add('square of the first state', ((h[0] - p.mu) / firstSd(p)) ** 2);
    const totals = new Float64Array(18);
    periods.forEach(({ value, previous, regressors, measures: logs, range: logRange }, t) => {
      const standardised = (value - level(p, previous)) * Math.exp(-h[t] / 2);
      const error = Math.tanh(standardised) || 0;
      const miss = Math.tanh((logRange - ranged(p, h[t], standardised)) / p['noise[range]']) || 0;
      const eta = shock(p, h, t) || 0;
      const [x = 0, w = 0] = regressors;
      const [u = 0, v = 0] = measures.map(
        (name, k) => (logs[k] - measured(p, name, h[t])) / p[`noise[${name}]`] || 0,
      );
      const lag = Math.tanh(previous) || 0;
      const heavy = p.rho === 0 ? 0 : mixing[t];
      const terms = [
        eta,
        eta * eta,
        error,
        error * error,
        error * lag,
        eta * error,
        eta * x,
        eta * w,
        u,
        u * u,
        v * v,
        u * Math.tanh(h[t]),
        heavy * eta * error,
        heavy * x * error,
        miss,
        miss * miss,
        miss * error * error,
        (p.skew ?? 0) * eta * error * error,
      ];
      for (let i = 0; i < terms.length; i++) totals[i] += terms[i];
    });
    totals.forEach((total, i) => (sums[`term ${i}`] = total));
    return sums;
  }
  return { expected, firstSd, drawData, statistics };
}

/** Each trial of a tabulated law builds a table, so those tests make fewer sweeps. */
function worstStatistic(options, chains = 150, sweeps = options.errors === 'skew-t' ? 20 : 120) {
  const names = sv.parameters(options, {}).map(({ name }) => name);
  const priors = Object.fromEntries(names.map((name) => [name, kindOf(name)[0]]));
  const { expected, firstSd, drawData, statistics } = modelOf(options);
  const columns = [...(options.exog ?? []), ...(options.measures ?? []), ...(options.range ? ['range'] : [])];
  const ones = new Float64Array(PERIODS).fill(1);
  const sample = {
    names: ['y'],
    values: [ones],
    covariates: { names: columns, values: columns.map(() => ones) },
  };

  function draw(random) {
    const p = {
      nu: Infinity,
      rho: 0,
      ...Object.fromEntries(names.map((name) => [name, kindOf(name)[1](random)])),
    };
    const h = new Float64Array(PERIODS);
    h[0] = p.mu + firstSd(p) * random.normal();
    for (let t = 1; t < PERIODS; t++) h[t] = expected(p, h, t - 1) + p.sigma * random.normal();
    return { parameters: p, logVariance: h, ...drawData(p, h, random) };
  }

  function chain({ periods, ...start }, random) {
    const tuning = { ...initialTuning(new Float64Array(PERIODS).fill(0.6)), blockLength: 4 };
    const proposal = {
      ...AdaptiveProposal.initialState(names.map((name) => kindOf(name)[3])),
      independentShare: 0.5,
      logStep: -0.5,
    };
    proposal.center.set(names.map((name) => kindOf(name)[2]));
    // The last coordinate leans on sigma's, so that the move along a noise has something to shear.
    proposal.factor[(names.length - 1) * names.length + 2] = -0.08;
    const sampler = new ExtendedSampler({ sample, options, priors, fixed: {} }, random, {
      ...start,
      tuning,
      proposal,
    });
    let data = { periods, mixing: start.mixing };
    return () => {
      const { path } = sampler;
      path.setPeriods(data.periods);
      path.mixing.set(data.mixing);
      sampler.joint.factoring = undefined;
      sampler.step(0, 0);
      const state = {
        parameters: sampler.joint.current,
        logVariance: path.logVariance,
        mixing: path.mixing,
        periods: data.periods,
      };
      data = drawData(state.parameters, state.logVariance, random);
      return state;
    };
  }

  return jointDistributionTest({
    name: JSON.stringify(options),
    draw,
    chain,
    statistics,
    chains,
    sweeps,
    directDraws: (sweeps / 2) * chains,
  });
}

const HEAVY_LEVERAGE = { errors: 't', leverage: true, mean: 'zero' };
const MODEL_1 = { ...HEAVY_LEVERAGE, exog: ['x', 'w'] };
const MODEL_2 = { mean: 'zero', measures: ['rv'] };
const AR1 = { leverage: true, mean: 'ar1' };
const SKEW_LEVERAGE = { errors: 'skew-t', leverage: true, mean: 'zero' };
const RANGE = { mean: 'zero', range: true };

test.each([
  MODEL_1,
  MODEL_2,
  AR1,
  { errors: 't', mean: 'constant', exog: ['x'] },
  { ...HEAVY_LEVERAGE, mean: 'ar1', exog: ['x'], measures: ['rv', 'iv'] },
  SKEW_LEVERAGE,
  { ...HEAVY_LEVERAGE, ...RANGE },
  { ...SKEW_LEVERAGE, mean: 'constant', exog: ['x'], measures: ['rv'], range: true },
])('with %j the joint sampler leaves the joint distribution unchanged', (options) => {
  const worst = worstStatistic(options);
  expect(worst.z, worst.statistic).toBeLessThan(GEWEKE_LIMIT);
});

describe('the test finds a planted error', () => {
  afterEach(() => vi.restoreAllMocks());

  const plant = (owner, method, faulty) => () => {
    const original = owner.prototype[method];
    vi.spyOn(owner.prototype, method).mockImplementation(function (...values) {
      return faulty.call(this, original.bind(this), ...values);
    });
  };

  test.each([
    [
      'regressors that act a period early',
      MODEL_1,
      plant(ExtendedPath, 'writeDrift', function (real, extensions) {
        real(extensions);
        this.arrays.covariates[0].copyWithin(0, 1);
      }),
    ],
    [
      'a first state that ignores the regressors',
      { mean: 'zero', exog: ['x'] },
      plant(ExtendedPath, 'firstWidening', () => 1),
    ],
    [
      'blocks drawn with too little noise',
      MODEL_2,
      plant(ExtendedPath, 'writeMeasures', (real, { measures }) =>
        real({ measures: measures.map((one) => ({ ...one, noise: 0.9 * one.noise })) }),
      ),
    ],
    [
      'residuals without the lagged return',
      AR1,
      plant(ExtendedPath, 'writeResiduals', (real, extensions) => real({ ...extensions, ar1: 0 })),
    ],
    [
      'normal scores that are too small',
      SKEW_LEVERAGE,
      plant(TabulatedErrors, 'write', function (real, path) {
        real(path);
        const scores = path.arrays[layout.EXCESS];
        scores.set(scores.map((score) => 0.7 * score));
      }),
    ],
    [
      'a range that leans too little on the error',
      RANGE,
      plant(ExtendedPath, 'useRange', (real, range) => real({ ...range, own: 0.8 * range.own })),
    ],
  ])('%s', (_name, options, plantError) => {
    plantError();
    const worst = worstStatistic(options);
    expect(worst.z).toBeGreaterThan(GEWEKE_LIMIT);
  });
});
