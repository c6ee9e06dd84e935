import { describe, expect, it } from 'vitest';
import { evidenceOf } from '../../src/engine/compare/evidence.ts';
import { fitInProcess } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { simulateModel } from '../../src/engine/models/simulate.ts';
import { sv } from '../../src/engine/models/sv/model.ts';
import { Random } from '../../src/engine/numerics/random.ts';
import { mean } from '../../src/engine/numerics/statistics.ts';
import { flagged } from '../support/messages.js';
import { hasReference, referenceCases } from '../support/reference.js';
import { realSample, sampleOf } from '../support/samples.js';

const TRUTH = { mu: 0.4, phi: 0.95, sigma: 0.3 };
const METHODS = ['qml', 'gmm', 'simulated-em'];
const simulated = (length, fixed = TRUTH) => simulateModel({ fixed }, length).map(({ values }) => values);
const [returns] = simulated(800);

function fit(method, values, { unit = 'percent', ...request } = {}) {
  const settings = { ...(method === 'simulated-em' && { sweeps: 500 }), ...request.settings };
  const problem = buildProblem({ method, ...request, settings }, { ...sampleOf(values), unit });
  const result = fitInProcess(problem);
  expect(JSON.stringify([result.parameters, result.verdict, result.warnings])).not.toMatch(
    /null|NaN|Infinity|undefined/,
  );
  expect(result.tables.flatMap(({ rows }) => rows.flat())).not.toContain(NaN);
  return { problem, ...result };
}

/** The scales on which the intervals are symmetric. */
const SCALES = { mu: (mu) => mu, phi: Math.atanh, sigma: Math.log };

/** Within one and a half times the reach of the 95% interval: about three standard errors. */
function expectNear({ parameters }, truth) {
  for (const { name, estimate, lower, upper } of parameters.filter(({ fixed }) => !fixed)) {
    const [centre, low, high, target] = [estimate, lower, upper, truth[name]].map(SCALES[name]);
    expect(Math.abs(centre - target), name).toBeLessThan(0.75 * (high - low));
  }
}

const nextSd = (result) => sv.forecaster(result.problem, result, Random.from(1)).predict().portfolio([1]).sd;

describe.each(METHODS)('%s', (method) => {
  const usual = fit(method, returns);

  it('finds the truth, and gives the usual series and a forecast', () => {
    expectNear(usual, TRUTH);
    expect(usual.series.map(({ quantity, timing }) => `${timing} ${quantity}`)).toEqual([
      'smoothed volatility',
      'filtered volatility',
      'forecast pit',
    ]);
    expect(Math.abs(nextSd(usual) / nextSd(fit('grid', returns)) - 1)).toBeLessThan(0.1);
  });

  it('moves only mu in decimal units', () => {
    const { parameters } = fit(
      method,
      returns.map((value) => value / 100),
      { unit: 'decimal' },
    );
    parameters.forEach(({ name, estimate, sd }, i) => {
      expect(
        Math.abs(estimate + (name === 'mu' ? Math.log(1e4) : 0) - usual.parameters[i].estimate),
      ).toBeLessThan(0.2 * sd);
    });
  });

  it.each([['mu'], ['phi'], ['mu', 'sigma']].map((names) => [names]))('holds %j fixed', (names) => {
    const result = fit(method, returns, {
      fixed: Object.fromEntries(names.map((name) => [name, TRUTH[name]])),
    });
    expect(result.parameters.filter(({ fixed }) => fixed)).toEqual(
      names.map((name) => ({ name, estimate: TRUTH[name], fixed: true })),
    );
    expectNear(result, TRUTH);
  });

  it('only evaluates, by the true likelihood, when all is fixed', () => {
    expect(fit(method, returns, { fixed: TRUTH }).logLikelihood).toBeCloseTo(
      fit('grid', returns, { fixed: TRUTH }).logLikelihood,
      6,
    );
  });

  it('takes zero and missing returns', () => {
    const marred = returns.map((value, t) =>
      t % 5 === 0 || (t > 300 && t < 340) ? NaN : Math.abs(value) < 0.03 ? 0 : value,
    );
    const result = fit(method, marred, { options: { mean: 'zero' } });
    expect(marred).toContain(0);
    expectNear(result, TRUTH);
    expect(result.series[0].mean.every((value) => value > 0)).toBe(true);
  });

  it.each([20, 400])('doubts a fit to %d returns of constant volatility', (length) => {
    const { verdict, warnings } = fit(method, simulated(length, { mu: 0, phi: 0, sigma: 1e-6 })[0]);
    expect(verdict.level).not.toBe('good');
    expect(warnings.join()).toMatch(/No clear sign that volatility persists/);
  });

  it('names the methods that handle what it does not', () => {
    expect(() => fit(method, returns, { options: { leverage: true } })).toThrow(/not support leverage.*grid/);
  });
});

