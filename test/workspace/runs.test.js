import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { fitInProcess } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { importFiles } from '../../src/workspace/datasets/datasets.ts';
import { startFit } from '../../src/workspace/fits.ts';
import { purgeRuns } from '../../src/workspace/library.ts';
import { cancelRun, resumeRun, runDetail, runProgress } from '../../src/workspace/runs.ts';
import { TimeLeft } from '../../src/workspace/jobs/time-left.ts';
import { Workspace } from '../../src/workspace/workspace.ts';
import { scratchFolder, startScript, until, writePrices } from '../support/cli.js';
import { DIES, HANGS } from './faulty-worker.js';

const path = scratchFolder();
const file = path('workspace');
const workerFile = fileURLToPath(new URL('faulty-worker.js', import.meta.url));
const open = (workers) => new Workspace({ file, workers, workerFile, pace: { progressSeconds: 0.01 } });
const [one, many] = [open(1), open(3)];

const request = {
  dataset: 'prices@1',
  options: { errors: 't', leverage: true },
  settings: { chains: 3, warmup: 200, draws: 1500 },
  seed: 5,
};
const endless = { ...request, settings: { chains: 3, warmup: 20, draws: 1_000_000 } };
const statusOf = (run) => one.store.runs.get(run).summary.status;
const importPrices = (name, options) => importFiles(one, [{ path: writePrices(path(name), options), name }]);
const hasDraws = (run) => runProgress(one, run).liveDraws?.values[0].every((chain) => chain.length > 0);

let expected;

beforeAll(async () => {
  await importPrices('prices.csv');
  const { sample } = await one.pool.run('fit.select', {
    table: one.store.contents.table(one.store.datasets.get('prices').hash),
  });
  expected = fitInProcess(buildProblem(request, sample));
});
afterAll(() => Promise.all([one.close(), many.close()]));

async function expectExactResult(workspace, { run, ended }) {
  expect((await ended).status).toBe('done');
  expect((await runDetail(workspace, run)).result).toEqual(expected);
  expect(
    workspace.store.database.all(`SELECT 1 FROM run_parts WHERE run = ? AND purpose = 'checkpoint'`, run),
  ).toEqual([]);
}

