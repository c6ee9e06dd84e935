import { fileURLToPath } from 'node:url';
import Sqlite from 'better-sqlite3';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { withFlags } from '../../src/engine/mention.ts';
import { models } from '../../src/engine/models/catalogue.ts';
import { importFiles } from '../../src/workspace/datasets/datasets.ts';
import { describeSet, startSet } from '../../src/workspace/runs/sets.ts';
import { startFit } from '../../src/workspace/fits.ts';
import { deleteRuns, exportRunList, labelRun, listRuns, restoreRuns } from '../../src/workspace/library.ts';
import {
  listModelSets,
  parseVariants,
  variantText,
  withCommonChoices,
} from '../../src/workspace/models/sets.ts';
import { runDetail } from '../../src/workspace/runs.ts';
import { migrations } from '../../src/workspace/store/migrations.ts';
import { openStore } from '../../src/workspace/store/store.ts';
import { Workspace } from '../../src/workspace/workspace.ts';
import { scratchFolder, writePrices } from '../support/cli.js';
import { flagged } from '../support/messages.js';
import { DIES } from './faulty-worker.js';

const path = scratchFolder();
const workerFile = fileURLToPath(new URL('faulty-worker.js', import.meta.url));
const workspace = new Workspace({ file: path('workspace'), workers: 1, workerFile });
afterAll(() => workspace.close());

const importPrices = (name, seed) =>
  importFiles(workspace, [{ path: writePrices(path(name), { seed }), name }]);
const found = (query) => listRuns(workspace, query).runs.map(({ run }) => run);

async function finished(request) {
  const { run, ended } = await startFit(workspace, { dataset: 'prices', ...request });
  await ended;
  return run;
}

let garch, ewma, backtest;
beforeAll(async () => {
  await importPrices('prices.csv', 1);
  await importPrices('other.csv', 2);
  garch = await finished({ model: 'garch' });
  ewma = await finished({ model: 'ewma', dataset: 'other' });
  backtest = await finished({ model: 'ewma', backtest: {} });
});

describe('the list of runs', () => {
  test('is filtered, sorted and cut, and carries no parameters', () => {
    labelRun(workspace, garch, { name: 'Étude 10', note: 'For the committee' });
    labelRun(workspace, ewma, { name: 'étude 9' });
    expect(found({})).toEqual([backtest, ewma, garch]);
    expect(found({ model: 'ewma', kind: 'fit' })).toEqual([ewma]);
    expect(found({ dataset: 'prices', reverse: true })).toEqual([garch, backtest]);
    expect(found({ search: 'COMMITTEE étude' })).toEqual([garch]);
    expect(found({ sort: 'name' })).toEqual([ewma, garch, backtest]);
    expect([found({ status: 'active' }), found({ kind: 'portfolio' })]).toEqual([[], []]);
    const { verdict, parameters } = workspace.store.runs.get(garch).summary;
    expect(found({ status: verdict.level })).toContain(garch);
    expect(found({ status: verdict.level === 'bad' ? 'good' : 'bad' })).not.toContain(garch);
    expect(Object.keys(parameters)).toEqual(['omega', 'alpha', 'beta']);
    const listing = listRuns(workspace, { limit: 1, reverse: true });
    expect(listing).toMatchObject({ runs: [{ run: garch }], matching: 3, models: ['ewma', 'garch'] });
    expect(listing.runs[0]).not.toHaveProperty('parameters');
  });

  test.each([
    ['=1+1', "'=1+1"],
    ['<img src=x>', '<img src=x>'],
    ["'; --", `"'; --"`],
    ['%', '%'],
    ['_', '_'],
    ['.*', '.*'],
    ['-1.5', "'-1.5"],
  ])('keeps the name %s as text', (name, cell) => {
    expect(labelRun(workspace, garch, { name, note: name })).toMatchObject({ name, note: name });
    expect(found({ search: name, kind: 'fit' })).toEqual([garch]);
    const [, row] = Buffer.from(exportRunList(workspace, { search: name, kind: 'fit' }).bytes)
      .toString()
      .split('\n');
    expect(row.startsWith(`${garch},${cell},${cell},`)).toBe(true);
    const { logLikelihood } = workspace.store.runs.get(garch).summary;
    expect(logLikelihood).toBeLessThan(0);
    expect(row).toContain(`,${logLikelihood},`);
  });

  test('removes an empty label, and refuses a name of two lines', () => {
    labelRun(workspace, garch, { name: 'a', note: 'b' });
    expect(() => labelRun(workspace, garch, { name: 'a\nb', note: 'c' })).toThrow(/one line/);
    const summary = labelRun(workspace, garch, { name: ' ' });
    expect([summary.name, summary.note]).toEqual([undefined, 'b']);
  });
});

