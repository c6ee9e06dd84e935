// Writes a small workspace of today's format from simulated data, for every later version's tests to open, with a record
// of what it holds and a run file. Run it after adding a migration or a model. It never replaces an earlier one.
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import Sqlite from 'better-sqlite3';
import { startBatch } from '../src/workspace/batches/batches.ts';
import { startFit } from '../src/workspace/fits.ts';
import { forecastRun } from '../src/workspace/forecasts.ts';
import { migrations } from '../src/workspace/store/migrations.ts';
import { VERSION } from '../src/workspace/version.ts';
import { Workspace } from '../src/workspace/workspace.ts';
import { firstForecast, readWhole } from '../test/release/read-whole.js';
import { BATCHES, RUNS, writeFiles } from '../test/release/runs.js';
import { DIES } from '../test/workspace/faulty-worker.js';
import { fail, root } from './support/project.js';

const stem = join(root, 'test', 'release', 'kept', `${VERSION}-format-${migrations.length}`);
if (existsSync(`${stem}.sqlite.gz`)) fail(`${stem}.sqlite.gz exists, and must stay as it is.`);
const folder = mkdtempSync(join(tmpdir(), 'volscope-fixture-'));
const [file, snapshot, opened] = ['workspace', 'snapshot', 'opened'].map((name) => join(folder, name));

function volscope(line, workspace = file) {
  const args = [join(root, 'bin', 'volscope.js'), ...line.split(' '), '--workspace', workspace, '--json'];
  return JSON.parse(execFileSync(process.execPath, args, { cwd: folder, stdio: 'pipe', encoding: 'utf8' }));
}

function addFinishedWork() {
  const ids = Object.fromEntries(Object.entries(RUNS).map(([name, line]) => [name, volscope(line).run]));
  for (const line of Object.values(BATCHES)) volscope(line);
  volscope(`rename ${ids.garch} Named`);
  volscope(`note ${ids.garch} Noted`);
  volscope(`delete ${volscope(RUNS.ewma).run}`);
  volscope(`delete ${volscope(BATCHES.batch).batch}`);

  volscope('import trades.csv');
  volscope('import counts.csv --name levels');
  volscope('datasets delete undated');

  const elsewhere = join(folder, 'elsewhere');
  for (const name of ['portfolio', 'factor-sv'])
    volscope(`export ${volscope(RUNS[name], elsewhere).run} --out ${name}.volrun`, elsewhere);
  volscope('import portfolio.volrun');
  copyFileSync(join(folder, 'factor-sv.volrun'), `${stem}.volrun`);
}

/** Copies the workspace in the midst of its work, as a kill would leave it. */
async function snapshotDuringWork() {
  const workspace = new Workspace({
    file,
    workers: 1,
    workerFile: fileURLToPath(new URL('../test/workspace/faulty-worker.js', import.meta.url)),
    pace: { checkpointSeconds: 0.001, progressSeconds: 0.001, keepChainsSeconds: 0 },
  });
  const { runs, database } = workspace.store;
  const request = (draws, more) => ({
    dataset: 'returns',
    selection: { columns: ['A'], to: '2020-02-25' },
    settings: { chains: 2, warmup: 10, draws },
    ...more,
  });
  const until = async (holds) => {
    while (!holds()) await setImmediate();
  };
  const isSaved = (run, part) => runs.parts(run, 'checkpoint', part).length > 0;

  await (
    await startFit(workspace, request(10))
  ).ended;
  await (
    await startFit(workspace, request(2000, { seed: DIES }))
  ).ended;
  const cancelled = await startFit(workspace, request(2000));
  await until(() => isSaved(cancelled.run, 'state 1'));
  await workspace.queue.cancel(cancelled.run);

  const backtest = { testFrom: '2020-02-10', refitEvery: 2 };
  const fit = await startFit(workspace, request(3000));
  const tested = await startFit(workspace, request(20, { backtest }));
  await startBatch(workspace, request(500, { selection: { columns: ['A', 'B', 'C'], to: '2020-01-30' } }));
  await until(() => runs.liveDraws(fit.run) && isSaved(tested.run, 'windows'));
  const copy = new Sqlite(database.file, { readonly: true });
  copy.prepare('VACUUM INTO ?').run(snapshot);
  copy.close();
  await workspace.close();
}

async function record() {
  copyFileSync(snapshot, opened);
  const workspace = new Workspace({ file: opened, workers: 1 });
  const whole = await readWhole(workspace);
  const forecasts = {};
  for (const { run, kind, status } of workspace.store.runs.list())
    if (kind === 'fit' && status === 'done')
      forecasts[run] = firstForecast(await forecastRun(workspace, { run, horizon: 1 }));
  await workspace.close();
  return { madeAt: new Date().toISOString(), whole, forecasts };
}

writeFiles(folder);
addFinishedWork();
await snapshotDuringWork();
writeFileSync(`${stem}.json.gz`, gzipSync(JSON.stringify(await record(), null, 2)));
writeFileSync(`${stem}.sqlite.gz`, gzipSync(readFileSync(snapshot)));
rmSync(folder, { recursive: true });
