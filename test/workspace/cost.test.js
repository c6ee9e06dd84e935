import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { durationText } from '../../src/engine/cost/duration-text.ts';
import { durationOf } from '../../src/workspace/runs/cost/duration.ts';
import { footprint, requireRoom } from '../../src/engine/cost/footprint.ts';
import { advanceChain } from '../../src/engine/fitting/driver.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { methodGuide, modelGuide, portfolioModel } from '../../src/renderer/fit/guide.ts';
import { importFiles } from '../../src/workspace/datasets/datasets.ts';
import { describeFit, startFit } from '../../src/workspace/fits.ts';
import { describeModel, listModels } from '../../src/workspace/models/models.ts';
import { Workspace } from '../../src/workspace/workspace.ts';
import { garchReturns, plan } from '../risk/support.js';
import { builtWorker } from '../support/cli.js';
import { flagged } from '../support/messages.js';
import { panelCsv } from '../support/panel.js';
import { sampleOf } from '../support/samples.js';

const sample = sampleOf(garchReturns(200));
const sampled = (settings) => ({ problem: buildProblem({ settings }, sample) });
const UNLIMITED = { memory: Infinity, disk: Infinity };

describe('room', () => {
  test('counts what chains really hand over', () => {
    const run = sampled({ chains: 1, warmup: 10, draws: 2000 });
    const { draws, paths, state } = advanceChain(run.problem, 0, undefined, () => false);
    const held = [draws, draws, state.pathSums, ...paths].reduce(
      (sum, { byteLength }) => sum + byteLength,
      0,
    );
    expect(footprint(run, 1).disk / held).toBeCloseTo(1, 1);
  });

  test.each(['memory', 'disk'])(
    'refuses what %s cannot hold, and each number that it suggests fits',
    (kind) => {
      const settings = { chains: 64, draws: 1_000_000 };
      const room = { ...UNLIMITED, [kind]: 5e8 };
      const refuse = () => requireRoom(sampled(settings), 2, room);
      expect(flagged(refuse)).toThrow(new RegExp(`GB of ${kind}.*500 MB.*--draws.*--chains.*--from`));
      let message = '';
      try {
        refuse();
      } catch (error) {
        ({ message } = error);
      }
      for (const [, name, most] of message.matchAll(/--(\w+) to (\d+)/g)) {
        requireRoom(sampled({ ...settings, [name]: Number(most) }), 2, room);
        expect(() => requireRoom(sampled({ ...settings, [name]: Math.ceil(1.2 * most) }), 2, room)).toThrow();
      }
    },
  );

  test('lets a backtest fit on fewer workers', () => {
    const planned = plan({ settings: { draws: 1_000_000 } }, sample, { testFrom: 100, refitEvery: 10 });
    const run = { problem: planned.problem, plan: planned };
    const room = { ...UNLIMITED, memory: footprint(run, 3).memory };
    expect(flagged(() => requireRoom(run, 8, room))).toThrow(/lower --workers to 3/);
  });
});

describe('duration', () => {
  test('shares chains among the cores', () => {
    const run = sampled({ chains: 4, warmup: 999, draws: 1 });
    const [one, two, many] = [1, 2, 16].map((workers) => durationOf(run, { fit: 1e-4 }, workers));
    expect([one, two, many].map(({ seconds, cores }) => [Math.round(seconds), cores])).toEqual([
      [80, 1],
      [40, 2],
      [20, 4],
    ]);
  });

  test('adds up a backtest’s windows by their length, and says what it could not time', () => {
    const planned = plan({ model: 'garch' }, sample, { testFrom: 101, refitEvery: 50 });
    const run = { problem: planned.problem, plan: planned };
    expect(durationOf(run, { fit: 1, forecast: 0.1 }, 1)).toEqual({
      seconds: 101 + 151 + 10,
      cores: 1,
      isLowerBound: false,
    });
    expect(durationOf(run, { fit: 1 }, 8)).toEqual({ seconds: 151, cores: 2, isLowerBound: true });
  });

  test.each([
    [43, 'about 45 seconds on 2 cores'],
    [200, 'about 3 minutes on 2 cores'],
    [9000, 'about 3 hours on 2 cores'],
    [1e6, 'about 12 days on 2 cores'],
  ])('puts %d seconds in words', (seconds, text) => expect(durationText({ seconds, cores: 2 })).toBe(text));
});

