// Writes a small workspace of today's format from simulated data, for every later version's tests to open.
// Run it once after adding a migration. It never replaces an earlier one.
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { simulateModel } from '../src/engine/models/simulate.ts';
import { startBatch } from '../src/workspace/batches/batches.ts';
import { importFiles } from '../src/workspace/datasets.ts';
import { startFit } from '../src/workspace/fits.ts';
import { labelRun } from '../src/workspace/library.ts';
import { migrations } from '../src/workspace/store/migrations.ts';
import { Workspace } from '../src/workspace/workspace.ts';
import { workerFile } from '../test/workspace/durable-support.js';
import { readWhole } from '../test/workspace/fixtures/read-whole.js';
import { fail, root } from './support/project.js';

const stem = join(root, 'test', 'workspace', 'fixtures', `format-${migrations.length}`);
if (existsSync(`${stem}.workspace`)) fail(`${stem}.workspace exists, and must stay as it is.`);
const folder = mkdtempSync(join(tmpdir(), 'volscope-fixture-'));
const file = join(folder, 'workspace');
const open = () =>
  new Workspace({
    file,
    workers: 1,
    workerFile,
    pace: { checkpointSeconds: 0.001, keepChainsSeconds: Infinity },
  });

const series = [1, 2].map(
  (seed) => simulateModel({ fixed: { mu: 0, phi: 0.9, sigma: 0.4 }, seed }, 130)[0].values,
);
const rows = Array.from(series[0], (_, day) =>
  [
    new Date(Date.UTC(2020, 0, 1 + day)).toISOString().slice(0, 10),
    ...series.map((values) => values[day].toFixed(3)),
  ].join(),
);
writeFileSync(join(folder, 'simulated.csv'), ['Date,A,B', ...rows].join('\n'));

const selection = { columns: ['A'], values: 'returns', unit: 'percent' };
const backtest = { testFrom: '2020-04-20', refitEvery: 10 };
const requests = {
  sampled: { settings: { chains: 2, warmup: 100, draws: 200 } },
  grid: { method: 'grid' },
  backtest: { model: 'garch', backtest },
  portfolio: {
    model: 'ewma',
    selection: { ...selection, columns: ['A', 'B'] },
    backtest: { ...backtest, portfolio: 'min-variance' },
  },
  interrupted: { method: 'mixture', settings: { chains: 1, warmup: 50, draws: 3000 } },
};

let workspace = open();
await importFiles(workspace, [{ path: join(folder, 'simulated.csv'), name: 'simulated.csv' }]);
await (
  await startBatch(workspace, {
    dataset: 'simulated',
    model: 'garch',
    selection: { ...selection, columns: ['A', 'B'] },
  })
).ended;
for (const [name, request] of Object.entries(requests)) {
  const { run, ended } = await startFit(workspace, { dataset: 'simulated', selection, ...request });
  labelRun(workspace, run, { name, note: 'From simulated data' });
  const hasDraws = () =>
    workspace.store.runs.parts(run, 'checkpoint', 'chunks 0').some(({ draws }) => draws.length > 0);
  if (name !== 'interrupted') await ended;
  else while (!hasDraws()) await setImmediate();
}
await workspace.close();

workspace = open();
writeFileSync(`${stem}.json`, JSON.stringify(await readWhole(workspace), null, 2));
await workspace.close();
// Small pages, since each table and index takes at least one.
new Sqlite(file)
  .exec('PRAGMA journal_mode = DELETE; PRAGMA page_size = 1024')
  .prepare('VACUUM INTO ?')
  .run(`${stem}.workspace`);
rmSync(folder, { recursive: true });
