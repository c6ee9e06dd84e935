// A workspace that a release saved opens, whole, in every later one. scripts/make-workspace-fixture.js keeps another.
// Stored figures must be read to the last digit. Nothing here needs today's samplers to draw what those of then drew.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { checkWorkspace, restoreBackup } from '../../src/workspace/backups/backups.ts';
import { listBatches, restoreBatch, resumeBatch } from '../../src/workspace/batches/batches.ts';
import { startFit } from '../../src/workspace/fits.ts';
import { forecastRun } from '../../src/workspace/forecasts.ts';
import { restoreRuns } from '../../src/workspace/library.ts';
import { exportRun, importRuns } from '../../src/workspace/run-files.ts';
import { resumeRun, runDetail } from '../../src/workspace/runs.ts';
import { extendRun } from '../../src/workspace/runs/extend.ts';
import { migrations } from '../../src/workspace/store/migrations.ts';
import { Workspace } from '../../src/workspace/workspace.ts';
import { builtWorker, scratchFolder } from '../support/cli.js';
import { withSqlite } from '../workspace/durable-support.js';
import { firstForecast, readRun, readWhole } from './read-whole.js';

/** Forecasts are simulated afresh. A parameter that was misread would move them by more. */
const FORECAST_TOLERANCE = 0.1;

const path = scratchFolder();
const kept = (name) => fileURLToPath(new URL(`kept/${name}`, import.meta.url));
const stems = readdirSync(kept('')).flatMap((name) => /^(.*)\.sqlite\.gz$/.exec(name)?.[1] ?? []);

function unpacked(stem, name) {
  writeFileSync(path(name), gunzipSync(readFileSync(kept(`${stem}.sqlite.gz`))));
  return path(name);
}

test('a workspace of today’s format is kept, with a value in every column', () => {
  const stem = stems.findLast((name) => name.endsWith(`-format-${migrations.length}`));
  const unused = withSqlite(unpacked(stem, 'columns'), (connection) =>
    connection
      .prepare(
        `SELECT t.name, c.name FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table'`,
      )
      .raw()
      .all()
      .filter(
        ([table, column]) => !connection.prepare(`SELECT 1 FROM ${table} WHERE ${column} NOT NULL`).get(),
      ),
  );
  // Only a fault of the store itself fails a whole batch.
  expect(unused).toEqual([['batches', 'error']]);
});

describe.each(stems)('the workspace of %s', (stem) => {
  const { madeAt, whole, forecasts } = JSON.parse(gunzipSync(readFileSync(kept(`${stem}.json.gz`))));
  const runs = Object.values(whole).flatMap(({ summary }) => summary ?? []);
  const workspace = new Workspace({ file: unpacked(stem, stem), workers: 1, workerFile: builtWorker });
  // Or its deleted runs would be purged.
  beforeAll(
    () => void vi.useFakeTimers({ toFake: ['Date'], now: new Date(madeAt), shouldAdvanceTime: true }),
  );
  afterAll(async () => {
    await workspace.close();
    vi.useRealTimers();
  });

  async function resultOf({ run, ended }) {
    expect((await ended).status).toBe('done');
    const { result, backtest } = await runDetail(workspace, run);
    return result ?? backtest;
  }
  const afresh = async ({ run }) =>
    resultOf(await startFit(workspace, (await runDetail(workspace, run)).request));

  test('is read as it was written', async () => {
    expect(checkWorkspace(workspace).problems).toEqual([]);
    expect(await readWhole(workspace)).toMatchObject(whole);
  });

  test('forecasts from each fit', async () => {
    for (const [run, recorded] of Object.entries(forecasts)) {
      const ratio = firstForecast(await forecastRun(workspace, { run, horizon: 1 })) / recorded;
      expect(Math.abs(ratio - 1), whole[run].summary.title).toBeLessThan(FORECAST_TOLERANCE);
    }
  });

  test('hands its runs on as files, and its own run file is read', async () => {
    const other = new Workspace({ file: path(`${stem}-other`), workers: 1, workerFile: builtWorker });
    onTestFinished(() => other.close());
    const files = [{ path: kept(`${stem}.volrun`), name: 'kept' }];
    for (const { run } of runs.filter(({ status }) => status === 'done')) {
      writeFileSync(path(run), (await exportRun(workspace, run)).bytes);
      files.push({ path: path(run), name: run });
    }
    const [{ summary }, ...imported] = await importRuns(other, files);
    for (const { summary: own } of imported)
      expect(own.parameters).toEqual(whole[own.run].summary.parameters);
    // The same command made one of the workspace's runs.
    const twin = runs.find(({ model }) => model === summary.model);
    expect((await readRun(other, summary.run)).tables).toMatchObject(whole[twin.run].tables);
  });

  test('carries on with unfinished work, to the results of fresh runs', async () => {
    const inBatch = new Set(Object.values(whole).flatMap(({ rows }) => rows?.map?.(({ run }) => run) ?? []));
    const stopped = runs.filter(({ run, status }) => status !== 'done' && !inBatch.has(run));
    expect(stopped.map(({ kind, status }) => `${status} ${kind}`)).toEqual(
      expect.arrayContaining(['cancelled fit', 'failed fit', 'interrupted fit', 'interrupted backtest']),
    );
    for (const summary of stopped)
      expect(await resultOf(resumeRun(workspace, summary.run))).toEqual(await afresh(summary));

    const { batch } = listBatches(workspace).find(({ status }) => status === 'interrupted');
    await resumeBatch(workspace, batch).ended;
    expect(listBatches(workspace).find((one) => one.batch === batch).counts).toMatchObject({
      failed: 0,
      left: 0,
    });

    const [{ run }] = workspace.store.database.all(`SELECT run FROM run_parts WHERE name GLOB 'kept *'`);
    const extension = await extendRun(workspace, run);
    expect(await resultOf(extension)).toEqual(await afresh(extension));
  });

  test('gives back what was deleted', () => {
    const { database } = workspace.store;
    const [{ id }] = database.all('SELECT id FROM runs WHERE deleted_at NOT NULL AND batch IS NULL');
    expect(restoreRuns(workspace, [id])).toMatchObject([{ status: 'done', verdict: whole[id].verdict }]);
    const [batch] = database.all('SELECT id FROM batches WHERE deleted_at NOT NULL');
    expect(restoreBatch(workspace, batch.id).counts).toMatchObject({ done: 2, failed: 1 });
  });

  test('can be restored as a backup', async () => {
    restoreBackup(workspace, { path: unpacked(stem, `${stem}-backup`), name: stem });
    expect(await readWhole(workspace)).toMatchObject(whole);
  });
});
