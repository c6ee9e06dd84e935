import { afterEach, describe, expect, test, vi } from 'vitest';
import { BulkRandom } from '../../src/engine/kernels/bulk-random.ts';
import { AdaptiveProposal } from '../../src/engine/mcmc/adaptive-proposal.ts';
import { Coordinates } from '../../src/engine/models/shared/joint-sampler/coordinates.ts';
import { LatentPath } from '../../src/engine/models/shared/joint-sampler/latent-path.ts';
import { initialTuning } from '../../src/engine/models/shared/joint-sampler/path-tuning.ts';
import { JointSampler } from '../../src/engine/models/shared/joint-sampler/sampler.ts';
import { svParameterDefinitions, svParameters } from '../../src/engine/models/shared/sv-parameters.ts';
import { GEWEKE_LIMIT, jointDistributionTest } from '../support/geweke.js';

const PERIODS = 11;
const MISSING = [0, 6];

const beta = (random, a, b) => 1 / (1 + random.gamma(b) / random.gamma(a));
const PRIORS = {
  mu: [{ law: 'normal', arguments: [0.3, 0.8] }, (random) => 0.3 + 0.8 * random.normal()],
  phi: [{ law: 'beta', arguments: [8, 3] }, (random) => 2 * beta(random, 8, 3) - 1],
  sigma: [{ law: 'half-normal', arguments: [0.7] }, (random) => 0.7 * Math.abs(random.normal())],
  nu: [{ law: 'gamma', arguments: [2, 0.5] }, (random) => 2 + random.gamma(2) / 0.5],
  rho: [{ law: 'beta', arguments: [2, 5] }, (random) => 2 * beta(random, 2, 5) - 1],
};

const innovation = ({ mu, phi, sigma }, h, t) => (h[t + 1] - mu - phi * (h[t] - mu)) / sigma;

/** Returns given the path, and the sampler's mixing variables given the tau behind those returns. */
function drawData(parameters, logVariance, random) {
  const { nu, rho } = parameters;
  const returns = new Float64Array(PERIODS);
  const mixing = new Float64Array(PERIODS);
  for (let t = 0; t < PERIODS; t++) {
    const z =
      t === PERIODS - 1
        ? random.normal()
        : rho * innovation(parameters, logVariance, t) + Math.sqrt(1 - rho * rho) * random.normal();
    const tau = nu === Infinity ? 1 : (nu - 2) / random.chiSquare(nu);
    const error = z * Math.sqrt(tau);
    returns[t] = MISSING.includes(t) ? NaN : Math.exp(logVariance[t] / 2) * error;
    if (nu === Infinity) continue;
    const chiSquare = MISSING.includes(t) ? random.chiSquare(nu + 1) : (nu - 2 + error ** 2) / tau;
    const d = (nu + 1) / 2 - 1 / 3;
    mixing[t] = (Math.cbrt(chiSquare / (2 * d)) - 1) * Math.sqrt(9 * d);
  }
  return { returns, mixing };
}

function statistics({ parameters, logVariance: h, returns, mixing }) {
  const { mu, phi, sigma, nu, rho } = parameters;
  const result = {
    mu,
    mu2: mu ** 2,
    phi,
    phi2: phi ** 2,
    sigma,
    logSigma: Math.log(sigma),
    rho,
    rho2: rho ** 2,
  };
  Object.assign(result, { tails: 1 / nu, phiSigma: phi * sigma, rhoSigma: rho * sigma });
  Object.assign(result, {
    first: (h[0] - mu) ** 2 * ((1 - phi ** 2) / sigma ** 2),
    last: Math.tanh(h.at(-1)),
  });
  Object.assign(result, {
    shocks: 0,
    shockSize: 0,
    errorSize: 0,
    leverage: 0,
    outlierLeverage: 0,
    feedback: 0,
  });
  Object.assign(result, { mixingLevel: 0, mixingLeverage: 0 });
  for (let t = 0; t < PERIODS - 1; t++) {
    const shock = innovation(parameters, h, t);
    result.shocks += shock;
    result.shockSize += shock ** 2;
    if (MISSING.includes(t)) continue;
    const error = returns[t] * Math.exp(-h[t] / 2);
    result.errorSize += Math.log1p(error ** 2);
    result.leverage += shock * Math.tanh(error);
    result.outlierLeverage += shock ** 2 * Math.log1p(error ** 2);
    result.feedback += Math.log1p(error ** 2) * Math.tanh(h[t] - mu);
    // Without leverage the sampler integrates the mixing variables out.
    if (rho === 0) continue;
    result.mixingLevel += mixing[t];
    result.mixingLeverage += mixing[t] * shock * Math.tanh(error);
  }
  return result;
}

