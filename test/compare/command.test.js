import { afterAll, beforeAll, expect, it } from 'vitest';
import { comparisonSections } from '../../src/views/comparison/sections.ts';
import { chartCsv } from '../../src/views/charts/csv.ts';
import { palettes } from '../../src/views/charts/palette.ts';
import { sectionLines } from '../../src/documents/terminal.ts';
import { comparisonTable, terminalSections } from '../../src/views/comparison/tables.ts';
import { displayed } from '../../src/views/table.ts';
import { compareRuns } from '../../src/workspace/compare/compare-runs.ts';
import { distinctLabels } from '../../src/workspace/compare/labels.ts';
import { importFiles } from '../../src/workspace/datasets/datasets.ts';
import { startFit } from '../../src/workspace/fits.ts';
import { Workspace } from '../../src/workspace/workspace.ts';
import { builtWorker, commandLine, scratchFolder, writePrices } from '../support/cli.js';

const path = scratchFolder();
const workspace = new Workspace({ file: path('workspace'), workers: 1, workerFile: builtWorker });
const volscope = commandLine(path('workspace'));
const ids = {};

beforeAll(async () => {
  for (const [name, column] of [
    ['prices', 'Close'],
    ['copy', 'Last'],
  ]) {
    const file = writePrices(path(`${name}.csv`), { column });
    await importFiles(workspace, [{ path: file, name: file }]);
  }
  const requests = {
    garch: { dataset: 'prices', model: 'garch' },
    copy: { dataset: 'copy', model: 'ewma' },
    later: { dataset: 'prices', model: 'ewma', selection: { from: '2020-02-01' } },
    sampled: {
      dataset: 'prices',
      fixed: { phi: 0.95, sigma: 0.3 },
      settings: { chains: 2, warmup: 200, draws: 1000 },
    },
  };
  for (const [name, request] of Object.entries(requests)) {
    const { run, ended } = await startFit(workspace, request);
    await ended;
    ids[name] = run;
  }
});
afterAll(() => workspace.close());

it('ranks the same values under other names, and says what differs', async () => {
  const { fits, differences } = await compareRuns(workspace, { runs: [ids.garch, ids.copy] });
  expect(fits.scores.map(({ rank }) => rank).sort()).toEqual([1, 2]);
  expect(differences).toContainEqual({ item: 'Dataset', values: ['prices', 'copy'] });
  expect(differences.map(({ item }) => item)).not.toContain('Seed');
});

it('refuses too few runs, too many, and one twice', async () => {
  for (const [runs, message] of [
    [[ids.garch], /2 to 8 runs, not 1/],
    [Array(9).fill(ids.garch), /not 9/],
    [[ids.garch, ids.garch], /named twice/],
  ])
    await expect(compareRuns(workspace, { runs })).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(message),
    });
});

it('offers the common period in text, and refits on it', async () => {
  const lines = sectionLines(
    terminalSections(await compareRuns(workspace, { runs: [ids.garch, ids.later] })),
  );
  expect(lines).toContain('These runs cannot be ranked');
  expect(lines.at(-1)).toMatch(/common period: 169 periods, 2020-02-01 to 2020-07-18/);
  const { runs, fits } = await volscope.json('compare', ids.garch, ids.later, '--refit', '--workers', '1');
  expect(runs).toMatchObject([{ model: 'garch', observations: 169 }, { run: ids.later }]);
  expect(fits.scores.map(({ rank }) => rank).sort()).toEqual([1, 2]);
});

it('keeps names as text in CSV and tooltips, and negative numbers as numbers', async () => {
  const names = ['=1+1', "'; --", '<img src=x>'];
  const plain = await compareRuns(workspace, { runs: [ids.garch, ids.copy, ids.sampled] });
  const comparison = { ...plain, runs: plain.runs.map((run, i) => ({ ...run, label: names[i] })) };
  const csv = (name) =>
    chartCsv(comparisonTable(comparison, name))
      .split('\n')
      .map((line) => line.split(','));
  expect(csv('parameters')[0]).toEqual(['parameter', "'=1+1", `"'; --"`, '<img src=x>']);
  expect(csv('likelihood')[1].slice(0, 3)).toEqual([
    "'=1+1",
    'Maximum',
    String(plain.fits.scores[0].logLikelihood.value),
  ]);
  expect(() => csv('var')).toThrow(/no table "var"\. It has runs, differences/);

  const blocks = comparisonSections(comparison).flatMap((section) => section.blocks);
  const charts = blocks.flatMap((block) => block.charts ?? []);
  expect(charts.map(({ name }) => name)).toEqual(['posterior-mu', 'volatility']);
  for (const chart of charts) {
    const html = chart.option(palettes.light).tooltip.formatter([{ value: [chart.axis?.extent[0] ?? 0] }]);
    expect(html).toContain('&lt;img src=x&gt;');
    expect(html).not.toContain('<img');
  }
  expect(
    JSON.stringify(blocks.map((block) => (block.kind === 'table' ? displayed(block) : block))),
  ).not.toMatch(/NaN|undefined|Infinity/);
});

it('labels runs by name, else by title, and tells namesakes apart', () => {
  const labels = (...runs) =>
    distinctLabels(
      runs.map((own, i) => ({
        summary: {
          run: `r${i}`,
          title: 'SV',
          kind: 'fit',
          method: 'joint',
          columns: ['y'],
          dataset: 'd',
          ...own,
        },
      })),
    );
  expect(labels({ name: 'Desk' }, {}, { method: 'grid' })).toEqual(['Desk', 'SV (joint)', 'SV (grid)']);
  expect(labels({}, {})).toEqual(['SV (r0)', 'SV (r1)']);
  expect(new Set(labels({}, {}, { name: 'SV (r0)' })).size).toBe(3);
});
