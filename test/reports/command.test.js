// The built command, copied away from the sources' node_modules as an installation is.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { root } from '../../scripts/support/project.js';
import { pricesCsv } from '../browser/prices.js';
import { scratchFolder } from '../support/cli.js';
import { isShownAs, readPdf, readXlsx, squeezed } from './read.js';

const path = scratchFolder();
const names = ['Société', '<img src=x>', '日経'];

const volscope = (...args) =>
  spawnSync(process.execPath, [path('bin/volscope.js'), ...args, '--workspace', path('w.sqlite')], {
    encoding: 'utf8',
  });

let backtest;
beforeAll(() => {
  const { files, dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  for (const file of [...files, 'package.json']) cpSync(join(root, file), path(file), { recursive: true });
  mkdirSync(path('node_modules'));
  for (const name of Object.keys(dependencies))
    symlinkSync(join(root, 'node_modules', name), path('node_modules', name), 'junction');

  const columns = names.map((name, seed) => pricesCsv(160, name, seed + 1).split('\n'));
  const rows = columns[0].map((line, row) =>
    [line, ...columns.slice(1).map((lines) => lines[row].split(',')[1])].join(','),
  );
  writeFileSync(path('three.csv'), rows.join('\n'));
  const flags = [
    '--model',
    'ewma',
    '--columns',
    names.join(','),
    '--test-from',
    '2020-04-01',
    '--refit-every',
    'never',
  ];
  backtest = JSON.parse(volscope('backtest', path('three.csv'), ...flags, '--json').stdout);
});

test('writes a portfolio backtest as a PDF, and warns of the script that it cannot draw', async () => {
  const { status, stderr } = volscope(
    'report',
    backtest.run,
    '--out',
    path('r.PDF'),
    '--title',
    'Comité des risques',
    '--sections',
    'summary,model,results',
  );
  expect(stderr).toMatch(/^warning: The PDF's font cannot draw 日経\.[^\n]*\n$/);
  expect(status).toBe(0);
  const { pages, text } = await readPdf(readFileSync(path('r.PDF')));
  const next = backtest.backtest.next.levels['0.01'];
  const shown = [next.var, next.es].map((value) => `−${(-value).toPrecision(4)}%`).join('');
  expect(squeezed(pages[0].text)).toMatch(/^Comitédesrisques/);
  expect(squeezed(pages[0].text)).toContain(`1%(99%confidence)${shown}`);
  // The legend of the weights' chart.
  expect(squeezed(text)).toContain('Société<imgsrc=x>[text1]');
});

test('writes the chosen sections as a workbook whose figures are those of the run', () => {
  expect(
    volscope('report', backtest.run, '--out', path('r.xlsx'), '--sections', 'results, summary').status,
  ).toBe(0);
  const { sheets, formats } = readXlsx(readFileSync(path('r.xlsx')));
  expect(Object.keys(sheets).filter((name) => !/^\d/.test(name))).toEqual(['Summary', 'Results']);
  const next = backtest.backtest.next.levels['0.05'];
  expect(sheets.Summary).toContainEqual(['5% (95% confidence)', next.var, next.es]);
  const weights = names.map((name) => sheets.Results.findIndex(([first]) => first === name));
  expect(
    isShownAs(
      weights.reduce((sum, row) => sum + sheets.Results[row][1], 0),
      '1.000000',
    ),
  ).toBe(true);
  expect(formats.Results[weights[0]][1]).toBe('#,##0.00%');
  expect(sheets['2 Forecasts']).toHaveLength(2 + backtest.backtest.forecasts);
});

test.each([
  [['--out', path('no.docx')], 'End it in one of .html, .pdf, .xlsx'],
  [['--out', path('no.pdf'), '--sections', 'sumary'], 'no section "sumary". Choose from summary, data'],
  [['rnothing', '--out', path('no.pdf')], 'rnothing'],
])('refuses bad input and writes nothing: %#', (args, message) => {
  const { status, stderr } = volscope('report', backtest.run, ...args);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(existsSync(path('no.pdf')) || existsSync(path('no.docx'))).toBe(false);
});
