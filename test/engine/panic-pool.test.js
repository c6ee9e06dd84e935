import { writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { importFiles } from '../../src/workspace/datasets/datasets.ts';
import { startFit } from '../../src/workspace/fits.ts';
import { runDetail } from '../../src/workspace/runs.ts';
import { Workspace } from '../../src/workspace/workspace.ts';
import { scratchFolder } from '../support/cli.js';
import { MODEL, panicCase } from '../support/panics.js';

const path = scratchFolder();

/** The stored result, and how many filters ran as tasks of their own. */
async function fitOn(workers) {
  const workspace = new Workspace({ file: path(`workspace-${workers}`), workers });
  const tasks = [];
  const openLane = workspace.pool.openLane.bind(workspace.pool);
  vi.spyOn(workspace.pool, 'openLane').mockImplementation((lane) => {
    const task = openLane(lane);
    return (name, input) => (tasks.push(name), task(name, input));
  });
  try {
    await importFiles(workspace, [{ path: path('returns.csv'), name: 'returns.csv' }]);
    const { run, ended } = await startFit(workspace, {
      dataset: 'returns',
      selection: { columns: ['a', 'b', 'c'], values: 'returns', unit: 'percent' },
      model: MODEL,
      settings: { chains: 1, warmup: 4, draws: 20, particles: 600, filters: 2, particleEvery: 3 },
    });
    expect((await ended).status).toBe('done');
    const { result } = await runDetail(workspace, run);
    return { result, shared: tasks.filter((name) => name === 'fit.job').length };
  } finally {
    await workspace.close();
  }
}

test('spare workers run a chain’s filters, and the draws keep every bit', async () => {
  const { values } = panicCase({ series: 3, length: 50 }).sample;
  const rows = Array.from(values[0], (_, t) => values.map((series) => series[t]).join());
  writeFileSync(path('returns.csv'), ['a,b,c', ...rows].join('\n'));
  const [alone, helped] = [await fitOn(1), await fitOn(2)];
  expect([alone.shared, helped.shared]).toEqual([0, 8 * 4]);
  expect(alone.result.acceptance.particle).toBeGreaterThan(0);
  expect(helped.result).toEqual(alone.result);
});
