import { writeFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { columnsCsv, simulateBars } from '../support/bars.js';
import { scratchFolder } from '../support/cli.js';
import { inProcess } from './in-process.js';

const path = scratchFolder();
const volscope = inProcess(path('workspace.sqlite'));
const garch = ['--model', 'garch', '--workers', '1'];
const [a, b] = [simulateBars(200, 1), simulateBars(200, 2)];

beforeAll(() => {
  const traded = Object.entries(a).map(([name, values]) => [name, values.map((price) => 2 * price)]);
  writeFileSync(path('yahoo.csv'), columnsCsv({ ...Object.fromEntries(traded), 'Adj Close': a.Close }));
  writeFileSync(path('odd.csv'), columnsCsv({ Close: a.Close, Top: a.High, Bottom: a.Low }));
  const panel = { A: a.Close, B: b.Close, C: b.Open, 'A High': a.High, 'A Low': a.Low };
  writeFileSync(path('panel.csv'), columnsCsv({ ...panel, 'B High': b.High, 'B Low': b.Low }));
});

test('a run records the columns of its range, and is repeated, forecast and carried with them', async () => {
  const fit = await volscope.json('fit', 'yahoo.csv', ...garch, '--range');
  expect(fit.spec.selection).toMatchObject({ high: 'High', low: 'Low', open: 'Open', close: 'Close' });
  const again = await volscope.json(
    ...fit.commandLine
      .match(/"[^"]*"|\S+/g)
      .slice(1)
      .map((word) => word.replaceAll('"', '')),
  );
  expect(again.spec).toEqual(fit.spec);
  expect(again.parameters).toEqual(fit.parameters);
  expect((await volscope.json('fit', '--like', fit.run)).spec).toEqual(fit.spec);
  for (const change of [['--no-range'], ['--model', 'ewma']]) {
    const { spec } = await volscope.json('fit', '--like', fit.run, ...change);
    expect(Object.keys(spec.selection)).toEqual(['columns', 'values', 'returns', 'unit']);
  }
  await volscope.json('forecast', fit.run);
  await volscope.text('export', fit.run, '--out', 'range.volrun');
  await inProcess(path('other.sqlite')).text('import', 'range.volrun');
});

test('naming high and low implies the range, for the models that can use it', async () => {
  const named = ['odd.csv', '--high', 'top', '--low', 'Bottom'];
  const { spec } = await volscope.json('fit', ...named, ...garch);
  expect(spec).toMatchObject({ options: { range: true }, selection: { high: 'Top', low: 'Bottom' } });
  expect((await volscope.run('fit', ...named, '--model', 'ewma')).stderr).toMatch(
    /ewma does not use the range/,
  );
  for (const models of ['garch,ewma', 'garch+range,garch']) {
    const { stdout, stderr } = await volscope.run('fit', ...named, '--models', models);
    expect(stdout + stderr).toMatch(/range/);
    const [last, first] = await volscope.json('runs');
    expect([first.title, last.title].filter((title) => title.includes('range'))).toEqual(['GARCH, range']);
  }
});

test('a backtest needs ranges in its first fit', async () => {
  const { stderr } = await volscope.run(
    'backtest',
    'yahoo.csv',
    ...garch,
    '--range',
    '--test-from',
    '2020-02-20',
  );
  expect(stderr).toMatch(/the first fit has a range in 35 periods.*later --test-from/);
});

test('each series of a batch takes its own high and low', async () => {
  const { stdout } = await volscope.run('batch', 'panel.csv', ...garch, '--range', '--json');
  const said = Object.fromEntries(
    JSON.parse(stdout).rows.map(({ series, notes, error }) => [series, error ?? notes[1]]),
  );
  expect(said).toEqual({
    A: expect.stringContaining('Range from "A High" and "A Low"'),
    B: expect.stringContaining('Range from "B High" and "B Low"'),
    C: expect.stringContaining('no high and low were found beside "C"'),
  });
});
