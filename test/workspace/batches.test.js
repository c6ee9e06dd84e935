import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import * as batches from '../../src/workspace/batches/batches.ts';
import { backtestFlags, coverageFindings, fitFlags } from '../../src/workspace/batches/findings.ts';
import { batchJson, exportBatch, viewBatch } from '../../src/workspace/batches/table.ts';
import { importFiles } from '../../src/workspace/datasets/datasets.ts';
import { startFit } from '../../src/workspace/fits.ts';
import { choosableRuns, deleteRuns, listRuns, purgeRuns, restoreRuns } from '../../src/workspace/library.ts';
import { runDetail } from '../../src/workspace/runs.ts';
import { Workspace } from '../../src/workspace/workspace.ts';
import { scratchFolder, startScript, until } from '../support/cli.js';
import { writeBook } from '../support/book.js';
import { DIES } from './faulty-worker.js';

const path = scratchFolder();
const workerFile = fileURLToPath(new URL('faulty-worker.js', import.meta.url));
const open = () => new Workspace({ file: path('workspace'), workers: 1, workerFile });
let workspace = open();
afterAll(() => workspace.close());

const SOUND = ['S1', 'S2', 'S3', 'S4', 'S5', 'S6'];
const settings = { chains: 2, warmup: 20, draws: 30 };
const sampled = { dataset: 'book', settings, selection: { columns: ['Flat', ...SOUND] } };
const bySeries = ({ rows }) => Object.fromEntries(rows.map((row) => [row.series, row]));
const summaryOf = (batch) => workspace.store.batches.find(batch).summary;
const resultsOf = (batch) =>
  batchJson(workspace, batch).rows.map(({ series, status, finding, figures, parameters }) => ({
    series,
    status,
    finding,
    figures,
    parameters,
  }));

async function finished(request) {
  const { batch, ended } = await batches.startBatch(workspace, { dataset: 'book', ...request });
  expect(await ended).toEqual({ status: 'done' });
  return batch;
}

let whole;
beforeAll(async () => {
  await importFiles(workspace, [
    { path: writeBook(path('book.csv'), { series: 6, odd: true }), name: 'book.csv' },
  ]);
  whole = await finished(sampled);
});

