import { chmodSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import {
  backUp,
  checkWorkspace,
  keptBackup,
  listBackups,
  restoreBackup,
  restorePieces,
} from '../../src/workspace/backups/backups.ts';
import { importFiles } from '../../src/workspace/datasets/datasets.ts';
import { startFit } from '../../src/workspace/fits.ts';
import { cancelRun, resumeRun, runDetail } from '../../src/workspace/runs.ts';
import { backupFolder } from '../../src/workspace/store/copies.ts';
import { Workspace } from '../../src/workspace/workspace.ts';
import { scratchFolder, startScript, writePrices } from '../support/cli.js';
import {
  firstFormatEstimates,
  numberedContent,
  withSqlite,
  withStore,
  workerFile,
  writeFirstFormat,
} from './durable-support.js';

const path = scratchFolder();
const source = (file) => ({ path: file, name: 'The file' });
const names = ({ store }) => store.datasets.list().map(({ name }) => name);
const child = (task, file, given) =>
  startScript('test/workspace/work-until-killed.js', [task, file, JSON.stringify(given)]).exited;

function open(name, ...datasets) {
  const workspace = new Workspace({ file: path(name), workers: 1, workerFile });
  onTestFinished(() => workspace.close());
  for (const dataset of datasets)
    workspace.store.datasets.add(dataset, numberedContent(dataset.length, 5000));
  return workspace;
}

function rewrite(file, change) {
  const bytes = readFileSync(file);
  writeFileSync(file, change(bytes));
}

/** One bit of the numbers of `numberedContent(1, …)`, which SQLite's own check cannot notice. */
function flipValue(bytes) {
  bytes[bytes.indexOf(Buffer.from(Float64Array.of(1 + 3 / 7).buffer))] ^= 1;
  return bytes;
}

const damages = {
  'cut short': (bytes) => bytes.subarray(0, bytes.length / 2),
  'with its schema overwritten': (bytes) => bytes.fill(0xff, 100, 16384),
  'with a table overwritten': (bytes) => bytes.fill(0xff, 16384, 8 * 16384),
};

describe('a restore', () => {
  it('goes back, in sight of other connections, and can itself be undone', () => {
    const [workspace, other] = [open('undo', 'z', 'aa', 'mmm'), open('undo')];
    const { file, holds } = backUp(workspace);
    expect(holds).toEqual({ datasets: 3, runs: 0 });
    const bytes = readFileSync(file);
    other.store.datasets.delete('aa');
    other.store.datasets.add('later', numberedContent(9, 10));

    const { kept } = restoreBackup(workspace, source(file));
    expect(names(other)).toEqual(['mmm', 'aa', 'z']);
    restoreBackup(workspace, keptBackup(workspace, kept));
    expect(names(other)).toEqual(['later', 'mmm', 'z']);
    expect(checkWorkspace(other).problems).toEqual([]);
    expect(readFileSync(file).equals(bytes)).toBe(true);
    expect(
      listBackups(workspace)
        .backups.map(({ reason }) => reason)
        .sort(),
    ).toEqual(['before-restore', 'before-restore', 'manual']);
    expect(readdirSync(backupFolder(workspace.file))).toHaveLength(3);

    const pieces = [bytes.subarray(0, 999), bytes.subarray(999)].map((piece, index) => {
      writeFileSync(path(`piece ${index}`), piece);
      return source(path(`piece ${index}`));
    });
    restorePieces(workspace, pieces);
    expect(names(other)).toEqual(['mmm', 'aa', 'z']);
    expect(() => backUp(workspace, file)).toThrow(/never replaces/);
    expect(() => keptBackup(workspace, '../undo')).toThrow(/no backup/);
    expect(() => backUp(open('mistyped'))).toThrow(/no workspace at/);
  });

  it('refuses what is not a sound backup, and changes nothing', () => {
    const workspace = open('refusals', 'a');
    const { file } = backUp(workspace);
    const cases = [
      ...Object.values(damages).map((damage) => [damage, /is damaged/]),
      [flipValue, /dataset "a" is no longer what was stored/],
      [() => 'Date,Close\n', /not a backup/],
      [() => '', /not a backup/],
      [(bytes) => bytes.fill(9, 60, 64), /newer version/],
    ];
    workspace.store.datasets.add('later', numberedContent(9, 10));
    for (const [change, message] of cases) {
      writeFileSync(path('bad'), change(readFileSync(file)));
      expect(() => restoreBackup(workspace, source(path('bad')))).toThrow(
        expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message) }),
      );
    }
    expect(names(workspace)).toEqual(['later', 'a']);
    expect(readdirSync(backupFolder(workspace.file))).toHaveLength(1);
  });

  it('takes a backup of an older format', () => {
    writeFirstFormat(path('older'), 3);
    const workspace = open('newer', 'a');
    expect(restoreBackup(workspace, source(path('older'))).holds).toEqual({ datasets: 1, runs: 3 });
    expect(firstFormatEstimates(workspace.store)).toEqual([1, 2, 3]);
    expect(withSqlite(path('older'), (old) => old.pragma('user_version', { simple: true }))).toBe(1);
  });
});

