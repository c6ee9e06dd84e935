import fc from 'fast-check';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { drawsToExtendTo, pathThinning } from '../../src/engine/fitting/driver.ts';
import { importFiles } from '../../src/workspace/datasets/datasets.ts';
import { timeRun } from '../../src/workspace/runs/cost/timing.ts';
import { startFit } from '../../src/workspace/fits.ts';
import { runDetail } from '../../src/workspace/runs.ts';
import { watchOwnRuns } from '../../src/workspace/runs/activity.ts';
import { extendRun } from '../../src/workspace/runs/extend.ts';
import { Workspace } from '../../src/workspace/workspace.ts';
import { scratchFolder, writePrices } from '../support/cli.js';
import { workerFile } from './durable-support.js';

const path = scratchFolder();
const workspace = new Workspace({
  file: path('workspace'),
  workers: 1,
  workerFile,
  pace: { keepChainsSeconds: 0 },
});
beforeAll(() =>
  importFiles(workspace, [{ path: writePrices(path('prices.csv'), { rows: 80 }), name: 'prices.csv' }]),
);
afterAll(() => workspace.close());

const fit = (draws, { settings, ...request } = {}) =>
  startFit(workspace, {
    dataset: 'prices',
    ...request,
    settings: { chains: 2, warmup: 50, draws, ...settings },
  });

async function finished(started) {
  const { run, ended } = await started;
  expect((await ended).status).toBe('done');
  const { result, commandLine } = await runDetail(workspace, run);
  return { run, value: { result, commandLine, spec: workspace.store.runs.get(run).spec } };
}

test.each([
  ['twice as long', 1000, undefined, 2000, {}],
  ['to the next length that fits its paths', 1000, 1200, 2000, { options: { errors: 't', leverage: true } }],
  ['from a length that its thinning does not divide', 333, 777, 777, { method: 'mixture' }],
])(
  'a fit extended %s equals a fresh one, without repeating a draw',
  async (_, from, wanted, draws, request) => {
    const short = await finished(fit(from, request));
    const extension = await extendRun(workspace, short.run, wanted);
    expect(extension).toMatchObject({ reused: from, draws });
    expect(workspace.store.runs.parts(extension.run, 'checkpoint', 'state 1')[0].iteration).toBe(50 + from);
    expect((await finished(extension)).value).toEqual((await finished(fit(draws, request))).value);
    expect((await runDetail(workspace, short.run)).result).toEqual(short.value.result);
  },
);

test.each([5, 500])('a fit equals itself after a trial of its first chain, with %d draws', async (draws) => {
  const request = { dataset: 'prices', settings: { chains: 2, warmup: 5, draws } };
  let headStart;
  const tried = await startFit(workspace, request, async (prepared) => {
    ({ headStart } = await timeRun(workspace, prepared));
    return headStart;
  });
  expect(workspace.store.runs.parts(tried.run, 'checkpoint', 'state 0')).toEqual([headStart.at(-1).state]);
  expect((await finished(tried)).value).toEqual((await finished(startFit(workspace, request))).value);
});

test('a method whose draws are no chain starts again', async () => {
  const request = { method: 'particle-learning', settings: { particles: 100 } };
  const extension = await extendRun(workspace, (await finished(fit(20, request))).run, 50);
  expect(extension).toMatchObject({ reused: 0, note: expect.stringContaining('afresh') });
  expect((await finished(extension)).value).toEqual((await finished(fit(50, request))).value);
});

test('the chains of quick runs give way first, and those runs start again', async () => {
  const { database, chains } = workspace.store;
  const [quick, slow, last] = [await finished(fit(100)), await finished(fit(100)), await finished(fit(1))];
  database.run('UPDATE runs SET seconds = iif(id = ?, 1000, 1)', slow.run);
  const [{ bytes }] = database.all(
    `SELECT sum(length(content)) AS bytes FROM run_parts WHERE run = ? AND name GLOB 'kept *'`,
    slow.run,
  );
  chains.keep(last.run, [], bytes);
  const extensions = [await extendRun(workspace, quick.run), await extendRun(workspace, slow.run)];
  expect(extensions.map(({ reused }) => reused)).toEqual([0, 100]);
  expect((await finished(extensions[0])).value).toEqual((await finished(extensions[1])).value);

  database.run(`UPDATE runs SET code_hash = 'another build' WHERE id = ?`, slow.run);
  const foreign = await extendRun(workspace, slow.run);
  expect(foreign.reused).toBe(0);
  await foreign.ended;
});

test('what cannot be extended is refused', async () => {
  const watcher = vi.fn();
  watchOwnRuns(watcher);
  const unfinished = await fit(100);
  await expect(extendRun(workspace, unfinished.run)).rejects.toThrow(/only a finished run/);
  await unfinished.ended;
  expect(watcher.mock.calls).toEqual([[1], [0]]);
  await expect(extendRun(workspace, unfinished.run, 100)).rejects.toThrow(/has 100 draws.*larger total/);
  const direct = await finished(startFit(workspace, { dataset: 'prices', model: 'garch' }));
  await expect(extendRun(workspace, direct.run)).rejects.toThrow(/made no draws/);
});

test('the extended length keeps only paths that the shorter run kept, and is not far above what was asked', () => {
  const upTo = (max) => fc.integer({ min: 1, max });
  fc.assert(
    fc.property(upTo(64), upTo(20_000), upTo(20_000), upTo(300_000), (chains, draws, more, values) => {
      const plan = { chains, warmup: 0, draws };
      const longer = drawsToExtendTo(plan, values, draws + more);
      expect(pathThinning({ ...plan, draws: longer }, values) % pathThinning(plan, values)).toBe(0);
      expect(longer).toBeGreaterThanOrEqual(draws + more);
      expect(longer).toBeLessThan(2 * draws + more + 2000);
    }),
  );
});
