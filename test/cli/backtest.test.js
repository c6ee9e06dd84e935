import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { normalCdf } from '../../src/engine/numerics/special.ts';
import { scratchFolder, writePrices } from '../support/cli.js';
import { hasReference, referenceCases, referencePath } from '../support/reference.js';
import { inProcess } from './in-process.js';

const path = scratchFolder();
const { run, json } = inProcess(path('workspace'));
const prices = writePrices(path('prices.csv'), { rows: 300 });

async function exported(id, table) {
  const [header, ...lines] = (await run('export', id, '--table', table)).stdout
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return {
    header,
    rows: lines.map((cells) => Object.fromEntries(header.map((name, i) => [name, cells[i]]))),
  };
}

describe.skipIf(!hasReference)('the reference forecasts', () => {
  it.each(referenceCases('reference', 'forecast.json'))(
    '$name',
    async ({ data, args, observations, expected }) => {
      const result = await json('backtest', referencePath('data', data), ...args.split(' '));
      const { forecasts, exceedances } = expected;
      expect(result).toMatchObject({
        status: 'done',
        observations,
        backtest: { forecasts, levels: { 0.01: { exceedances } } },
      });
      const { header, rows } = await exported(result.run, 'forecasts');
      expect(header.join()).toBe('origin,target,realized,mean,sd,pit,log_density,var_0.01,es_0.01');
      expect(rows).toHaveLength(forecasts);
      for (const { origin, target, ...figures } of expected.rows) {
        const row = rows.find((candidate) => candidate.target === target);
        expect(row.origin).toBe(origin);
        for (const [name, value] of Object.entries(figures))
          expect(Number(row[name]), `${name} on ${target}`).toBeCloseTo(value, 4);
      }
    },
  );
});

describe('the backtest command', () => {
  it('is repeated by its spec and its command line, and sends a forecast to a fit', async () => {
    const options =
      '--model garch --test-from 2020-08 --refit-every 30 --window 150 --levels 0.1,0.025 --horizon 2';
    const first = await json('backtest', prices, ...options.split(' '));
    expect(first.spec.backtest).toEqual({
      testFrom: '2020-08',
      refitEvery: 30,
      window: 150,
      levels: [0.025, 0.1],
      horizon: 2,
    });
    writeFileSync(path('spec.json'), JSON.stringify(first.spec));
    const [bySpec, byCommand, asFit, forecast] = await Promise.all([
      json('backtest', '--spec', path('spec.json')),
      json(...first.commandLine.split(' ').slice(1)),
      run('fit', '--spec', path('spec.json')),
      run('forecast', first.run),
    ]);
    expect(bySpec.backtest).toEqual(first.backtest);
    expect(byCommand.backtest).toEqual(first.backtest);
    expect(asFit).toMatchObject({ status: 2, stderr: expect.stringContaining('volscope backtest --spec') });
    expect(forecast).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/volscope fit prices@1 .*--model garch/),
    });
  });

  it('repeats a backtest of several series by its command line', async () => {
    const rows = Array.from({ length: 200 }, (_, t) => `${Math.sin(t * t)},${Math.cos(t ** 3)}`);
    writeFileSync(path('pair.csv'), ['A,B', ...rows].join('\n'));
    const options =
      '--columns A,B --values returns --model ewma --test-from 150 --weights A=0.7,B=0.3 --cost-bps 5';
    const first = await json('backtest', path('pair.csv'), ...options.split(' '));
    expect(first.spec.backtest).toMatchObject({ weights: { A: 0.7, B: 0.3 }, costBps: 5 });
    expect((await json(...first.commandLine.split(' ').slice(1))).spec).toEqual(first.spec);
  });

  it('asks for the start of the test', async () => {
    expect(await run('backtest', prices, '--model', 'local-level')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('no backtest'),
    });
    expect(await run('backtest', prices)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--test-from'),
    });
  });
});

describe('the forecast command', () => {
  it('gives the normal VaR of a model with constant variance, growing with the root of time', async () => {
    const fixed = 'mean=0,omega=4,alpha=0,beta=0';
    const fit = await json('fit', prices, '--model', 'garch', '--mean', 'constant', '--fix', fixed);
    const forecast = await json('forecast', fit.run, '--horizon', '9', '--levels', '0.05');
    expect(forecast).toMatchObject({
      origin: fit.lastDate,
      horizon: 9,
      unit: 'percent',
      parameterUncertainty: false,
    });
    const [pits, data] = await Promise.all([exported(fit.run, 'pit'), exported(fit.run, 'data')]);
    expect(Number(pits.rows[0].pit)).toBeCloseTo(normalCdf(data.rows[0].Close / 2), 10);
    const { periods } = forecast.series[0];
    expect(periods[0].cumulativeReturn.var[0]).toBeCloseTo(-2 * 1.644854, 5);
    expect(periods[8].cumulativeReturn.var[0] / (-6 * 1.644854)).toBeCloseTo(1, 1);
    expect(Number((await exported(fit.run, 'volatility')).rows.at(-1).mean)).toBeCloseTo(2, 10);
  });
});