describe('the table', () => {
  test('gives each series what it gets alone, and says why a bad one has nothing', async () => {
    const rows = bySeries(batchJson(workspace, whole));
    expect(rows.Flat).toMatchObject({
      status: 'failed',
      flags: ['failed'],
      error: expect.stringMatching(/constant/),
    });
    const { run, ended } = await startFit(workspace, { ...sampled, selection: { columns: ['S4'] } });
    await ended;
    const { summary, result } = await runDetail(workspace, run);
    expect(workspace.store.runs.get(rows.S4.run).spec).toEqual(workspace.store.runs.get(run).spec);
    expect(rows.S4).toMatchObject({ parameters: summary.parameters, flags: ['not-converged'] });
    const latest = result.series.find(({ quantity }) => quantity === 'volatility').mean.at(-1);
    expect(rows.S4.figures.annual_volatility).toBeCloseTo(
      (latest / 100) * Math.sqrt(summary.periodsPerYear),
      12,
    );
    expect(rows.S4.figures.rhat).toBe(Math.max(...Object.values(summary.parameters).map(({ rhat }) => rhat)));

    expect(listRuns(workspace, {}).runs.map((listed) => listed.run)).toEqual([run]);
    expect(choosableRuns(workspace, { chosen: [run, rows.S4.run] })).toMatchObject([
      { run: rows.S4.run },
      { run },
    ]);
    expect(choosableRuns(workspace, { batch: whole })).toHaveLength(6);
    expect(listRuns(workspace, { batch: whole, limit: 2 })).toMatchObject({
      matching: 6,
      runs: { length: 2 },
    });
  });

  test('flags failed coverage and a series that ends early', async () => {
    const batch = await finished({
      model: 'historical',
      options: { lookback: 100 },
      backtest: { testFrom: '2020-06-01', refitEvery: 'never', levels: [0.05] },
    });
    const view = viewBatch(workspace, batch);
    const rows = bySeries(view);
    expect(view.counts).toEqual({ series: 9, done: 8, failed: 1, left: 0 });
    expect(rows.Wild.flags).toContain('failed-coverage');
    expect(rows.Wild.finding).toMatch(/5% VaR understates the risk/);
    expect(rows.Delisted.finding).toMatch(/Ends on 2020-\d\d-\d\d, unlike most/);
    expect(viewBatch(workspace, batch, { flagged: 'failed-coverage', search: 'wil' }).rows).toEqual([
      rows.Wild,
    ]);
  });

  test.each([false, true])('sorts by a figure, with rows that lack it last (reverse: %s)', (reverse) => {
    const { rows } = viewBatch(workspace, whole, { sort: 'phi', reverse });
    const values = rows.slice(0, -1).map(({ figures }) => figures.phi);
    expect(values).toEqual(values.toSorted((a, b) => (reverse ? a - b : b - a)));
    expect(rows.at(-1).series).toBe('Flat');
    const lines = Buffer.from(exportBatch(workspace, whole, 'csv', { sort: 'phi', reverse }).bytes)
      .toString()
      .split('\n');
    expect(Number(lines[1].split(',').at(lines[0].split(',').indexOf('phi')))).toBe(values[0]);
    expect(() => viewBatch(workspace, whole, { sort: 'pih' })).toThrow(/no column "pih"/);
  });

  test('allows for the number of coverage tests, and uses those on forecasts that do not overlap', () => {
    const level = (more) => ({ exceedances: 9, expected: 2.5, ...more });
    const flagged = (first) =>
      coverageFindings({ levels: { 0.01: level(first), 0.05: level({}) } }).map(([, reason]) => reason);
    expect(flagged({ kupiecP: 0.013, christoffersenP: 0.013 })).toEqual([]);
    expect(flagged({ kupiecP: 0.012 })).toEqual([
      'The 1% VaR understates the risk: 9 exceedances, 2.5 expected',
    ]);
    expect(flagged({ kupiecP: 0.5, christoffersenP: 0.012 })[0]).toMatch(/fails conditional coverage/);
    expect(flagged({ nonOverlapping: { forecasts: 900, exceedances: 1, kupiecP: 0.001 } })[0]).toMatch(
      /overstates.* 9.0 expected/,
    );
  });

  test('tells doubt about convergence from other doubt', () => {
    const flags = (level, digest, backtest) =>
      (backtest ? backtestFlags : fitFlags)({ verdict: { level, headline: '' }, backtest }, digest).map(
        ([flag]) => flag,
      );
    expect(flags('good', { hasDraws: true })).toEqual([]);
    expect(flags('caution', { hasDraws: true })).toEqual(['not-converged']);
    expect(flags('caution', {})).toEqual(['caution']);
    expect(flags('bad', {})).toEqual(['not-converged']);
    expect(flags('bad', { unsoundFits: 1 }, { levels: {} })).toEqual(['not-converged', 'failed-coverage']);
  });
});

test.each([
  [{ model: 'dcc' }, /a batch takes each alone/],
  [{ fixed: { nope: 1 } }, /no parameter "nope"/],
  [{ selection: { columns: ['S1', 's1'] } }, /named twice/],
  [{ selection: { columns: ['S1', 'S99'] } }, /no column "S99"/],
])('a request that suits no series stores nothing: %j', async (request, message) => {
  const before = batches.listBatches(workspace).length;
  await expect(batches.startBatch(workspace, { dataset: 'book', ...request })).rejects.toThrow(message);
  expect(batches.listBatches(workspace)).toHaveLength(before);
});

