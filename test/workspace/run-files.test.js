import { createHash } from 'node:crypto';
import { truncateSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { limits } from '../../src/data/limits.ts';
import { pack, unpack } from '../../src/workers/run-file/container.ts';
import { importFiles } from '../../src/workspace/datasets/datasets.ts';
import { startFit } from '../../src/workspace/fits.ts';
import { forecastRun } from '../../src/workspace/forecasts.ts';
import { deleteRuns, labelRun } from '../../src/workspace/library.ts';
import { exportRun, importRuns } from '../../src/workspace/run-files.ts';
import { exportTable, runDetail } from '../../src/workspace/runs.ts';
import { Workspace } from '../../src/workspace/workspace.ts';
import { builtWorker, scratchFolder, writePrices } from '../support/cli.js';
import { panelCsv } from '../support/panel.js';

const path = scratchFolder();
// The built worker starts several times faster than its source.
const [mine, theirs] = ['mine', 'theirs'].map(
  (name) => new Workspace({ file: path(name), workers: 1, workerFile: builtWorker }),
);
afterAll(() => Promise.all([mine.close(), theirs.close()]));

const short = { chains: 2, warmup: 20, draws: 30 };
const requests = {
  'a sampler': { dataset: 'prices', options: { errors: 't' }, settings: short, fixed: { nu: 8 } },
  'a likelihood': { dataset: 'prices', model: 'garch', selection: { from: '2020-01-10' } },
  factors: { dataset: 'panel', model: 'factor-sv', settings: short },
  'a backtest': { dataset: 'prices', model: 'ewma', backtest: { testFrom: '2020-05' } },
  'a portfolio': { dataset: 'panel', model: 'ewma', backtest: { portfolio: 'long-only', costBps: 5 } },
};
const files = {};

function saved(name, bytes) {
  writeFileSync(path(name), bytes);
  return { path: path(name), name };
}

const everything = ({ store }) =>
  ['runs', 'run_parts', 'datasets', 'contents'].map((table) =>
    store.database.all(`SELECT rowid FROM ${table}`),
  );

beforeAll(async () => {
  await importFiles(mine, [{ path: writePrices(path('prices.csv')), name: 'prices.csv' }]);
  await importFiles(mine, [saved('panel.csv', panelCsv(['A', '=B', 'C'], 150))]);
  await importFiles(theirs, [{ path: writePrices(path('other.csv'), { seed: 2 }), name: 'prices.csv' }]);
  for (const [name, request] of Object.entries(requests)) {
    const { run, ended } = await startFit(mine, request);
    expect((await ended).status).toBe('done');
    labelRun(mine, run, { name, note: '=1+1\n<img src=x>' });
    files[name] = { run, bytes: Buffer.from((await exportRun(mine, run)).bytes) };
  }
});

describe('a bad file is refused, and nothing is stored', () => {
  const whole = () => files['a sampler'].bytes;
  const altered = (name, change) => () => {
    const contents = unpack(files[name].bytes, name);
    change(contents);
    return pack(contents);
  };
  const fit = (change) => altered('a sampler', change);
  const backtest = (change) => altered('a portfolio', change);
  function withBody(encoded) {
    const body = gzipSync(encoded);
    const head = Buffer.from(whole().subarray(0, 20));
    head.writeUInt32LE(body.length, 16);
    return Buffer.concat([head, createHash('sha256').update(body).digest(), body]);
  }
  function overlapping() {
    const header = Buffer.from(JSON.stringify(Array(50).fill({ $: 'f64', at: 0, length: 1000 })));
    const prefix = Buffer.alloc(8, 'VSW1');
    prefix.writeUInt32LE(header.length, 4);
    return withBody(Buffer.concat([prefix, header, Buffer.alloc(8008)]));
  }

  test.each([
    ['empty', () => '', /not a Volscope run file/],
    ['foreign', () => 'Date,Close\n2020-01-01,1\n', /not a Volscope run file/],
    ['truncated', () => whole().subarray(0, -1), /cut short/],
    ['newer', () => Buffer.from(whole()).fill(2, 12, 13), /newer Volscope \(format 2/],
    ['not encoded', () => withBody('some other text'), /cannot be unpacked/],
    ['overlapping arrays', overlapping, /cannot be unpacked/],
    ['not a run', () => pack([1]), /does not hold a run/],
    [
      'other data',
      fit((run) => (run.dataset.table.columns[0].values[5] += 1)),
      /not what the run was fitted on/,
    ],
    ['unknown model', fit((run) => (run.spec.model = 'later')), /no model "later"/],
    ['another model', fit((run) => (run.spec.options.leverage = true)), /parameters are not the model's/],
    ['NaN', fit((run) => (run.fit.parameters[0].estimate = NaN)), /parameters\.0\.estimate/],
    ['impossible draw', fit((run) => (run.fit.draws.values[1][0][3] = 1.5)), /phi has an impossible value/],
    ['a lost chain', fit((run) => run.fit.draws.values[0].pop()), /draws are not those/],
    ['short series', fit((run) => (run.fit.series[0].mean = new Float64Array(3))), /not as long as the data/],
    ['a path for an id', fit((run) => (run.run = '../x')), /At run:/],
    ['a bad name', fit((run) => (run.name = 'two\nlines')), /name is one line/],
    [
      'hidden breach',
      backtest((run) => run.backtest.evaluation.levels[1].exceedances++),
      /tests are not those/,
    ],
    [
      'other levels',
      backtest((run) => (run.spec.backtest.levels = [0.02, 0.05])),
      /options are not the spec's/,
    ],
    ['lost holding', backtest((run) => run.backtest.portfolio.holdings.pop()), /portfolio does not cover/],
  ])('%s', async (_, make, message) => {
    const before = everything(theirs);
    const batch = [saved('good.volrun', files['a backtest'].bytes), saved('bad.volrun', make())];
    await expect(importRuns(theirs, batch)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(message),
    });
    expect(everything(theirs)).toEqual(before);
  });

  test('oversized, packed or unpacked', async () => {
    const file = saved('huge.volrun', whole());
    truncateSync(file.path, limits.bytes + 1);
    await expect(importRuns(theirs, [file])).rejects.toThrow(/beyond the limit/);
    const { unpackedBytes } = limits;
    limits.unpackedBytes = 1000;
    try {
      expect(() => unpack(whole(), 'x')).toThrow(/beyond the limit/);
    } finally {
      limits.unpackedBytes = unpackedBytes;
    }
  });

  test('whichever byte changes, and wherever it is cut', () => {
    fc.assert(
      fc.property(
        fc.oneof(fc.nat(60), fc.nat(whole().length - 1)),
        fc.integer({ min: 1, max: 255 }),
        (at, bits) => {
          const bytes = Buffer.from(whole());
          bytes[at] ^= bits;
          for (const bad of [bytes, whole().subarray(0, at)])
            expect(() => unpack(bad, 'x')).toThrow(expect.objectContaining({ name: 'InputError' }));
        },
      ),
    );
  });
});

describe('a run in another workspace', () => {
  test.each(Object.keys(requests))('has the same results, tables and forecasts: %s', async (name) => {
    const { run, bytes } = files[name];
    const [{ outcome, summary }] = await importRuns(theirs, [saved('run.volrun', bytes)]);
    expect([outcome, summary.run]).toEqual(['created', run]);
    const [here, there] = await Promise.all([mine, theirs].map((workspace) => runDetail(workspace, run)));
    expect({ ...summary, dataset: here.summary.dataset, imported: undefined }).toEqual(here.summary);
    expect([there.result, there.backtest, there.notes]).toEqual([here.result, here.backtest, here.notes]);
    expect(there.exports).toEqual(here.exports);
    for (const table of here.exports) {
      const [a, b] = await Promise.all(
        [mine, theirs].map((workspace) => exportTable(workspace, run, table.name)),
      );
      expect(Buffer.compare(a.bytes, b.bytes), table.name).toBe(0);
    }
    if (here.result) {
      const request = { run, horizon: 2 };
      expect(await forecastRun(theirs, request)).toEqual(await forecastRun(mine, request));
    }
  });

  test('leaves their data of the same name alone, and stores its own once', () => {
    expect(theirs.store.datasets.list().map(({ name, version }) => `${name}@${version}`)).toEqual([
      'panel@1',
      'prices (imported)@1',
      'prices@1',
    ]);
    expect(theirs.store.datasets.get('prices').hash).not.toBe(mine.store.datasets.get('prices').hash);
  });

  test('is stored once, keeps the name that they gave it, and comes back if deleted', async () => {
    const { run, bytes } = files['a portfolio'];
    const file = saved('run.volrun', bytes);
    labelRun(theirs, run, { name: 'Ours' });
    const before = everything(theirs);
    expect(await importRuns(theirs, [file])).toMatchObject([
      { outcome: 'unchanged', summary: { name: 'Ours' } },
    ]);
    expect(await importRuns(mine, [file])).toMatchObject([{ outcome: 'unchanged' }]);
    await deleteRuns(theirs, [run]);
    expect(await importRuns(theirs, [file])).toMatchObject([{ outcome: 'restored' }]);
    expect(everything(theirs)).toEqual(before);
  });

  test('gets a new id if another run has its own', async () => {
    const contents = unpack(files['a backtest'].bytes, 'x');
    const file = saved('run.volrun', pack({ ...contents, createdAt: '2021-01-01T00:00:00.000Z' }));
    const [first, second] = await importRuns(theirs, [file, file]);
    expect(first.summary.run).not.toBe(contents.run);
    expect(second).toMatchObject({ outcome: 'unchanged', summary: { run: first.summary.run } });
  });
});