describe('deleted runs', () => {
  const deleteAgo = (run, days) =>
    workspace.store.database.run(
      'UPDATE runs SET deleted_at = ? WHERE id = ?',
      new Date(Date.now() - days * 86_400_000).toISOString(),
      run,
    );

  test('go all or none, and come back as they were', async () => {
    const before = await runDetail(workspace, garch);
    await expect(deleteRuns(workspace, [garch, 'nothing'])).rejects.toThrow(/no run "nothing"/);
    expect(found({})).toContain(garch);
    await deleteRuns(workspace, [garch, backtest]);
    expect([found({}), found({ deleted: true })]).toEqual([[ewma], [backtest, garch]]);
    expect(workspace.store.runs.list()).toHaveLength(1);
    await expect(runDetail(workspace, garch)).rejects.toThrow(`volscope restore ${garch}`);
    restoreRuns(workspace, [garch, backtest]);
    expect(await runDetail(workspace, garch)).toEqual(before);
  });

  test('stop if they were under way', async () => {
    const { run } = await startFit(workspace, { dataset: 'prices', settings: { draws: 1_000_000 } });
    await deleteRuns(workspace, [run]);
    expect(restoreRuns(workspace, [run])).toMatchObject([{ status: 'cancelled' }]);
  });

  test('keep their deleted data for 30 days, and then go with it', async () => {
    const count = (table) => workspace.store.database.all(`SELECT 1 FROM ${table}`).length;
    await deleteRuns(workspace, [ewma]);
    workspace.store.datasets.delete('other');
    deleteAgo(ewma, 29.9);
    expect([found({ deleted: true }), count('contents')]).toEqual([[ewma], 2]);
    deleteAgo(ewma, 30.1);
    expect(() => restoreRuns(workspace, [ewma])).toThrow(/no run/);
    expect([count('contents'), count(`run_parts WHERE run = '${ewma}'`)]).toEqual([1, 0]);
  });
});

test('a workspace of the first format keeps its runs', () => {
  const parameters = { 'loading["A"]': { estimate: 0.1 + 0.2, sd: 1e-300 / 3 } };
  const old = new Sqlite(path('old'));
  old.exec(`${migrations[0]}; PRAGMA application_id = 0x566f6c73; PRAGMA user_version = 1;
    INSERT INTO contents VALUES ('h', '{}'); INSERT INTO datasets VALUES ('d', 'prices', 1, 'h', '', 0, '{}')`);
  const insert =
    old.prepare(`INSERT INTO runs (id, dataset, spec, heading, created_at, computed_by, status, outcome)
    VALUES (?, 'd', '{}', '{}', '', '', ?, ?)`);
  insert.run('r1', 'done', JSON.stringify({ logLikelihood: -1 / 3, parameters, warnings: ['w'] }));
  insert.run('r2', 'failed', null);
  old.close();
  const store = openStore(path('old'));
  const common = { dataset: 'prices', createdAt: '' };
  expect(store.runs.list()).toEqual([
    { ...common, run: 'r2', status: 'failed', warnings: [] },
    { ...common, run: 'r1', status: 'done', logLikelihood: -1 / 3, parameters, warnings: ['w'] },
  ]);
  store.database.close();
});

describe('a set of models', () => {
  const set = (text, more) => ({ dataset: 'prices', models: parseVariants(text), ...more });

  test.each([
    ['garch,sv+grid+draws=5', /sv\+grid\+draws=5: .*no option --draws/],
    ['garch,dcc', /dcc: /],
    ['garch,garch+normal', /in the set twice/],
    ['garch', /2 to 8 models/],
  ])('stores nothing if one is at fault: %s', async (text, message) => {
    const before = found({});
    await expect(flagged(startSet(workspace, set(text)))).rejects.toThrow(message);
    expect(withFlags((await describeSet(workspace, set(text))).error)).toMatch(message);
    expect(found({})).toEqual(before);
  });

  test('carries on when one fails, and gives each the result that it has alone', async () => {
    const { started } = await startSet(workspace, set('sv+chains=2,garch,ewma', { seed: DIES }));
    const endings = await Promise.all(started.map(({ ended }) => ended));
    expect(endings.map(({ status }) => status)).toEqual(['failed', 'done', 'done']);
    const [together, alone] = await Promise.all(
      [started[1].run, garch].map((run) => runDetail(workspace, run)),
    );
    expect(together.result).toEqual(alone.result);
  });

  test('gives a common flag to those that take it, and refuses one that none takes', () => {
    const common = { options: { leverage: true }, settings: { draws: 100 } };
    expect(withCommonChoices(parseVariants('sv,sv+t+draws=7,sv+grid,ewma'), common).map(variantText)).toEqual(
      ['sv+leverage+draws=100', 'sv+t+leverage+draws=7', 'sv+leverage+grid', 'ewma'],
    );
    expect(flagged(() => withCommonChoices(parseVariants('garch,ewma'), common))).toThrow(
      /--draws applies to none/,
    );
    expect(() => parseVariants('garch+cauchy')).toThrow(/no variant "\+cauchy".*\+t/);
  });

  test('has a short form that reads back, for any options', () => {
    const valueOf = (option) =>
      option.type === 'flag'
        ? fc.constant(true)
        : option.type === 'choice'
          ? fc.constantFrom(...option.choices.map(({ value }) => value))
          : fc.constantFrom(option.min, option.max);
    const someOf = (options) =>
      fc.record(Object.fromEntries(options.map((option) => [option.name, valueOf(option)])), {
        requiredKeys: [],
      });
    const variants = models.flatMap(({ name, options, methods }) =>
      methods.map((method) =>
        fc.record({
          model: fc.constant(name),
          method: fc.constant(method.name),
          options: someOf(options),
          settings: someOf(method.settings),
        }),
      ),
    );
    fc.assert(
      fc.property(fc.oneof(...variants), (variant) => {
        expect(parseVariants(variantText(variant))).toEqual([variant]);
      }),
    );
    for (const { name, models: members } of listModelSets()) expect(parseVariants(name)).toEqual(members);
  });
});