function worstStatistic(options, { fixed = {}, chains = 400, laws = PRIORS, independentShare = 0.5 } = {}) {
  const definitions = svParameterDefinitions(options);
  const free = definitions.map(({ name }) => name).filter((name) => !(name in fixed));
  const priors = Object.fromEntries(free.map((name) => [name, laws[name][0]]));

  function draw(random) {
    const drawn = Object.fromEntries(free.map((name) => [name, laws[name][1](random)]));
    const parameters = svParameters({ ...drawn, ...fixed });
    const { mu, phi, sigma } = parameters;
    const logVariance = new Float64Array(PERIODS);
    logVariance[0] = mu + (sigma / Math.sqrt(1 - phi ** 2)) * random.normal();
    for (let t = 1; t < PERIODS; t++)
      logVariance[t] = mu + phi * (logVariance[t - 1] - mu) + sigma * random.normal();
    return { parameters, logVariance, ...drawData(parameters, logVariance, random) };
  }

  function chain(start, random) {
    // A deliberately poor approximation and proposal: exactness must not depend on them.
    const tuning = { ...initialTuning(new Float64Array(PERIODS).fill(0.8)), blockLength: 5 };
    tuning.spread.fill(0.4);
    const proposal = {
      ...AdaptiveProposal.initialState(free.map((name) => (name === 'sigma' ? 0.3 : 0.8))),
      independentShare,
    };
    proposal.center.set(free.map((name) => ({ phi: 1, sigma: 0.6, nu: 1, rho: -1 })[name] ?? 0));
    const sampler = new JointSampler({ returns: start.returns, definitions, priors, fixed }, random, {
      ...start,
      tuning,
      proposal,
    });
    let data = start;
    return () => {
      sampler.setReturns(data.returns);
      sampler.path.mixing.set(data.mixing);
      // Two sweeps, so that the second uses the first one's mixing variables.
      sampler.step(0, 0);
      sampler.step(1, 0);
      const state = {
        parameters: sampler.current,
        logVariance: sampler.path.logVariance,
        mixing: sampler.path.mixing,
        returns: data.returns,
      };
      data = drawData(state.parameters, state.logVariance, random);
      return state;
    };
  }

  const name = JSON.stringify([options, fixed]);
  return jointDistributionTest({
    name,
    draw,
    chain,
    statistics,
    chains,
    sweeps: 250,
    directDraws: 100 * chains,
  });
}

const HEAVY_LEVERAGE = { errors: 't', leverage: true };

describe('the joint sampler leaves the joint distribution unchanged', () => {
  test.each([
    [{ errors: 'normal' }, {}],
    [{ errors: 't' }, {}],
    [{ errors: 'normal', leverage: true }, {}],
    [HEAVY_LEVERAGE, {}],
    [HEAVY_LEVERAGE, { mu: -0.2, nu: 3, rho: -0.9 }],
  ])('with options %j and fixed values %j', (options, fixed) => {
    const worst = worstStatistic(options, { fixed });
    expect(worst.z, worst.statistic).toBeLessThan(GEWEKE_LIMIT);
  });
});

test('so it does before a proposal is fitted, when each sweep takes several steps', () => {
  const worst = worstStatistic({ errors: 't' }, { independentShare: 0, chains: 200 });
  expect(worst.z, worst.statistic).toBeLessThan(GEWEKE_LIMIT);
});

test('so it does with uniform priors, whose bounds cut the approximation', () => {
  const uniform = (a, b) => [
    { law: 'uniform', arguments: [a, b] },
    (random) => a + (b - a) * random.uniform(),
  ];
  const laws = { ...PRIORS, mu: uniform(-1, 0.5), sigma: uniform(0.2, 1) };
  const worst = worstStatistic({ leverage: true }, { laws, chains: 250 });
  expect(worst.z, worst.statistic).toBeLessThan(GEWEKE_LIMIT);
});

describe('the test finds a planted error', () => {
  afterEach(() => vi.restoreAllMocks());

  const plant = (owner, method, faulty) => {
    const original = owner.prototype[method];
    vi.spyOn(owner.prototype, method).mockImplementation(function (...values) {
      return faulty(original.bind(this), ...values);
    });
  };

  test.each([
    [
      'no Jacobian for mu',
      () =>
        plant(Coordinates, 'logPrior', (real, point, values, level) =>
          real(point, values, { ...level, sd: 1 }),
        ),
    ],
    ['no proposal ratio', () => plant(AdaptiveProposal, 'propose', (real, ...values) => 0 * real(...values))],
    [
      'blocks drawn with too little noise',
      () => {
        let isInBlocks = false;
        plant(BulkRandom, 'normals', (real, random, out, count) => {
          real(random, out, count);
          if (isInBlocks) out.forEach((draw, t) => (out[t] = 0.95 * draw));
        });
        plant(LatentPath, 'updateBlocks', (real, ...values) => {
          isInBlocks = true;
          real(...values);
          isInBlocks = false;
        });
      },
    ],
    [
      'mixing variables blind to leverage',
      () => plant(LatentPath, 'updateMixing', (real, p, ...rest) => real({ ...p, rho: 0 }, ...rest)),
    ],
  ])('%s', (_name, plantError) => {
    plantError();
    expect(worstStatistic(HEAVY_LEVERAGE, { chains: 200 }).z).toBeGreaterThan(GEWEKE_LIMIT);
  });
});
