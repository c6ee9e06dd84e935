// Fifty kills, at seeded delays after the work has begun.
import { once } from 'node:events';
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { Random } from '../../src/engine/numerics/random.ts';
import { importFiles } from '../../src/workspace/datasets/datasets.ts';
import { startFit } from '../../src/workspace/fits.ts';
import { resumeRun, runDetail } from '../../src/workspace/runs.ts';
import { checkDatabase } from '../../src/workspace/backups/check.ts';
import { backupFolder, keptCopies } from '../../src/workspace/store/copies.ts';
import { Workspace } from '../../src/workspace/workspace.ts';
import { scratchFolder, startScript, until, writePrices } from '../support/cli.js';
import {
  firstFormatEstimates,
  withSqlite,
  withStore,
  workerFile,
  writeFirstFormat,
} from './durable-support.js';

const path = scratchFolder();
const KILLS = { import: 21, migrate: 23, run: 6 };

/** Returns the lines that the process had printed. The delay counts from when `isReady` holds. */
async function killDuring(task, round, file, given, { longestDelay, isReady = () => true }) {
  const { child, output, exited } = startScript('test/workspace/work-until-killed.js', [
    task,
    file,
    JSON.stringify(given),
  ]);
  onTestFinished(() => child.kill('SIGKILL'));
  await Promise.race([once(child.stdout, 'data'), exited]);
  await until(() => child.exitCode !== null || isReady(output.stdout));
  await sleep(longestDelay * Random.from(1, task, round).uniform());
  child.kill('SIGKILL');
  const { status, stdout, stderr } = await exited;
  expect({ status: child.signalCode ?? status, stderr }).toEqual({ status: 'SIGKILL', stderr: '' });
  return stdout.split('\n').filter((line) => line && line !== 'begun');
}

const expectSound = ({ database }) => expect(checkDatabase(database).problems).toEqual([]);

test('a kill during imports keeps every dataset that was reported, and no part of another', async () => {
  let reported = [];
  let total = 0;
  for (let round = 0; round < KILLS.import; round++) {
    // Each file is killed three times, so that recovery is tried on what recovery left.
    const file = path(`imports-${Math.floor(round / 3)}`);
    if (round % 3 === 0) reported = [];
    // The delay starts in turn at a small table, a large one, and once a large one has been reported.
    const isReady = (printed) => printed.split('table').length > round % 3;
    const lines = await killDuring(
      'import',
      round,
      file,
      { from: 1000 * round },
      { longestDelay: 30, isReady },
    );
    reported.push(...lines);
    total += lines.length;
    withStore(file, (store) => {
      expectSound(store);
      const stored = store.datasets.list().map(({ hash, name }) => `${hash} ${name}`);
      expect(stored).toEqual(expect.arrayContaining(reported));
    });
  }
  expect(total).toBeGreaterThan(0);
});

test('a kill during a migration leaves the old format or the new, and a backup of the old', async () => {
  const RUNS = 400;
  const estimates = Array.from({ length: RUNS }, (_, index) => index + 1);
  const template = path('first-format');
  writeFirstFormat(template, RUNS);
  const formatOf = (connection) => connection.pragma('user_version', { simple: true });
  let cutShort = 0;
  for (let round = 0; round < KILLS.migrate; round++) {
    mkdirSync(path('migrations'));
    const files = await killDuring(
      'migrate',
      round,
      path('migrations', 'w'),
      { template },
      { longestDelay: 30 },
    );
    const file = files.at(-1);
    withSqlite(file, (connection) => {
      expect(connection.pragma('integrity_check', { simple: true })).toBe('ok');
      if (formatOf(connection) === 1) cutShort++;
    });
    withStore(file, (store) => expect(firstFormatEstimates(store)).toEqual(estimates));
    const backups = keptCopies(file).map(({ name }) =>
      withSqlite(join(backupFolder(file), name), (connection) => [
        formatOf(connection),
        connection.prepare('SELECT count(*) FROM runs').pluck().get(),
      ]),
    );
    expect(new Set(backups.map(String))).toEqual(new Set([`1,${RUNS}`]));
    rmSync(path('migrations'), { recursive: true });
  }
  expect(cutShort).toBeGreaterThan(0);
});

test('fits and backtests that are killed again and again end as uninterrupted ones do', async () => {
  const file = path('runs');
  const workspace = new Workspace({ file, workers: 1, workerFile });
  onTestFinished(() => workspace.close());
  await importFiles(workspace, [{ path: writePrices(path('prices.csv')), name: 'prices.csv' }]);
  const requests = [
    { dataset: 'prices', options: { leverage: true }, settings: { chains: 2, warmup: 200, draws: 2500 } },
    {
      dataset: 'prices',
      settings: { chains: 1, warmup: 100, draws: 100 },
      backtest: { testFrom: '2020-05-01', refitEvery: 4 },
    },
  ];
  async function outcomeOf(run) {
    const { summary, result, backtest } = await runDetail(workspace, run);
    return { [summary.kind]: result ?? backtest };
  }
  const expected = {};
  for (const request of requests) {
    const { run, ended } = await startFit(workspace, request);
    await ended;
    Object.assign(expected, await outcomeOf(run));
  }

  const { store } = workspace;
  const savedWork = () =>
    store.database.all(`SELECT run, name, position FROM run_parts WHERE purpose = 'checkpoint'`);
  const resumedParts = new Set();
  for (let round = 0; round < KILLS.run; round++) {
    // The delay starts at a new checkpoint of either kind in turn, however busy the machine is.
    const saved = () =>
      savedWork()
        .filter(({ name }) => name === ['chunks 0', 'windows'][round % 2])
        .map(({ run, position }) => run + position);
    const before = new Set(saved());
    const isReady = () => saved().some((part) => !before.has(part));
    const lines = await killDuring('run', round, file, { requests }, { longestDelay: 60, isReady });
    expectSound(store);
    for (const [word, run] of lines.map((line) => line.split(' ')))
      expect(store.runs.get(run).summary.status).toMatch(
        word === 'stored' ? /^(done|interrupted)$/ : /^done$/,
      );
    for (const { name } of savedWork()) resumedParts.add(name);
  }
  expect([...resumedParts]).toEqual(expect.arrayContaining(['state 0', 'windows']));

  for (const { run, status, kind } of store.runs.list()) {
    if (status !== 'done') await resumeRun(workspace, run).ended;
    expect(await outcomeOf(run)).toEqual({ [kind]: expected[kind] });
  }
});