describe.each(['qml', 'gmm'])('%s, which is not the likelihood,', (method) => {
  it('shows none, and is not ranked', () => {
    const result = fit(method, returns);
    expect(result).not.toHaveProperty('logLikelihood');
    expect(evidenceOf(result.problem, result).unavailable).toMatch(/does not maximise/);
  });
});

describe('qml', () => {
  it('has a band that holds nine in ten of the true volatilities', () => {
    const [values, , volatility] = simulated(10_000);
    const [{ lower, upper }] = fit('qml', values).series;
    expect(
      Math.abs(mean(volatility.map((value, t) => Number(lower[t] < value && value < upper[t]))) - 0.9),
    ).toBeLessThan(0.03);
  });

  it.each([0.1, 0.4])('fits a random walk with sigma %d, and forecasts from where it has got to', (sigma) => {
    const random = Random.from('walk', sigma);
    let h = 0;
    const values = Array.from(
      { length: 2000 },
      () => Math.exp((h += sigma * random.normal()) / 2) * random.normal(),
    );
    const result = fit('qml', values, { options: { mean: 'zero' }, settings: { randomWalk: true } });
    expectNear({ parameters: result.parameters.slice(2) }, { sigma });
    expect(result.series).toHaveLength(3);
    expect(Math.abs(2 * Math.log(nextSd(result)) - h)).toBeLessThan(4 * Math.sqrt(2 * sigma));
  });

  it.skipIf(!hasReference)('warns that it strays from the likelihood across October 1987', async () => {
    const { values } = await realSample('sp500_daily.csv', {
      columns: ['close'],
      values: 'prices',
      from: '1985-01-02',
      to: '1989-12-31',
    });
    expect(fit('qml', values[0]).verdict.headline).toMatch(/Maximum likelihood disagrees/);
  });

  it('is not swamped by one mistyped return', () => {
    expectNear(fit('qml', returns.with(400, 3000), { options: { mean: 'zero' } }), TRUTH);
  });

  it('refuses what it cannot do', () => {
    expect(
      flagged(() => fit('qml', returns, { settings: { randomWalk: true }, fixed: { phi: 0.9 } })),
    ).toThrow(/Drop --random-walk/);
    expect(() =>
      fit('qml', returns.with(3, 0), { options: { mean: 'zero' }, settings: { inlierOffset: 0 } }),
    ).toThrow(/no logarithm/);
  });
});

describe('gmm', () => {
  it('rejects the model by its J test where the errors have heavy tails', () => {
    const [{ values }] = simulateModel({ options: { errors: 't' }, fixed: { ...TRUTH, nu: 4 } }, 6000);
    expect(fit('gmm', values).verdict.headline).toBe('The moments reject the model');
  });

  it('has no J test with as many moments as parameters', () => {
    const { tables } = fit('gmm', simulated(800, { mu: 0, phi: 0.6, sigma: 0.9 })[0], {
      settings: { lags: 1 },
    });
    expect(tables.find(({ name }) => name === 'j-test').rows[0]).toEqual([
      expect.closeTo(0, 4),
      0,
      expect.any(Number),
      null,
    ]);
  });

  it('refuses what it cannot do', () => {
    expect(() => fit('gmm', returns.slice(0, 60), { settings: { lags: 30 } })).toThrow(/at most 12/);
    expect(() => fit('gmm', returns.map(Math.sign), { options: { mean: 'zero' } })).toThrow(
      /vary too little/,
    );
  });
});

describe('simulated-em', () => {
  it.skipIf(!hasReference)('reaches the reference maximum for the pound', async () => {
    const { data, expected } = referenceCases('reference', 'maximum-likelihood.json').find(
      ({ name }) => name === 'pound, normal',
    );
    const { values } = await realSample(data, {
      columns: ['return_pct'],
      values: 'returns',
      unit: 'percent',
    });
    const result = fit('simulated-em', values[0], { settings: { sweeps: 6000 } });
    expect(result.verdict.level).toBe('good');
    expect(Math.abs(expected.logLikelihood - result.logLikelihood)).toBeLessThan(0.02);
    for (const { name, estimate, sd, mcse } of result.parameters) {
      expect(Math.abs(estimate - expected.parameters[name].estimate)).toBeLessThan(4 * mcse);
      expect(Math.abs(sd / expected.parameters[name].sd - 1)).toBeLessThan(0.15);
    }
  });

  it('fails openly on a return beyond its mixture’s reach', () => {
    expect(
      fit('simulated-em', returns.slice(0, 300).with(150, 3000), { options: { mean: 'zero' } }).verdict.level,
    ).toBe('bad');
  });
});