describe('a damaged workspace', () => {
  it.each(Object.keys(damages))('%s says so, stays as it is, and is kept by a restore', async (name) => {
    const healthy = open(name, 'a');
    const { file } = backUp(healthy);
    await healthy.close();
    rewrite(path(name), damages[name]);
    const bytes = readFileSync(path(name));

    const workspace = open(name);
    expect(() => names(workspace)).toThrow(/is damaged.*Restore a backup/);
    expect(checkWorkspace(workspace).problems).toHaveLength(1);
    expect(() => backUp(workspace)).toThrow(/is damaged/);
    const { kept } = restoreBackup(workspace, source(file));
    expect(names(workspace)).toEqual(['a']);
    expect(readFileSync(keptBackup(workspace, kept).path).equals(bytes)).toBe(true);
  });

  it('is not moved from under another connection', async () => {
    const healthy = open('shared', 'a');
    const { file } = backUp(healthy);
    await healthy.close();
    rewrite(path('shared'), damages['with a table overwritten']);
    const [workspace, other] = [open('shared'), open('shared')];
    void other.store;
    expect(() => restoreBackup(workspace, source(file))).toThrow(/open in another program/);
  });

  it('is found by the check when one bit of its data has changed', () => {
    withStore(path('bit'), ({ datasets }) => datasets.add('a', numberedContent(1, 50)));
    rewrite(path('bit'), flipValue);
    const workspace = open('bit');
    expect(checkWorkspace(workspace).problems).toEqual(['The dataset "a" is no longer what was stored.']);
    const { contents, datasets } = workspace.store;
    expect(() => contents.table(datasets.get('a').hash)).toThrow(/checksum.*is damaged.*Restore a backup/);
  });

  it('gives no figure of a run in which one bit has changed, and still lists the runs', async () => {
    const healthy = open('results');
    await importFiles(healthy, [{ path: writePrices(path('results.csv')), name: 'results.csv' }]);
    const settings = { chains: 1, warmup: 20, draws: 20 };
    const { run, ended } = await startFit(healthy, { dataset: 'results', settings });
    await ended;
    const { result, summary } = await runDetail(healthy, run);
    const { file } = backUp(healthy);
    const damaged = (name, stored) => {
      const bytes = readFileSync(file);
      for (let at = 0; (at = bytes.indexOf(stored, at)) >= 0;) bytes[at++] ^= 1;
      writeFileSync(path(name), bytes);
      const workspace = open(name);
      expect(checkWorkspace(workspace).problems).toEqual([`The run ${run} is no longer what was stored.`]);
      return workspace;
    };

    const draw = Buffer.from(result.draws.values[0][0].slice(5, 6).buffer);
    await expect(runDetail(damaged('draw', draw), run)).rejects.toThrow(/checksum/);
    const texts = [String(summary.parameters.phi.estimate).slice(2), summary.verdict.headline];
    for (const [index, text] of texts.entries()) {
      const [listed] = damaged(`text ${index}`, text).store.runs.list();
      expect(listed).toMatchObject({ run, status: 'failed', error: expect.stringContaining('checksum') });
      expect(listed.parameters ?? listed.verdict).toBeUndefined();
    }
  });
});

