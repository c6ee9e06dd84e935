// Workspaces with many stored runs, made quickly from a few real ones.
import { copyFileSync } from 'node:fs';
import { simulateDataset } from '../../src/workspace/datasets/datasets.ts';
import { startFit } from '../../src/workspace/fits.ts';
import { openStore } from '../../src/workspace/store/store.ts';
import { Workspace } from '../../src/workspace/workspace.ts';

const TRUTH = { mu: 0, phi: 0.97, sigma: 0.2 };

/** Stores an SV fit of 2,500 periods and one of 25,000, and two short runs to copy. Returns their ids. */
export async function stockWorkspace(file) {
  const workspace = new Workspace({ file });
  async function finished(length, request) {
    const { dataset } = await simulateDataset(workspace, { length, fixed: TRUTH, name: `${length} periods` });
    const { run, ended } = await startFit(workspace, { dataset: dataset.id, ...request });
    const { status, error } = await ended;
    if (status !== 'done') throw error;
    return run;
  }
  try {
    return {
      usual: await finished(2500, { settings: { chains: 2, warmup: 200, draws: 1000 } }),
      long: await finished(25_000, { settings: { chains: 1, warmup: 100, draws: 100 } }),
      short: [await finished(300, { model: 'garch' }), await finished(300, { model: 'ewma', backtest: {} })],
    };
  } finally {
    await workspace.close();
  }
}

/** A copy of the workspace, filled up to `total` runs with copies of `originals` and their results. */
export function filledCopy(source, file, originals, total) {
  copyFileSync(source, file);
  const { database, runs } = openStore(file);
  const columns = 'dataset, spec, heading, computed_by, status, seconds, outcome, parameters';
  const stored = runs.list().length;
  database.write(() => {
    for (let index = stored; index < total; index++) {
      const [id, original] = [`copy${index}`, originals[index % originals.length]];
      const started = new Date(Date.now() - index * 3_600_000).toISOString();
      database.run(
        `INSERT INTO runs (id, created_at, ${columns}) SELECT ?, ?, ${columns} FROM runs WHERE id = ?`,
        id,
        started,
        original,
      );
      database.run(
        'INSERT INTO run_parts SELECT ?, purpose, name, position, content FROM run_parts WHERE run = ?',
        id,
        original,
      );
    }
  });
  database.close();
  return file;
}
