import { afterEach, describe, expect, test } from 'vitest';
import { stateDependentDynamics } from '../../src/engine/models/sv-state-dependent/dynamics.ts';
import { svParameterDefinitions, svParameters } from '../../src/engine/models/shared/sv-parameters.ts';
import { BlockLaw } from '../../src/engine/models/sv/gibbs/block-law.ts';
import { BlockMove } from '../../src/engine/models/sv/gibbs/block.ts';
import { linearDynamics } from '../../src/engine/models/sv/gibbs/chain.ts';
import { Conditional } from '../../src/engine/models/sv/gibbs/conditional.ts';
import { MixtureMove } from '../../src/engine/models/sv/gibbs/mixture.ts';
import { MIXTURES } from '../../src/engine/models/sv/gibbs/normal-mixtures.ts';
import { GibbsSampler } from '../../src/engine/models/sv/gibbs/sampler.ts';
import {
  InverseGammaEnvelope,
  SingleMove,
  TaylorEnvelope,
} from '../../src/engine/models/sv/gibbs/single-move.ts';
import { GEWEKE_LIMIT, jointDistributionTest } from '../support/geweke.js';

const PERIODS = 11;
const MISSING = [0, 6];

const beta = (random, a, b) => 1 / (1 + random.gamma(b) / random.gamma(a));
const PRIORS = {
  mu: [{ law: 'normal', arguments: [0.3, 0.8] }, (random) => 0.3 + 0.8 * random.normal()],
  phi: [{ law: 'beta', arguments: [8, 3] }, (random) => 2 * beta(random, 8, 3) - 1],
  sigma: [{ law: 'uniform', arguments: [0.2, 0.8] }, (random) => 0.2 + 0.6 * random.uniform()],
  nu: [{ law: 'gamma', arguments: [2, 0.5] }, (random) => 2 + random.gamma(2) / 0.5],
  rho: [{ law: 'beta', arguments: [2, 5] }, (random) => 2 * beta(random, 2, 5) - 1],
};

// Both models again, written apart from the product's code.
const LINEAR = {
  dynamics: linearDynamics,
  firstSd: ({ phi, sigma }) => sigma / Math.sqrt(1 - phi ** 2),
  sd: ({ sigma }) => sigma,
};
const DEPENDENT = {
  dynamics: stateDependentDynamics,
  firstSd: () => Math.sqrt(0.1),
  sd: ({ mu, sigma }, h) => sigma * (1 + 1 / (1 + Math.exp(mu - h))),
};

const innovation = (model, parameters, h, t) =>
  (h[t + 1] - parameters.mu - parameters.phi * (h[t] - parameters.mu)) / model.sd(parameters, h[t]);

function drawReturns(model, { parameters, logVariance: h, mixing }, random, returns) {
  for (let t = 0; t < PERIODS; t++) {
    const rho = t === PERIODS - 1 ? 0 : parameters.rho;
    const z = (rho && rho * innovation(model, parameters, h, t)) + Math.sqrt(1 - rho ** 2) * random.normal();
    returns[t] = MISSING.includes(t) ? NaN : Math.exp(h[t] / 2) * Math.sqrt(mixing[t]) * z;
  }
  return returns;
}

function statistics(model, { parameters, logVariance: h, mixing, returns }) {
  const { mu, phi, sigma, nu, rho } = parameters;
  let [shocks, shockSize, errorSize, outliers, leverage, misfit, feedback, mixingLevel, skew] =
    Array(9).fill(0);
  for (let t = 0; t < PERIODS - 1; t++) {
    const shock = innovation(model, parameters, h, t);
    shocks += shock;
    shockSize += shock * shock;
    skew += shock * shock * (h[t] - mu);
    if (MISSING.includes(t)) continue;
    const z = returns[t] / Math.sqrt(Math.exp(h[t]) * mixing[t]);
    errorSize += Math.abs(z);
    outliers += z * z;
    leverage += shock * z;
    misfit += (shock - rho * z) ** 2 / (1 - rho * rho);
    feedback += Math.abs(z) * (h[t] - mu);
    mixingLevel += Math.log(mixing[t]);
  }
  const first = ((h[0] - mu) / model.firstSd(parameters)) ** 2;
  const lastError = returns.at(-1) ** 2 / (Math.exp(h.at(-1)) * mixing.at(-1));
  // prettier-ignore
  return {
    mu, mu2: mu * mu, phi, phi2: phi * phi, sigma, sigma2: sigma * sigma, rho, rho2: rho * rho, tails: 1 / nu, first,
    lastError, shocks, shockSize, skew, errorSize, outliers, leverage, misfit, feedback, mixingLevel,
  };
}