describe('a batch that is stopped', () => {
  const partway = (batch) => until(() => summaryOf(batch).counts.done > 0);

  test('by cancelling has had few runs in flight, and resumes to the same results', async () => {
    const { batch, ended } = await batches.startBatch(workspace, sampled);
    await partway(batch);
    expect(() => batches.resumeBatch(workspace, batch)).toThrow(/already under way/);
    expect(workspace.store.runs.countUnderWay()).toBe(1);
    const { status, counts } = await batches.cancelBatch(workspace, batch);
    expect([status, (await ended).status]).toEqual(['cancelled', 'cancelled']);
    expect(listRuns(workspace, { batch }).matching).toBeLessThanOrEqual(counts.done + 2);
    expect(counts.left).toBeGreaterThan(0);
    await batches.resumeBatch(workspace, batch).ended;
    expect(resultsOf(batch)).toEqual(resultsOf(whole));
  });

  test('by closing resumes to the same results', async () => {
    const { batch, ended } = await batches.startBatch(workspace, sampled);
    await partway(batch);
    await workspace.close();
    expect((await ended).status).toBe('interrupted');
    workspace = open();
    expect(summaryOf(batch).status).toBe('interrupted');
    await batches.resumeBatch(workspace, batch).ended;
    expect(resultsOf(batch)).toEqual(resultsOf(whole));
  });

  test('by a kill resumes from the command line to the same results', async () => {
    const volscope = (...args) =>
      startScript('bin/volscope.js', [...args, '--workers', '1'], { VOLSCOPE_WORKSPACE: workspace.file });
    const flags = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, `${value}`]);
    const { child, output, exited } = volscope('batch', 'book', '--columns', `Flat,${SOUND}`, ...flags);
    await new Promise((resolve) => child.stderr.once('data', resolve));
    const [, batch] = /Batch (\w+)/.exec(output.stderr);
    while (listRuns(workspace, { batch }).matching < 3)
      await new Promise((resolve) => setTimeout(resolve, 1));
    child.kill('SIGKILL');
    await exited;
    expect(summaryOf(batch).status).toBe('interrupted');
    const { status, stdout } = await volscope('resume', batch, '--flagged', '--sort', 'series', '--json')
      .exited;
    expect(status).toBe(0);
    expect(JSON.parse(stdout).rows.map(({ series }) => series)).toEqual(['Flat', ...SOUND]);
    expect(resultsOf(batch)).toEqual(resultsOf(whole));
  });
});

test('a series whose worker dies fails alone, and the next is still tried', async () => {
  const batch = await finished({
    seed: DIES,
    settings: { chains: 2 },
    selection: { columns: ['S1', 'S2', 'Flat'] },
  });
  expect(viewBatch(workspace, batch).rows.map(({ finding }) => finding)).toEqual(
    [/worker stopped/, /worker stopped/, /constant/].map((reason) => expect.stringMatching(reason)),
  );
});

test('deleting takes its runs and keeps its data until it is purged', async () => {
  const { dataset } = await importFiles(workspace, [
    { path: writeBook(path('two.csv'), { series: 2 }), name: 'two.csv' },
  ]);
  const batch = await finished({ dataset: 'two', model: 'ewma' });
  const [first, second] = viewBatch(workspace, batch).rows.map(({ run }) => run);
  await deleteRuns(workspace, [first]);
  expect(listRuns(workspace, { deleted: true }).matching).toBe(1);
  await batches.deleteBatch(workspace, batch);
  expect(listRuns(workspace, { deleted: true }).matching).toBe(0);
  expect(() => restoreRuns(workspace, [second])).toThrow(/batch \w+ was deleted/);
  batches.restoreBatch(workspace, batch);
  expect(viewBatch(workspace, batch).rows.map(({ status }) => status)).toEqual(['done', 'deleted']);
  await purgeRuns(workspace, [first, second]);
  workspace.store.datasets.delete('two');
  expect(viewBatch(workspace, batch).counts).toEqual({ series: 2, done: 0, failed: 0, left: 0 });

  await batches.deleteBatch(workspace, batch);
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 31 * 86_400_000 });
  expect(batches.listBatches(workspace).map((kept) => kept.batch)).not.toContain(batch);
  vi.useRealTimers();
  expect(workspace.store.datasets.find(dataset.id)).toBeUndefined();

  const locks = () => readdirSync(path()).filter((name) => name.includes('-owner-'));
  const before = locks();
  const { batch: running, ended } = await batches.startBatch(workspace, sampled);
  await batches.purgeBatch(workspace, running);
  expect((await ended).status).toBe('cancelled');
  expect(listRuns(workspace, { batch: running }).matching).toBe(0);
  expect(locks()).toEqual(before);
});