describe('a workspace', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'volscope-cost-'));
  const workspace = new Workspace({
    file: join(folder, 'workspace.sqlite'),
    workers: 1,
    workerFile: builtWorker,
  });
  const path = join(folder, 'panel.csv');
  writeFileSync(
    path,
    panelCsv(
      Array.from({ length: 120 }, (_, i) => `S${i}`),
      130,
    ),
  );
  const dataset = (await importFiles(workspace, [{ path, name: 'panel.csv' }])).dataset.id;
  afterAll(async () => {
    await workspace.close();
    rmSync(folder, { recursive: true, force: true });
  });

  test('refuses a run of terabytes, and stores nothing', async () => {
    const request = {
      dataset,
      model: 'factor-sv',
      options: { factors: 12 },
      settings: { chains: 64, draws: 1_000_000 },
    };
    await expect(startFit(workspace, request)).rejects.toThrow(/GB of memory.*fewer series/);
    expect(workspace.store.runs.countUnderWay()).toBe(0);
  });

  test('times a draft that stays', async () => {
    const request = {
      dataset,
      model: 'copula-sv',
      selection: { columns: ['S0', 'S1'] },
      settings: { warmup: 1_000_000 },
    };
    const durations = [];
    for (let ask = 0; ask < 3; ask++) durations.push((await describeFit(workspace, request)).duration);
    expect(durations).toMatchObject(['pending', 'pending', { cores: 1, isLowerBound: false }]);
  });
});

describe('guidance', () => {
  const models = listModels();
  const entries = (guide) => guide.flatMap((group) => group.entries);
  const recommended = (guide) =>
    entries(guide)
      .filter(({ isRecommended }) => isRecommended)
      .map(({ name }) => name);
  const data = { chosen: 1, available: 1, periods: 2000, isReturns: true, isPortfolio: false };

  test('lists every model and method once', () => {
    const names = (items) => items.map(({ name }) => name).sort();
    expect(names(entries(modelGuide(models)))).toEqual(names(models));
    for (const model of models) expect(names(entries(methodGuide(model, {})))).toEqual(names(model.methods));
  });

  test.each([
    [{}, 'sv'],
    [{ chosen: 5, available: 9 }, 'factor-sv'],
    [{ isReturns: false }, 'local-level'],
    [{ chosen: 5, available: 9, isPortfolio: true }, 'dcc'],
  ])('recommends for %j', (facts, name) =>
    expect(recommended(modelGuide(models, { ...data, ...facts }))).toEqual([name]),
  );

  test('says what does not suit', () => {
    expect(entries(modelGuide(models, data)).find(({ name }) => name === 'dcc').obstacle).toBe(
      'needs 2 or more series',
    );
    const guide = methodGuide(models[0], describeModel({ options: { errors: 'ged' } }).unsupported);
    expect(recommended(guide)).toEqual(['grid']);
    expect(entries(guide)[0].obstacle).toBe('not with GED errors');
    expect(portfolioModel(models).name).toBe('dcc');
  });

  test.each([
    [
      { method: 'qml', settings: { draws: 5 } },
      /qml has no option --draws.*use --method joint, single-move, .*hessian/,
    ],
    [{ model: 'garch', settings: { draws: 5 } }, /use a method of --model sv, /],
    [{ options: { maxPanicking: 2 } }, /Drop --max-panicking, or use --model panic-factor-sv\./],
  ])('names who takes %j', (request, message) =>
    expect(flagged(() => buildProblem(request, sample))).toThrow(message),
  );
});