function worstStatistic(name, { model = LINEAR, options = {}, fixed = {}, move }, chains = 700) {
  const definitions = svParameterDefinitions(options);
  const free = definitions.map(({ name }) => name).filter((name) => !(name in fixed));
  const priors = Object.fromEntries(free.map((name) => [name, PRIORS[name][0]]));

  function draw(random) {
    const parameters = svParameters({
      ...Object.fromEntries(free.map((name) => [name, PRIORS[name][1](random)])),
      ...fixed,
    });
    const { mu, phi, nu } = parameters;
    const h = [mu + model.firstSd(parameters) * random.normal()];
    for (let t = 1; t < PERIODS; t++)
      h[t] = mu + phi * (h[t - 1] - mu) + model.sd(parameters, h[t - 1]) * random.normal();
    const mixing = h.map(() => (nu === Infinity ? 1 : (nu - 2) / random.chiSquare(nu)));
    const state = { parameters, logVariance: h, mixing };
    return { ...state, returns: drawReturns(model, state, random, []) };
  }

  function chain({ parameters, logVariance, mixing, returns: first }, random) {
    const returns = Float64Array.from(first);
    const setup = { returns, definitions, priors, fixed, dynamics: model.dynamics, pathMove: move(returns) };
    const sampler = new GibbsSampler(setup, random, {
      parameters,
      logVariance: Float64Array.from(logVariance),
      volatility: Float64Array.from(logVariance, (h) => Math.exp(h / 2)),
      mixing: Float64Array.from(mixing),
      knots: 2,
      moves: {},
    });
    const state = { ...sampler.chain, returns };
    return () => {
      drawReturns(model, state, random, returns);
      if (setup.pathMove instanceof MixtureMove) {
        // It holds on to the data. A second move uses what the first one tabulated.
        setup.pathMove = move(returns);
        setup.pathMove.update(sampler.chain, returns, random);
      }
      sampler.step(0, 0);
      return state;
    };
  }

  return jointDistributionTest({
    name,
    draw,
    chain,
    statistics: (state) => statistics(model, state),
    chains,
    sweeps: 80,
    directDraws: 80 * chains,
  });
}

const single = (form) => () => new SingleMove(form);
const mixture = (components) => (returns) => new MixtureMove(components, returns);
const block = (model) => () => new BlockMove(model.dynamics, PERIODS);
const general = single('jacquier-polson-rossi');
const leverage = { leverage: true };

const CASES = {
  'Jacquier-Polson-Rossi': { move: general },
  'Jacquier-Polson-Rossi, t': { move: general, options: { errors: 't' } },
  'Jacquier-Polson-Rossi, t and leverage': { move: general, options: { errors: 't', leverage: true } },
  'Shephard-Pitt': { move: single('shephard-pitt') },
  'Kim-Shephard-Chib': { move: single('kim-shephard-chib') },
  'mixture of 7': { move: mixture(MIXTURES[7]) },
  'mixture of 10': { move: mixture(MIXTURES[10]) },
  // The published mixtures are so close that no test of this size could miss their correction.
  'a poor mixture': { move: mixture({ weights: [0.3, 0.7], means: [-4, 0], variances: [6, 2] }) },
  'block, leverage': { move: block(LINEAR), options: leverage },
  'block, fixed values': { move: block(LINEAR), options: leverage, fixed: { phi: 0.95, rho: -0.9 } },
  'block, state-dependent, leverage': { model: DEPENDENT, move: block(DEPENDENT), options: leverage },
};

test.each(Object.keys(CASES))('the joint distribution is unchanged by %s', (name) => {
  const worst = worstStatistic(name, CASES[name]);
  expect(worst.z, worst.statistic).toBeLessThan(GEWEKE_LIMIT);
});

describe('the test finds a planted error', () => {
  const planted = [];
  afterEach(() => {
    for (const [owner, method, original] of planted.splice(0)) owner.prototype[method] = original;
  });

  function plant(owner, method, faulty) {
    const original = owner.prototype[method];
    planted.push([owner, method, original]);
    owner.prototype[method] = function (...values) {
      return faulty.call(this, original.bind(this), ...values);
    };
  }

  /** Chains enough for a gross error. */
  const GROSS = 60;
  const noExcess = (real, ...values) => 0 * real(...values);
  function noIndicator(_real, t) {
    return t % this.means.length;
  }
  const blind = (real, chain, ...rest) =>
    real({ ...chain, parameters: { ...chain.parameters, rho: 0 } }, ...rest);
  const withoutLastScale = function (real, point) {
    return real(point) + (this.to < PERIODS ? Math.log(point.sds[this.to]) : 0);
  };

  test.each([
    ['Jacquier-Polson-Rossi', 'every candidate is accepted', InverseGammaEnvelope, 'logRatio', noExcess],
    [
      'Jacquier-Polson-Rossi, t and leverage',
      'the path ignores leverage',
      Conditional,
      'focus',
      blind,
      GROSS,
    ],
    [
      'Shephard-Pitt',
      'the excess has the wrong sign',
      TaylorEnvelope,
      'excess',
      (real, ...at) => -real(...at),
    ],
    ['Kim-Shephard-Chib', 'every candidate is accepted', TaylorEnvelope, 'excess', noExcess],
    ['mixture of 7', 'components ignore the data', MixtureMove, 'drawComponent', noIndicator, GROSS],
    ['mixture of 10', 'components ignore the data', MixtureMove, 'drawComponent', noIndicator, GROSS],
    ['a poor mixture', 'there is no correction', MixtureMove, 'logRatio', noExcess, GROSS],
    ['block, leverage', 'every candidate is accepted', BlockMove, 'excess', noExcess],
    [
      'block, state-dependent, leverage',
      'the last scale is left out',
      BlockLaw,
      'logDensity',
      withoutLastScale,
    ],
  ])('in %s, where %s', (name, _fault, owner, method, faulty, chains) => {
    plant(owner, method, faulty);
    expect(worstStatistic(name, CASES[name], chains).z).toBeGreaterThan(GEWEKE_LIMIT);
  });
});
