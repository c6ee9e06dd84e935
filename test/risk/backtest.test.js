import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { models } from '../../src/engine/models/catalogue.ts';
import { fitInProcess } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { assembleBacktest } from '../../src/engine/risk/assemble.ts';
import { forecastFan } from '../../src/engine/risk/forecast.ts';
import { windowTask } from '../../src/engine/risk/plan.ts';
import { runWindow } from '../../src/engine/risk/run-window.ts';
import { backtestSummary } from '../../src/engine/risk/summary.ts';
import { forecastsExport } from '../../src/views/backtest/sections.ts';
import { tableValues } from '../../src/views/table.ts';
import { decode, encode } from '../../src/engine/wire.ts';
import { readFile } from '../../src/data/read-file.ts';
import { select } from '../../src/data/selection.ts';
import { formatTime } from '../../src/data/times.ts';
import { flagged } from '../support/messages.js';
import { referenceCases, referencePath } from '../support/reference.js';
import { sampleOf } from '../support/samples.js';
import { backtest, GARCH, garchReturns, numbersIn, plan } from './support.js';

const SHORT_CHAINS = { chains: 1, warmup: 60, draws: 40 };
const quickRequest = ({ name, methods }) => ({
  model: name,
  options: name === 'pool' ? { members: ['ewma', 'ewma+decay=0.8'] } : {},
  settings: methods[0].kind === 'mcmc' ? SHORT_CHAINS : {},
});
const withoutOutcome = ({ origin, mean, sd, var: quantiles, es }) => ({ origin, mean, sd, quantiles, es });

const cases = models
  .filter(({ observes }) => observes === 'returns')
  .flatMap((model) => {
    const counts = new Set([model.series.min, Math.min(Math.max(model.series.min, 2), model.series.max)]);
    return [...counts].map((count) => [model.name, count, model]);
  });

describe.each(cases)('%s of %i series', (_name, count, model) => {
  const testFrom = Math.max(60, model.minObservations + 10);
  // The first period that the second fit must not see.
  const changeFrom = testFrom + 4;
  const series = Array.from({ length: count }, (_, seed) => garchReturns(testFrom + 7, { seed }));

  test.each([
    { window: 'expanding', horizon: 1 },
    { window: testFrom - 10, horizon: 2 },
  ])('lets no later data change a forecast or a weight: %o', (options) => {
    const run = (values) =>
      backtest(quickRequest(model), sampleOf(...values), {
        testFrom,
        refitEvery: 4,
        levels: [0.05],
        ...(count > 1 && { rebalanceEvery: 3 }),
        ...options,
      });
    const before = run(series);
    const after = run(
      series.map((values) => values.map((value, t) => (t < changeFrom ? value : 2 * value - 3))),
    );
    const [early, changedEarly] = [before, after].map(({ forecasts }) =>
      forecasts.filter(({ origin }) => origin < changeFrom).map(withoutOutcome),
    );
    expect(early).toHaveLength(5);
    expect(changedEarly).toEqual(early);
    const [held, changedHeld] = [before, after].map(({ portfolio }) => portfolio?.holdings.slice(0, 5));
    expect(changedHeld).toEqual(held);
    expect(after.next.sd).not.toBe(before.next.sd);
  });
});

