import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { simulateModel } from '../../src/engine/models/simulate.ts';
import { importFiles } from '../../src/workspace/datasets/datasets.ts';
import { describeFit, startFit } from '../../src/workspace/fits.ts';
import { cancelRun, exportTable, resumeRun, runDetail, runProgress } from '../../src/workspace/runs.ts';
import { Workspace } from '../../src/workspace/workspace.ts';
import { scratchFolder, until, writePrices } from '../support/cli.js';
import { flagged } from '../support/messages.js';
import { FATAL_LEVEL, FATAL_ORIGIN } from './faulty-worker.js';

const path = scratchFolder();
const workerFile = fileURLToPath(new URL('faulty-worker.js', import.meta.url));
const open = (workers) =>
  new Workspace({ file: path('workspace'), workers, workerFile, pace: { progressSeconds: 0.01 } });
const [one, many] = [open(1), open(3)];

const request = {
  dataset: 'prices',
  settings: { chains: 1, warmup: 100, draws: 200 },
  backtest: { testFrom: '2020-05-01', refitEvery: 8 },
};
const undated = { dataset: 'undated', selection: { values: 'returns', unit: 'percent' }, model: 'garch' };

beforeAll(async () => {
  const [{ values }] = simulateModel({ fixed: { mu: 0, phi: 0.9, sigma: 0.3 } }, 400);
  // The second hundred never moves.
  writeFileSync(path('undated.csv'), ['r', ...values.fill(0, 100, 200)].join('\n'));
  for (const file of [path('undated.csv'), writePrices(path('prices.csv'))])
    await importFiles(one, [{ path: file, name: file }]);
});
afterAll(() => Promise.all([one.close(), many.close()]));

async function finished(workspace, started) {
  const { run, ended } = await started;
  expect((await ended).status).toBe('done');
  return runDetail(workspace, run);
}
const csv = async ({ summary }, table) =>
  new TextDecoder()
    .decode((await exportTable(one, summary.run, table)).bytes)
    .trim()
    .split('\n');

describe('a backtest on the pool', () => {
  it('gives the same bits on one worker, on many, and when cancelled and resumed', async () => {
    const { backtest } = await finished(one, startFit(one, request));
    expect((await describeFit(one, request)).workload).toEqual({
      fits: backtest.windows.length,
      forecasts: backtest.forecasts.length,
      firstFitPeriods: 120,
    });
    expect((await finished(many, startFit(many, request))).backtest).toEqual(backtest);

    const { run } = await startFit(one, request);
    await until(() => runProgress(one, run).summary.progress?.fraction > 0);
    expect((await cancelRun(one, run)).status).toBe('cancelled');
    const saved = one.store.runs.parts(run, 'checkpoint', 'windows').length;
    expect(saved).toBeGreaterThan(0);
    expect(saved).toBeLessThan(backtest.windows.length);
    expect((await finished(many, resumeRun(many, run))).backtest).toEqual(backtest);
  });

  it('keeps the other windows when one kills its worker', async () => {
    const backtest = { testFrom: '2020-05-01', refitEvery: 20, levels: [FATAL_LEVEL] };
    const detail = await finished(many, startFit(many, { dataset: 'prices', model: 'ewma', backtest }));
    expect(detail.backtest.windows.filter(({ failure }) => failure)).toMatchObject([
      { firstOrigin: FATAL_ORIGIN, failure: expect.stringContaining('worker stopped') },
    ]);
    expect(detail.summary.backtest).toMatchObject({ failedWindows: 1, forecasts: 79 - 20 });
    expect(detail.summary.verdict.level).not.toBe('good');
  });

  it('counts undated data from 1, and reports a window that cannot be fitted', async () => {
    const detail = await finished(
      one,
      startFit(one, { ...undated, backtest: { testFrom: '101', refitEvery: 100, window: 100 } }),
    );
    expect(detail.backtest.windows.map(({ failure }) => failure !== undefined)).toEqual([
      false,
      true,
      false,
      false,
    ]);
    expect((await csv(detail, 'forecasts'))[1]).toMatch(/^100,101,0,/);
    expect((await csv(detail, 'windows'))[2]).toMatch(/^101,200,299,,.{20}/);
    const { levels } = detail.summary.backtest;
    expect(await csv(detail, 'breaches')).toHaveLength(
      1 + levels[0.01].exceedances + levels[0.05].exceedances,
    );
    expect((await csv(detail, 'tests'))[1].split(',')[4]).toBe(String(levels[0.01].kupiecP));
  });

  it.each([
    [{ testFrom: 'soon' }, /--test-from "soon" is not a date/],
    [{ testFrom: '2031' }, /nothing to test.*2020-01-02 to 2020-07-18/],
    [{ testFrom: '1999' }, /nothing to fit on/],
    [{ levels: [0.99] }, /write 0.01/],
    [{ window: 5000 }, /--window 5000 is longer/],
    [{ refitEvery: 0 }, /--refit-every must/],
    [{ testFrom: '2020-05-01' }, /observation number from 1 to 400/, undated],
  ])('refuses %j and stores nothing', async (backtest, message, data = request) => {
    const before = one.store.runs.list().length;
    await expect(flagged(startFit(one, { ...data, backtest }))).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(message),
    });
    expect(one.store.runs.list()).toHaveLength(before);
  });
});
