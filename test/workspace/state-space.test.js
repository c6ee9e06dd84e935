import { writeFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { importFiles } from '../../src/workspace/datasets/datasets.ts';
import { startFit } from '../../src/workspace/fits.ts';
import { forecastRun } from '../../src/workspace/forecasts.ts';
import { previewReport } from '../../src/workspace/reports/reports.ts';
import { Workspace } from '../../src/workspace/workspace.ts';
import { builtWorker, scratchFolder } from '../support/cli.js';
import { sampleCsv, truths } from '../support/state-space-samples.js';

const path = scratchFolder();
const workspace = new Workspace({ file: path('workspace'), workers: 1, workerFile: builtWorker });
afterAll(() => workspace.close());

/** The spec's own key aside. */
const RISK_WORDS = /volatilit|annualised|\bVaR\b|backtest|(?:--|\uFDD0|“)unit|(?<!"|&quot;)\breturns?\b/i;

test('counts go from a file to a forecast, a comparison and a report without a word of risk', async () => {
  writeFileSync(path('counts.csv'), sampleCsv(truths.counts, 40));
  const { dataset } = await importFiles(workspace, [{ path: path('counts.csv'), name: 'counts.csv' }]);
  const runs = [];
  for (const fixed of [{}, { phi1: 0 }]) {
    const request = { dataset: dataset.id, model: 'poisson-factor', settings: { draws: 20 }, fixed };
    const { run, ended } = await startFit(workspace, request);
    expect(await ended).toMatchObject({ status: 'done' });
    expect(workspace.store.runs.get(run).summary.parameters['loading[A]']).toEqual({
      estimate: 1,
      fixed: true,
    });
    runs.push(run);
  }

  const forecast = await forecastRun(workspace, { run: runs[0], horizon: 2 });
  expect(JSON.stringify(forecast)).not.toMatch(/percent|returns/);
  expect(forecast.outlooks.map(({ subject }) => subject)).toEqual(['A', 'B']);
  expect(forecast.outlooks[0].periods[1].quantiles.every(Number.isInteger)).toBe(true);

  for (const some of [runs.slice(0, 1), runs]) {
    const text = (await previewReport(workspace, { runs: some })).markup.replace(/<[^>]+>/g, ' ');
    expect(text).toContain('Intensity of B');
    expect(RISK_WORDS.exec(text)?.[0]).toBeUndefined();
    expect(text).toContain(some.length > 1 ? 'has the lowest BIC' : 'Likelihood by number of factors');
  }
});