it('migrates nothing if the backup before it cannot be made', () => {
  writeFirstFormat(path('unsaved'), 3);
  writeFileSync(backupFolder(path('unsaved')), 'in the way');
  const bytes = readFileSync(path('unsaved'));
  expect(() => open('unsaved').store).toThrow(/could not be written.*nothing was changed/);
  expect(readFileSync(path('unsaved')).equals(bytes)).toBe(true);
});

it('stops writing to a workspace that a newer version has migrated meanwhile', () => {
  const workspace = open('overtaken', 'a');
  withSqlite(workspace.file, (newer) => newer.pragma('user_version = 999'));
  expect(() => workspace.store.datasets.add('b', numberedContent(2, 10))).toThrow(/newer version/);
});

it('loses no run to a full disk or to a restore, and backs up one under way', async () => {
  const workspace = open('full');
  const { store } = workspace;
  await importFiles(workspace, [{ path: writePrices(path('prices.csv')), name: 'prices.csv' }]);
  const request = { dataset: 'prices', settings: { chains: 2, warmup: 100, draws: 2000 } };
  const whole = await startFit(workspace, request);
  await whole.ended;
  const { result } = await runDetail(workspace, whole.run);
  const { file: earlier } = backUp(workspace);

  const starved = await startFit(workspace, request);
  store.database.execute('PRAGMA max_page_count = 1');
  expect(await starved.ended).toMatchObject({
    status: 'failed',
    error: { message: expect.stringMatching(/disk is full/) },
  });
  expect(checkWorkspace(workspace)).toEqual({ problems: [], holds: { datasets: 1, runs: 2 } });
  store.database.execute('PRAGMA max_page_count = 1000000');

  resumeRun(workspace, starved.run);
  const { file } = backUp(workspace);
  expect(() => restoreBackup(workspace, source(earlier))).toThrow(/under way/);
  await cancelRun(workspace, starved.run);
  restoreBackup(workspace, source(file));
  expect(store.runs.list().map(({ status }) => status)).toEqual(['interrupted', 'done']);
  await resumeRun(workspace, starved.run).ended;
  for (const { run } of [whole, starved]) expect((await runDetail(workspace, run)).result).toEqual(result);
});

it.skipIf(process.platform === 'win32')(
  'says that a workspace is read-only, and leaves it whole',
  async () => {
    const file = path('locked', 'workspace');
    mkdirSync(path('locked'));
    withStore(file, ({ datasets }) => datasets.add('a', numberedContent(1, 10)));
    const bytes = readFileSync(file);
    chmodSync(path(), 0o755);
    chmodSync(file, 0o444);
    onTestFinished(() => chmodSync(path('locked'), 0o755));
    // With a folder in which SQLite cannot make its side files, and then with one in which it can.
    for (const [mode, stdout] of [
      [0o555, ''],
      [0o777, '1\n'],
    ]) {
      chmodSync(path('locked'), mode);
      expect(await child('readOnly', file, { writable: path('writable') })).toEqual({
        status: 1,
        stdout,
        stderr: expect.stringMatching(
          /^The workspace .* (Allow writing|Check that you may write) to it and its folder/,
        ),
      });
    }
    expect(readFileSync(file).equals(bytes)).toBe(true);
  },
);

it('keeps all that two processes write at once, from the moment that both upgrade it', async () => {
  writeFirstFormat(path('both'), 3);
  const endings = await Promise.all(
    [0, 100].map((from) => child('import', path('both'), { from, count: 30, rows: [2000] })),
  );
  expect(endings.map(({ status, stderr }) => [status, stderr])).toEqual([
    [0, ''],
    [0, ''],
  ]);
  const workspace = open('both');
  expect(checkWorkspace(workspace)).toEqual({ problems: [], holds: { datasets: 61, runs: 3 } });
  expect(listBackups(workspace).backups).toMatchObject([{ reason: 'before-upgrade' }]);

  withSqlite(workspace.file, (other) => {
    other.exec('BEGIN IMMEDIATE');
    workspace.store.database.execute('PRAGMA busy_timeout = 10');
    expect(() => workspace.store.datasets.delete('old')).toThrow(/locked by another program/);
  });
  expect(names(workspace)).toContain('old');
});
