import { describe, expect, it, onTestFinished } from 'vitest';
import { compare } from '../../src/engine/compare/compare.ts';
import { ratioPValue } from '../../src/engine/compare/ratio-tests.ts';
import { models } from '../../src/engine/models/catalogue.ts';
import { garch } from '../../src/engine/models/garch/model.ts';
import { dccReturns, garchReturns, numbersIn } from '../risk/support.js';
import { dataOf, DAY, fitted, recommended, tested } from './support.js';

const returns = garchReturns(900);
const data = dataOf([returns]);
const GARCH = { model: 'garch' };
const GJR = { model: 'garch', options: { leverage: true } };
const plain = fitted(GARCH, data);
const gjr = fitted(GJR, data);

describe('fits', () => {
  it('count the sample mean and targeted correlations, and only the periods that were seen', () => {
    const gappy = dataOf([returns.with(5, NaN)]);
    const runs = ['sample', 'constant', 'zero'].map((mean) => fitted({ ...GARCH, options: { mean } }, gappy));
    const { scores, ratioTests } = compare(runs).fits;
    expect(scores.map(({ parameters }) => parameters)).toEqual([4, 4, 3]);
    expect(scores[0].aic).toBeCloseTo(-2 * runs[0].fit.logLikelihood + 8, 8);
    expect(scores[0].bic).toBeCloseTo(-2 * runs[0].fit.logLikelihood + 4 * Math.log(899), 8);
    expect(ratioTests).toMatchObject([{ smaller: 2, larger: 1, hypothesis: 'mean = 0' }]);

    const panel = dccReturns(3, 200);
    const several = [
      fitted({ model: 'dcc' }, dataOf(panel)),
      fitted({ model: 'ewma' }, dataOf(panel.toReversed())),
    ];
    const [dcc, ewma] = compare(several).fits.scores;
    expect([dcc.parameters, ewma.parameters]).toEqual([9 + 2 + 3 + 3, 0]);
    expect(dcc.logLikelihood.value).toBeCloseTo(several[0].fit.logLikelihood, 8);
    expect([dcc.rank, ewma.rank].sort()).toEqual([1, 2]);
  });

  it('are tested only where they are nested, minding boundaries', () => {
    const heavy = fitted({ ...GARCH, options: { errors: 't' } }, data);
    const constant = fitted({ ...GARCH, fixed: { alpha: 0, beta: 0 } }, data);
    const pinned = fitted({ ...GJR, fixed: { beta: 0.8 } }, data);
    const { ratioTests } = compare([plain, gjr, heavy, constant, pinned]).fits;
    expect(ratioTests.map(({ smaller, larger, law }) => `${smaller} in ${larger}: ${law}`)).toEqual([
      '0 in 1: chi-square',
      '0 in 2: chi-bar-square',
      '3 in 0: undefined',
      '3 in 1: undefined',
      '3 in 2: undefined',
      '4 in 1: chi-square',
    ]);
    expect(ratioTests[0].statistic).toBeCloseTo(2 * (gjr.fit.logLikelihood - plain.fit.logLikelihood), 8);
    // The 5% points of Kodde and Palm (1986), and of chi-square.
    expect(ratioPValue(2.706, 1, 1)).toBeCloseTo(0.05, 4);
    expect(ratioPValue(5.138, 2, 1)).toBeCloseTo(0.05, 4);
    expect(ratioPValue(3.841, 1, 0)).toBeCloseTo(0.05, 4);
  });

  it('have no p-value for a second factor', () => {
    const short = dataOf([returns.slice(0, 60)]);
    const runs = [{ method: 'grid' }, { model: 'sv-two-factor' }].map((request) => fitted(request, short));
    const [test] = compare(runs).fits.ratioTests;
    expect(test).toMatchObject({
      hypothesis: 'sigma2 = 0',
      remark: expect.stringContaining('phi2 means nothing'),
    });
    expect(test.pValue).toBeUndefined();
  });

  it.each([
    ['data', dataOf([returns.with(9, 1)]), /not those of/],
    ['dates', dataOf([returns.slice(100)], { firstDay: 100 }), /other periods/],
    ['units', dataOf([returns.map((value) => value / 100)], { unit: 'decimal' }), /decimal returns/],
    ['kinds of return', dataOf([returns], { returns: 'simple' }), /simple returns/],
  ])('on other %s are not ranked', (what, other, reason) => {
    const stranger = fitted({ ...GARCH, options: { errors: 't' } }, other);
    const { fits, recommendation, shared } = compare([stranger, plain, gjr]);
    expect(fits.scores.map(({ rank }) => rank)).toEqual([undefined, 1, 2]);
    expect(fits.scores[0].unranked).toMatch(reason);
    expect(fits.ratioTests).toHaveLength(1);
    expect(recommendation).toMatchObject({ run: 1, level: 'caution' });
    expect(shared.fits).toEqual(
      what === 'dates'
        ? { runs: [0, 1, 2], from: 100 * DAY, to: 899 * DAY, dated: true, periods: 800 }
        : undefined,
    );
    expect(compare([stranger, plain]).recommendation.outcome).toBe('none');
  });

  it.each([
    ['no likelihood', { likelihood: undefined }, /gives no likelihood/],
    ['a quasi-likelihood', { methods: [{ ...garch.methods[0], maximises: undefined }] }, /does not maximise/],
    [
      'more data in the likelihood',
      { likelihood: (problem) => ({ ...garch.likelihood(problem), of: 'returns and a measure' }) },
      /is of returns and a measure/,
    ],
  ])('of a model with %s are not ranked', (_, parts, reason) => {
    models.push({ ...garch, name: 'newcomer', ...parts });
    onTestFinished(() => void models.pop());
    const [score] = compare([fitted({ model: 'newcomer' }, data), plain, gjr]).fits.scores;
    expect(score.rank).toBeUndefined();
    expect(score.unranked).toMatch(reason);
  });

  it('get no Bayes factor for a mean that one of them is given free', () => {
    const runs = ['zero', 'sample'].map((mean) => fitted({ model: 'ewma', options: { mean } }, data));
    const { scores, criterion } = compare(runs).fits;
    expect(criterion).toBe('bic');
    expect(scores.map(({ logBayesFactor }) => logBayesFactor)).toEqual([undefined, undefined]);
  });
});