describe('windows', () => {
  const returns = garchReturns(330);
  const sample = sampleOf(returns);

  test('cover each origin once, and estimate on their own slice', () => {
    const request = { model: 'garch', fixed: GARCH };
    const { windows, forecasts, next } = backtest(request, sample, {
      testFrom: 300,
      refitEvery: 12,
      window: 100,
    });
    expect(windows.map(({ from, firstOrigin, lastOrigin }) => [from, firstOrigin, lastOrigin])).toEqual([
      [200, 299, 310],
      [212, 311, 322],
      [224, 323, 329],
    ]);
    expect(forecasts.map(({ target }) => target)).toEqual(Array.from({ length: 30 }, (_, i) => 300 + i));
    expect(forecasts.map(({ realized }) => realized)).toEqual([...returns.slice(300)]);
    expect(forecasts[12].mean).toBeCloseTo(returns.slice(212, 312).reduce((a, b) => a + b) / 100, 12);
    expect(next).toMatchObject({ origin: 329, target: 330 });
  });

  test.each([1, 3])(
    'forecast beyond the data what a longer backtest forecasts there, at horizon %i',
    (horizon) => {
      for (const end of [309, 310, 311]) {
        const options = { testFrom: 300, refitEvery: 5, horizon, levels: [0.05] };
        const run = (length) => backtest({ model: 'garch' }, sampleOf(returns.slice(0, length)), options);
        const { next } = run(end);
        expect(run(end + 3).forecasts.find(({ origin }) => origin === end - 1)).toMatchObject(next);
      }
    },
  );

  test('give the same bits in any order and through the wire', () => {
    const given = [quickRequest(models[0]), sample, { testFrom: 320, refitEvery: 4 }];
    const planned = plan(...given);
    const sent = (data) => decode(encode(data));
    const outcomes = [2, 0, 1].map((index) => sent(runWindow(sent(windowTask(planned, index)))));
    const result = backtest(...given);
    expect(assembleBacktest(planned, outcomes)).toEqual(result);
    expect(result.warnings.join()).toMatch(/fits (did not converge|gave a warning)/);
  });

  test('run no chain when every parameter is fixed', () => {
    const request = { fixed: { mu: 0, phi: 0.9, sigma: 0.2 } };
    const run = (more) => backtest({ ...request, ...more }, sample, { testFrom: 320 });
    const result = run({ settings: { warmup: 1e6, draws: 1e6 } });
    expect(result.windows[0].verdict.headline).toBe('Evaluated');
    expect(result.forecasts).toEqual(run({ method: 'grid' }).forecasts);
  });

  test('use lighter chains than a fit, unless told otherwise', () => {
    expect(buildProblem({ settings: { draws: 9 } }, sample, 'backtest').settings).toEqual({
      chains: 2,
      warmup: 500,
      draws: 9,
    });
    expect(buildProblem({}, sample).settings.chains).toBe(4);
  });

  test('lose no other when one fails', () => {
    const stale = sampleOf(returns.slice().fill(0, 130, 160));
    const result = backtest({ model: 'ewma' }, stale, { testFrom: 40, refitEvery: 30, window: 30 });
    expect(result.windows.filter(({ failure }) => failure)).toMatchObject([
      { firstOrigin: 159, failure: expect.stringMatching(/constant/) },
    ]);
    const origins = Array.from({ length: 290 }, (_, i) => 39 + i).filter(
      (origin) => origin < 159 || origin > 188,
    );
    expect(result.forecasts.map(({ origin }) => origin)).toEqual(origins);
    expect(result.warnings[0]).toMatch(/1 of 10 windows failed/);
    expect(result.verdict.level).not.toBe('good');
  });

  test('warn of a level that the look-back cannot reach', () => {
    const { warnings } = backtest({ model: 'historical' }, sample, { testFrom: 320, levels: [0.001, 0.01] });
    expect(warnings).toEqual([expect.stringMatching(/10 of 10 forecasts .* at 0.001,/)]);
  });

  test.each([
    [{ testFrom: 330 }, /outside the data/],
    [{ testFrom: 5 }, /leaves 5 earlier/],
    [{ window: 301 }, /longer than the 300/],
    [{ window: 10 }, /too short/],
    [{ refitEvery: 0 }, /--refit-every/],
    [{ window: 'rolling' }, /--window/],
    [{ levels: [0.99] }, /write 0.01/],
    [{ levels: [] }, /--levels/],
    [{ horizon: 31 }, /longer than the 30/],
    [{ horizon: 1.5 }, /--horizon/],
  ])('refuse %o', (options, message) => {
    expect(flagged(() => plan({ model: 'ewma' }, sample, { testFrom: 300, ...options }))).toThrow(message);
  });
});

