import { writeFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { columnsCsv, simulateBars } from '../support/bars.js';
import { scratchFolder } from '../support/cli.js';
import { inProcess } from './in-process.js';

const path = scratchFolder();
const volscope = inProcess(path('workspace.sqlite'));
const [DAYS, FIRST_TESTED, FIRST_CHANGED] = [190, 130, 160];
const bars = simulateBars(DAYS, 1);
const other = simulateBars(DAYS, 2);
const blankBefore = (day) => ({
  ...bars,
  High: Array.from(bars.High, (price, t) => (t < day ? bars.Low[t] : price)),
});
let testFrom;

const auto = (file, ...more) => volscope.json('backtest', file, '--model', 'auto', ...testFrom, ...more);
const wordsOf = ({ commandLine }) =>
  commandLine.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));

/** Each forecast's origin, mean, deviation, VaR and ES. */
async function forecastsOf({ run }) {
  const [header, ...rows] = (await volscope.text('export', run, '--table', 'forecasts')).trim().split('\n');
  const names = header.split(',');
  return rows.map((row) => row.split(',').filter((_, i) => /^(origin|mean|sd|var|es)/.test(names[i])));
}

beforeAll(() => {
  const changed = Object.entries(bars).map(([name, prices]) => [
    name,
    prices.map((price, t) => (t < FIRST_CHANGED ? price : other[name][t])),
  ]);
  const files = {
    'bars.csv': bars,
    'changed.csv': Object.fromEntries(changed),
    'late.csv': blankBefore(FIRST_CHANGED),
    'closes.csv': { Close: bars.Close },
    'panel.csv': { A: bars.Close, 'A High': bars.High, 'A Low': bars.Low, B: other.Close },
  };
  for (const [name, columns] of Object.entries(files)) writeFileSync(path(name), columnsCsv(columns));
  testFrom = ['--test-from', columnsCsv(bars).split('\n')[1 + FIRST_TESTED].split(',')[0]];
});

test('later prices, highs and lows change no earlier forecast', async () => {
  const run = await auto('bars.csv');
  expect(run.spec.options.members.every((member) => member.includes('+range'))).toBe(true);
  const [before, after] = [await forecastsOf(run), await forecastsOf(await auto('changed.csv'))];
  const known = FIRST_CHANGED - FIRST_TESTED + 1;
  expect(after.slice(0, known)).toEqual(before.slice(0, known));
  expect(after[known]).not.toEqual(before[known]);
});

test('a range that only appears later is not used', async () => {
  expect(await forecastsOf(await auto('late.csv'))).toEqual(await forecastsOf(await auto('closes.csv')));
});

test('the recipe is stored, said and repeated, and the run is still called auto', async () => {
  const run = await auto('bars.csv', '--side', 'short', '--calibrate', 'none');
  expect(run).toMatchObject({ model: 'auto', title: 'Auto, short side' });
  expect(run.spec.backtest).toMatchObject({ refitEvery: 250, side: 'short' });
  expect(run.spec.options).toEqual({ members: expect.any(Array) });
  expect(run.notes).toContainEqual(expect.stringMatching(/^Auto .*high and low/));
  const again = await volscope.json(...wordsOf(run).slice(1));
  expect([again.spec, again.backtest]).toEqual([run.spec, run.backtest]);

  await volscope.text('export', run.run, '--out', 'auto.volrun');
  const elsewhere = inProcess(path('other.sqlite'));
  const imported = await elsewhere.json('show', (await elsewhere.json('import', 'auto.volrun')).run);
  expect([imported.spec, imported.notes]).toEqual([run.spec, run.notes]);
});

test('stored members stand, until the columns change', async () => {
  const members = ['--members', 'garch+range,ewma', '--calibrate', 'empirical'];
  const { run, spec } = await auto('panel.csv', '--columns', 'A', ...members);
  expect((await volscope.json('backtest', '--like', run)).spec).toEqual(spec);
  const { options } = (await volscope.json('backtest', '--like', run, '--columns', 'B')).spec;
  expect(options.calibrate).toBe('empirical');
  expect(options.members.join()).not.toMatch(/range|ewma/);
});

test('a batch lets it choose for each series', async () => {
  const { rows } = await volscope.json('batch', 'panel.csv', '--model', 'auto');
  const usesRange = async ({ run }) =>
    (await volscope.json('show', run)).spec.options.members.join().includes('range');
  const bySeries = rows.toSorted((a, b) => a.series.localeCompare(b.series));
  expect(await Promise.all(bySeries.map(usesRange))).toEqual([true, false]);
});

test('several series are refused', async () => {
  await expect(auto('panel.csv', '--columns', 'A,B')).rejects.toThrow(/auto takes one series.*has 2/);
});

test('a pool with a sampled member goes into a run file with its draws', async () => {
  const members = ['--model', 'pool', '--members', 'ewma,sv+chains=2+warmup=10+draws=10'];
  const { run } = await volscope.json('fit', 'closes.csv', ...members);
  await volscope.text('export', run, '--out', 'pool.volrun');
  const elsewhere = inProcess(path('third.sqlite'));
  const imported = await elsewhere.json('import', 'pool.volrun');
  const draws = await elsewhere.text('export', imported.run, '--table', 'draws');
  expect(draws).toContain('m2.phi');
  expect(draws).toBe(await volscope.text('export', run, '--table', 'draws'));
});

test('a comparison gives members in words, unless the words would hide how they differ', async () => {
  const pool = async (members) =>
    (await volscope.json('fit', 'closes.csv', '--model', 'pool', '--members', members)).run;
  const membersOf = async (...runs) =>
    (await volscope.json('compare', ...runs)).differences.find(({ item }) => item === 'Members').values;
  const even = await pool('garch,ewma');
  expect((await membersOf(even, await pool('garch+weight=3,ewma')))[1]).toMatch(
    /^75.0% GARCH .*; 25.0% EWMA/,
  );
  expect((await membersOf(even, await pool('garch+mean=zero,ewma')))[1]).toMatch(/zero/);
});
