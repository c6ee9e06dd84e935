// The time that is announced before a run, beside the time that the run then takes on one worker.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { judged, skipped } from '../bench/support/report.js';
import { durationOf } from '../src/workspace/runs/cost/duration.ts';
import { tryOut } from '../src/workspace/runs/cost/trial.ts';
import { startFit } from '../src/workspace/fits.ts';
import { Workspace } from '../src/workspace/workspace.ts';
import { hasReference, referencePath } from '../test/support/reference.js';

const MAX_FACTOR = 2;
const currencies = (...columns) => ({ columns, to: '2008-12-31' });
const [EURO, FOUR] = [currencies('EUR'), currencies('CHF', 'EUR', 'GBP', 'JPY')];

const REQUESTS = {
  'sv, 40,000 draws': { selection: EURO, settings: { draws: 40_000 } },
  'factor-sv': { model: 'factor-sv', selection: FOUR, settings: { draws: 3000 } },
  'ccc-sv, ten series': { model: 'ccc-sv', selection: { to: '2008-12-31' } },
  'sv backtest': { selection: EURO, backtest: { testFrom: '2007', refitEvery: 25 } },
  'dcc backtest': { model: 'dcc', selection: FOUR, backtest: { testFrom: '2007', refitEvery: 25 } },
  'garch backtest, 10 days ahead': {
    model: 'garch',
    selection: EURO,
    backtest: { testFrom: '2004', horizon: 10 },
  },
};

async function compare(title, request) {
  const folder = mkdtempSync(join(tmpdir(), 'volscope-time-'));
  const workspace = new Workspace({ file: join(folder, 'workspace.sqlite'), workers: 1 });
  try {
    const file = { name: 'fx.csv', path: referencePath('data', 'fx_h10_daily.csv') };
    let [announced, trial] = [];
    const { ended } = await startFit(workspace, { ...request, dataset: { file } }, async (run) => {
      const before = performance.now();
      announced = durationOf(run, (await tryOut(workspace.pool, run)).pace, 1);
      trial = (performance.now() - before) / 1000;
      return [];
    });
    const [start, used] = [performance.now(), process.cpuUsage()];
    const { status } = await ended;
    const taken = (performance.now() - start) / 1000;
    return judged(
      status === 'done' && Math.abs(Math.log(announced.seconds / taken)) < Math.log(MAX_FACTOR),
      `${title}: ${announced.isLowerBound ? 'at least ' : ''}${announced.seconds.toFixed(1)} s announced after ${trial.toFixed(1)} s, ` +
        `${taken.toFixed(1)} s taken (${(process.cpuUsage(used).user / 1e6).toFixed(1)} CPU s)`,
    );
  } finally {
    await workspace.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

export async function run() {
  if (!hasReference) return skipped('The currencies are in the reference material.');
  const held = [];
  for (const [title, request] of Object.entries(REQUESTS)) held.push(await compare(title, request));
  return held.every(Boolean);
}
