import { writeFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { fitInProcess } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { correlationMatrix, correlationPath } from '../../src/workspace/runs/correlations.ts';
import { importFiles, joinDatasets, simulateDataset } from '../../src/workspace/datasets/datasets.ts';
import { describeFit, startFit } from '../../src/workspace/fits.ts';
import { forecastRun } from '../../src/workspace/forecasts.ts';
import { describeModel } from '../../src/workspace/models/models.ts';
import { exportTable, runDetail } from '../../src/workspace/runs.ts';
import { Workspace } from '../../src/workspace/workspace.ts';
import { builtWorker, scratchFolder } from '../support/cli.js';
import { panelCsv } from '../support/panel.js';

const path = scratchFolder();
const workspace = new Workspace({ file: path('workspace'), workers: 1, workerFile: builtWorker });
afterAll(() => workspace.close());

async function imported(name, text) {
  writeFileSync(path(name), text);
  return (await importFiles(workspace, [{ path: path(name), name }])).dataset.id;
}

async function fitted(request) {
  const { run, ended } = await startFit(workspace, request);
  expect(await ended).toMatchObject({ status: 'done' });
  return run;
}

test('gives the same correlations by date, by pair and as a table, across stored blocks', async () => {
  const names = Array.from({ length: 40 }, (_, i) => `S${i}`);
  const dataset = await imported('wide.csv', panelCsv(names, 281));
  const run = await fitted({ dataset, model: 'ewma', selection: { columns: names } });
  const { sample, result, hasCorrelations } = await runDetail(workspace, run);
  expect([hasCorrelations, result.correlations]).toEqual([true, undefined]);

  const { values } = fitInProcess(buildProblem({ model: 'ewma' }, sample)).correlations;
  const pairs = names.flatMap((a, i) => names.slice(i + 1).map((b) => `${a},${b}`));
  const pair = pairs.indexOf('S7,S31');
  const lines = Buffer.from((await exportTable(workspace, run, 'correlation')).bytes)
    .toString()
    .trim()
    .split('\n');
  expect([lines[0], lines.length]).toEqual(['date,a,b,mean', values.length + 1]);
  const byPair = correlationPath(workspace, run, ['S31', 'S7']).values;
  // A block holds 257 of these periods.
  for (const period of [0, 256, 257, 279]) {
    const expected = values.slice(period * pairs.length, (period + 1) * pairs.length);
    expect(correlationMatrix(workspace, run, period).values).toEqual(expected);
    expect(byPair[period]).toBe(expected[pair]);
    const [date, a, b, mean] = lines[1 + period * pairs.length + pair].split(',');
    expect([Date.parse(date), a, b]).toEqual([Date.UTC(2020, 0, 2 + period), 'S7', 'S31']);
    expect(Number(mean)).toBeCloseTo(expected[pair], 6);
  }
  expect(() => correlationMatrix(workspace, run, 280)).toThrow('from 0 to 279');
  expect(() => correlationPath(workspace, run, ['S1', 'S1'])).toThrow('two different series');
});

test('simulates several series, fits them without the true states, and forecasts alike at any horizon', async () => {
  const names = ['A', 'B', 'C'];
  const values = { loading: 1, mu: 0, phi: 0.9, sigma: 0.2 };
  const { parameters } = describeModel({ model: 'factor-sv' }, { names, unit: 'percent' });
  const fixed = Object.fromEntries(parameters.map(({ name }) => [name, values[/^[a-z]+/.exec(name)[0]]]));
  const { dataset } = await simulateDataset(workspace, { model: 'factor-sv', fixed, length: 150 });
  expect(dataset.columns.length).toBeGreaterThan(3);
  const twoFactors = await describeFit(workspace, {
    dataset: dataset.id,
    model: 'factor-sv',
    options: { factors: 2 },
  });
  expect([twoFactors.error, twoFactors.sample.names]).toEqual([undefined, names]);

  const run = await fitted({
    dataset: dataset.id,
    model: 'factor-sv',
    settings: { chains: 1, warmup: 30, draws: 30 },
  });
  const [short, long] = [
    await forecastRun(workspace, { run, horizon: 2 }),
    await forecastRun(workspace, { run, horizon: 3 }),
  ];
  expect(long.series.map(({ name, periods }) => ({ name, periods: periods.slice(0, 2) }))).toEqual(
    short.series,
  );
});

test('speaks of datasets when they cannot be joined', async () => {
  const early = await imported('early.csv', 'Date,X\n2001-01-01,1\n2001-01-02,2\n2001-01-03,3\n');
  const late = await imported('late.csv', 'Date,Y\n2002-01-01,1\n2002-01-02,2\n2002-01-03,3\n');
  await expect(joinDatasets(workspace, [early, late])).rejects.toThrow(
    /^The datasets have no date in common/,
  );
});