describe('the recommendation', () => {
  const withGain = (run, gain) => ({
    ...run,
    evidence: { ...run.evidence, logLikelihood: { value: plain.fit.logLikelihood + gain } },
  });

  it('takes the larger model only on strong evidence', () => {
    expect(recommended([withGain(gjr, 5), plain])).toBe('GARCH');
    expect(recommended([withGain(gjr, 7), plain])).toBe('GJR-GARCH');
  });

  it('says when nothing can be told apart', () => {
    const runs = [plain, fitted({ ...GARCH, options: { mean: 'constant' } }, data)];
    expect(compare(runs).recommendation).toMatchObject({
      outcome: 'tie',
      headline: expect.stringMatching(/^Nothing tells/),
    });
    expect(recommended(runs)).toBeUndefined();
  });

  it('is never a run that failed or has not converged, however good it looks', () => {
    const stuck = {
      ...withGain(gjr, 100),
      label: 'Stuck',
      fit: { ...gjr.fit, verdict: { level: 'bad', headline: 'No maximum found' } },
    };
    const failed = { ...plain, label: 'Broken', status: 'failed', fit: undefined, evidence: undefined };
    const { run, level, grounds } = compare([stuck, failed, gjr, plain]).recommendation;
    expect([run, level]).toEqual([3, 'caution']);
    expect(grounds).toEqual(
      expect.arrayContaining([
        'Stuck may prove better once it converges.',
        'Broken cannot be recommended. It failed.',
      ]),
    );
  });

  it('among samplers of one posterior is the fastest that converged', () => {
    const short = dataOf([returns.slice(0, 80)]);
    const chains = (draws, seed, seconds) => ({
      ...fitted(
        { fixed: { phi: 0.9, sigma: 0.3 }, settings: { chains: 2, warmup: 200, draws }, seed },
        short,
      ),
      seconds,
    });
    const runs = [chains(30, 1, 0.001), chains(2000, 2, 10), chains(2000, 3, 1)];
    const { samplers, recommendation } = compare(runs);
    expect(samplers[0].scores.map(({ rank }) => rank)).toEqual([undefined, 2, 1]);
    expect(samplers[0].scores[1].essPerSecond).toBe(runs[1].fit.parameters[0].essBulk / 10);
    expect(recommendation.run).toBe(2);

    runs[2].fit.parameters[0].estimate += 0.5;
    expect(compare(runs).samplers[0].disagreement).toMatch(/disagree on mu/);
    expect(recommended(runs)).toBeUndefined();
  });
});