describe('horizons and missing returns', () => {
  const returns = garchReturns(60);
  const independent = { model: 'garch', options: { mean: 'zero' }, fixed: { omega: 4, alpha: 0, beta: 0 } };

  test('log returns add, and the simulated law is the known one', () => {
    const result = backtest(independent, sampleOf(returns), { testFrom: 50, horizon: 4, levels: [0.01] });
    const [first] = result.forecasts;
    expect(first).toMatchObject({ origin: 49, target: 53 });
    expect(first.realized).toBeCloseTo(returns[50] + returns[51] + returns[52] + returns[53], 12);
    expect(first.var[0] / (4 * -2.326348)).toBeCloseTo(1, 1);
    expect(first.es[0] / (4 * -2.665214)).toBeCloseTo(1, 1);
    const { forecasts, levels, notes, logScore } = backtestSummary(result);
    expect([forecasts, logScore, levels['0.01'].kupiecP]).toEqual([7, undefined, undefined]);
    expect(levels['0.01'].nonOverlapping).toMatchObject({ forecasts: 2, kupiecP: expect.any(Number) });
    expect(notes[0]).toMatch(/overlap/);
  });

  test.each([
    ['percent', [10, -50], -45],
    ['decimal', [0.1, -0.5], -0.45],
  ])('simple returns compound, in %s', (unit, last, total) => {
    const sample = { ...sampleOf([...returns.map((value) => value / 100), ...last]), unit };
    const { forecasts } = backtest({ model: 'ewma' }, sample, {
      testFrom: 60,
      horizon: 2,
      returns: 'simple',
    });
    expect(forecasts[0].realized).toBeCloseTo(total, 12);
  });

  test.each([
    [1, 9],
    [2, 7],
  ])('a missing return is forecast but not scored, at horizon %i', (horizon, scored) => {
    const result = backtest({ model: 'ewma' }, sampleOf(returns.with(55, NaN)), { testFrom: 50, horizon });
    expect(result.evaluation.forecasts).toBe(scored);
    expect(numbersIn(result).every(Number.isFinite)).toBe(true);
    const { columns, rows } = tableValues(forecastsExport({}, result));
    expect(columns.join()).toBe(
      'origin,target,realized,mean,sd,pit,log_density,var_0.01,es_0.01,var_0.05,es_0.05',
    );
    expect(rows.find((row) => row[1] === 56).slice(2, 7)).toEqual([
      undefined,
      expect.closeTo(0, 1),
      expect.any(Number),
      undefined,
      undefined,
    ]);
  });

  test('the fan is exact in period one, and follows the variance forecast after it', () => {
    const fixed = { mean: 0.2, ...GARCH };
    const problem = buildProblem(
      { model: 'garch', options: { mean: 'constant' }, fixed },
      sampleOf(returns.with(59, 6)),
    );
    const fit = fitInProcess(problem);
    const { periods } = forecastFan(problem, fit, { horizon: 10, levels: [0.01], returns: 'log' }).series[0];
    let variance = 0.05 + 0.1 * 5.8 ** 2 + 0.85 * fit.series[0].mean[59] ** 2;
    expect(periods[0].cumulativeReturn.var[0]).toBeCloseTo(0.2 - 2.326347874 * Math.sqrt(variance), 7);
    let total = 0;
    for (const { ahead, volatility, cumulativeReturn } of periods) {
      total += variance;
      expect(Math.abs((volatility.mean ** 2 + volatility.sd ** 2) / variance - 1)).toBeLessThan(0.01);
      expect(Math.abs(cumulativeReturn.sd / Math.sqrt(total) - 1)).toBeLessThan(0.015);
      expect(Math.abs(cumulativeReturn.mean - 0.2 * ahead)).toBeLessThan(4 * Math.sqrt(total / 50_000));
      variance = 0.05 + 0.95 * variance;
    }
  });
});

test.each(referenceCases('reference', 'forecast.json'))(
  'gives the reference forecasts: $name',
  async ({ data, args, expected }) => {
    const flag = (name) => args.match(new RegExp(`--${name} (\\S+)`))?.[1];
    const { table } = await readFile(readFileSync(referencePath('data', data)), data, {});
    const selection = Object.fromEntries(['values', 'unit', 'from', 'to'].map((name) => [name, flag(name)]));
    const { sample, times } = select(table, { ...selection, columns: [flag('columns')] });
    const dates = Array.from(times, (time) => formatTime(time));
    const request = {
      method: flag('method'),
      options: { mean: flag('mean'), errors: flag('errors'), leverage: args.includes('--leverage') },
      fixed: Object.fromEntries(
        flag('fix')
          .split(',')
          .map((pair) => pair.split('='))
          .map(([name, value]) => [name, Number(value)]),
      ),
    };
    const result = backtest(request, sample, { testFrom: dates.indexOf(flag('test-from')), levels: [0.01] });
    expect(backtestSummary(result)).toMatchObject({
      forecasts: expected.forecasts,
      levels: { 0.01: { exceedances: expected.exceedances } },
    });
    const { columns, rows } = tableValues(
      forecastsExport({ times: Float64Array.from(dates, Date.parse) }, result),
    );
    for (const { origin, target, ...figures } of expected.rows) {
      const row = rows.find((candidate) => candidate[0] === origin);
      expect(row[1]).toBe(target);
      for (const [name, value] of Object.entries(figures)) {
        expect(Math.abs(row[columns.indexOf(name)] - value)).toBeLessThan(
          0.002 * Math.max(Math.abs(value), 1),
        );
      }
    }
  },
);