describe('a fit on the pool', () => {
  it('gives the same bits on one worker and on many as in one piece', async () => {
    await expectExactResult(one, await startFit(one, request));
    await expectExactResult(many, await startFit(many, request));
  });

  it('shares one worker among all chains and runs, in sight of another connection that can cancel it', async () => {
    const started = [await startFit(one, endless), await startFit(one, endless)];
    await until(() => started.every(({ run }) => hasDraws(run)));
    const [{ run, ended }, other] = started;
    const { summary, liveDraws } = await until(() => {
      const progress = runProgress(many, run);
      return progress.summary.progress.secondsLeft > 0 && progress;
    });
    expect(summary).toMatchObject({ status: 'running', progress: { stage: 'Sampling' } });
    expect(liveDraws.names).toEqual(['mu', 'phi', 'sigma', 'nu', 'rho']);
    expect(
      liveDraws.values[1].every((chain) => chain.length <= 250 && chain.every((phi) => Math.abs(phi) < 1)),
    ).toBe(true);
    expect(() => resumeRun(many, run)).toThrow(/already under way/);

    await cancelRun(many, run);
    expect((await ended).status).toBe('cancelled');
    expect([statusOf(run), statusOf(other.run)]).toEqual(['cancelled', 'running']);
    await purgeRuns(many, [other.run]);
    await other.ended;
    expect(one.store.database.all('SELECT 1 FROM run_parts WHERE run = ?', other.run)).toEqual([]);
  });

  it('resumes after a cancel to the same bits', async () => {
    const { run } = await startFit(one, request);
    await until(() => runProgress(one, run).liveDraws);
    const { status, progress } = await cancelRun(one, run);
    expect(status).toBe('cancelled');
    const states = [0, 1, 2].flatMap((chain) => one.store.runs.parts(run, 'checkpoint', `state ${chain}`));
    expect(states.reduce((sum, { iteration }) => sum + iteration, 0)).toBeCloseTo(
      progress.fraction * 3 * 1700,
    );
    await expectExactResult(many, resumeRun(many, run));
    expect(() => resumeRun(many, run)).toThrow(/nothing to resume/);
  });

  it('shows as interrupted when its process is killed, and resumes from its checkpoint to the same bits', async () => {
    await startScript('test/workspace/fit-until-killed.js', [file, JSON.stringify(request)]).exited;
    const [{ run, status }] = one.store.runs.list();
    expect(status).toBe('interrupted');
    expect(readdirSync(path()).filter((name) => name.includes('owner'))).toEqual([]);
    const [{ iteration }] = one.store.runs.parts(run, 'checkpoint', 'state 0');
    expect(iteration).toBeGreaterThan(request.settings.warmup);

    const resumed = resumeRun(many, run);
    const { fraction } = await until(() => {
      const { status, progress } = runProgress(one, run).summary;
      return status === 'running' && progress.stage !== 'Starting' && progress;
    });
    expect(fraction).toBeGreaterThan(iteration / 1700 / 3);
    await expectExactResult(many, resumed);
  });

  it('fails alone when its worker dies', async () => {
    const [doomed, healthy] = await Promise.all([
      startFit(many, { ...request, seed: DIES }),
      startFit(many, request),
    ]);
    await doomed.ended;
    expect(many.store.runs.get(doomed.run).summary).toMatchObject({
      status: 'failed',
      error: expect.stringMatching(/worker stopped unexpectedly.*code: 9/),
    });
    await expectExactResult(many, healthy);
  });

  it('can be cancelled in a task that never ends', async () => {
    const { run } = await startFit(one, { ...endless, seed: HANGS });
    await until(() => runProgress(one, run).summary.progress?.fraction > 0);
    await new Promise((resolve) => setTimeout(resolve, 200));
    expect((await cancelRun(one, run)).status).toBe('cancelled');
    expect((await runDetail(one, run)).sample.values[0]).toHaveLength(199);
  });

  it('keeps its data through newer versions and deletion, until it is deleted itself', async () => {
    const { dataset } = await importPrices('short.csv', { rows: 60, seed: 2 });
    const { run, ended } = await startFit(one, { dataset: 'short', settings: { warmup: 10, draws: 10 } });
    await ended;
    const before = await runDetail(one, run);
    await importPrices('short.csv', { rows: 80, seed: 2 });
    one.store.datasets.delete('short');
    expect(one.store.datasets.list().map(({ name }) => name)).toEqual(['prices']);
    const after = await runDetail(one, run);
    expect(after.sample).toEqual(before.sample);
    expect([before, after].map(({ commandLine }) => commandLine.split(' ')[2])).toEqual([
      'short@1',
      dataset.id,
    ]);
    await purgeRuns(one, [run]);
    expect(one.store.datasets.withHash(dataset.hash)).toBeUndefined();
  });

  it('stops at a checkpoint when the workspace closes', async () => {
    const { run } = await startFit(many, endless);
    await until(() => hasDraws(run));
    await many.close();
    expect(statusOf(run)).toBe('interrupted');
    expect(one.store.runs.parts(run, 'checkpoint', 'state 2')).toHaveLength(1);
  });
});

it('estimates the time left from the recent pace', () => {
  const timeLeft = new TimeLeft();
  expect(timeLeft.estimate(0, 0)).toBeUndefined();
  const estimates = Array.from({ length: 100 }, (_, i) => i + 1).map((seconds) =>
    timeLeft.estimate(seconds, seconds <= 50 ? seconds / 100 : 0.5 + (seconds - 50) / 200),
  );
  expect(estimates[49]).toBeCloseTo(50);
  expect(estimates[99]).toBeCloseTo(50);
});