describe('backtests', () => {
  const from = { testFrom: 400 };
  const right = tested(GARCH, data, from);
  const jumpy = tested({ model: 'ewma', fixed: { decay: 0.6 } }, data, from);

  it('drop a clearly bad forecaster, though it is the simplest', () => {
    const { backtests, recommendation } = compare([jumpy, tested(GJR, data, from), right]);
    expect(backtests.losses[0].name).toBe('log-score');
    expect(backtests.losses[0].scores.map(({ inSet }) => inSet)).toEqual([false, expect.any(Boolean), true]);
    expect(recommendation.run).toBe(2);
    const { values } = backtests.cumulative.curves.find(({ run }) => run === 2);
    expect(values.at(-1)).toBeCloseTo(
      500 * (right.backtest.evaluation.logScore.mean - jumpy.backtest.evaluation.logScore.mean),
      8,
    );
    expect(numbersIn(backtests).every(Number.isFinite)).toBe(true);
  });

  it('are judged by their VaR and ES where one has no density', () => {
    const { losses } = compare([right, jumpy, tested({ model: 'historical' }, data, from)]).backtests;
    expect(losses.map(({ name, scores }) => `${name} ${scores.length}`)).toEqual([
      'fz0 3',
      'fz0-0.01 3',
      'fz0-0.05 3',
      'var 3',
      'var-0.01 3',
      'var-0.05 3',
      'log-score 2',
    ]);
    const [{ quantileLoss, fisslerZiegel }] = right.backtest.evaluation.levels;
    expect(losses[1].scores[0].meanLoss).toBeCloseTo(fisslerZiegel.mean, 12);
    expect(losses[4].scores[0].meanLoss).toBeCloseTo(quantileLoss, 12);
  });

  it('are not recommended for being simpler if FZ0 drops them, though only their ES is wrong', () => {
    const wasteful = structuredClone(right);
    for (const row of wasteful.backtest.forecasts) row.es = row.es.map((es) => 4 * es);
    wasteful.backtest.windows[0].parameters = [];
    const { run, grounds } = compare([wasteful, right]).recommendation;
    expect(run).toBe(1);
    expect(grounds[1]).toMatch(/^By FZ0 loss over all levels, .* holds it alone/);
  });

  it('have an FZ0 loss though none was stored, and a reason where there is none', () => {
    const [older, hopeful] = [structuredClone(right), structuredClone(jumpy)];
    for (const level of older.backtest.evaluation.levels) delete level.fisslerZiegel;
    hopeful.backtest.forecasts[7].es[1] = 0;
    const { scores, losses, notes } = compare([older, hopeful]).backtests;
    expect(scores[0].levels[0].fisslerZiegelLoss).toBe(
      right.backtest.evaluation.levels[0].fisslerZiegel.mean,
    );
    expect(losses.map(({ name }) => name).filter((name) => name.startsWith('fz0'))).toEqual(['fz0-0.01']);
    expect(notes).toEqual([expect.stringMatching(/no FZ0 loss at 5%.* 1 of 500/)]);
  });

  it('say when one return decides their ranking, and which', () => {
    const lucky = structuredClone(right);
    lucky.backtest.forecasts.forEach((row, t) => (row.logDensity += t === 123 ? 10 : -0.01));
    const reversal = (rival) => compare([right, rival]).backtests.losses[0].reversal;
    expect(reversal(lucky)).toEqual({ position: 523 * DAY, dated: true, leader: 1, otherwise: 0 });
    expect(reversal(jumpy)).toBeUndefined();
    expect(reversal(right)).toBeUndefined();
  });

  it('of other sides are never ranked', () => {
    const short = structuredClone(jumpy);
    short.backtest.options.side = 'short';
    const { losses, scores } = compare([right, short], true).backtests;
    expect(losses).toEqual([]);
    expect(scores[1].unranked).toMatch(/^It tests a short position, and .* a long one/);
  });

  it('do not bring back, for a run without a density, one that the log score drops', () => {
    const vague = structuredClone(right);
    vague.backtest.forecasts.forEach((row, t) => (row.logDensity -= 0.1 * (t % 2)));
    vague.backtest.windows[0].parameters = [];
    const blind = tested({ model: 'historical', options: { lookback: 20 } }, data, from);
    expect(compare([vague, right, blind]).recommendation.run).toBe(1);
  });

  it('are not recommended if they fail their own tests, or are too short', () => {
    const timid = [0.2, 0.3].map((omega) =>
      tested({ ...GARCH, fixed: { omega, alpha: 0, beta: 0 } }, data, from),
    );
    expect(compare(timid).recommendation).toMatchObject({ outcome: 'none', level: 'bad' });
    const brief = [GARCH, GJR].map((request) => tested(request, data, { testFrom: 890 }));
    expect(compare(brief).recommendation.headline).toMatch(/^Too few forecasts/);
  });

  it('at other horizons are never ranked, and on other days only on those that they share', () => {
    const longer = compare([right, tested(GARCH, data, { testFrom: 880, horizon: 2 })], true);
    expect(longer.backtests.losses).toEqual([]);
    expect(longer.backtests.scores[1].unranked).toMatch(/horizon is 2/);

    const late = tested({ model: 'ewma' }, dataOf([returns.slice(100)], { firstDay: 100 }), {
      testFrom: 500,
    });
    const apart = compare([right, late]);
    expect([apart.backtests.losses, apart.recommendation.outcome]).toEqual([[], 'none']);
    expect(apart.shared.backtests).toMatchObject({ from: 600 * DAY, periods: 300, applied: false });
    const [cut] = compare([right, late], true).backtests.scores;
    const shared = right.backtest.forecasts.slice(200);
    expect(cut.logScore).toBeCloseTo(shared.reduce((sum, { logDensity }) => sum + logDensity, 0) / 300, 12);
    expect(cut.levels[1].exceedances).toBe(shared.filter((row) => row.realized < row.var[1]).length);
  });

  it('of portfolios rank the VaR only on the same returns, and keep their accounts on shared days', () => {
    const panel = dataOf(dccReturns(3, 300));
    const held = (model, portfolio, testFrom) =>
      tested({ model }, panel, { portfolio, testFrom, costBps: 10 });
    const names = (portfolio) =>
      compare(['ewma', 'sample-covariance'].map((model) => held(model, portfolio, 200))).backtests.losses.map(
        ({ name }) => name,
      );
    expect(names('min-variance')).toEqual(['log-score', 'portfolio-variance']);
    expect(names('equal')).toEqual([
      'log-score',
      'fz0',
      'fz0-0.01',
      'fz0-0.05',
      'var',
      'var-0.01',
      'var-0.05',
    ]);

    const [early, late] = [200, 250].map((testFrom) => held('ewma', 'equal', testFrom));
    const { wealth } = early.backtest.portfolio.performance;
    expect(compare([early, late], true).backtests.scores[0].portfolio.finalWealth).toBeCloseTo(
      wealth[100] / wealth[50],
      12,
    );
  });
});
