import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseVariants, shortForm } from '../../src/workspace/models/sets.ts';
import { scratchFolder } from '../support/cli.js';
import { measuresCsv } from '../support/measures.js';
import { inProcess } from './in-process.js';

const path = scratchFolder();
const volscope = inProcess(path('workspace.sqlite'));

test('a set names several columns by repeating the word', () => {
  const text = 'sv+measures=rv+measures=vix+annual-percent=vix+ar1';
  const [variant] = parseVariants(text);
  expect(variant.options).toEqual({ measures: ['rv', 'vix'], annualPercent: ['vix'], mean: 'ar1' });
  expect(shortForm(variant)).toBe(text);
});

test('columns come from a spec or from flags, and a fit with measures is not ranked against one without', async () => {
  writeFileSync(path('data.csv'), measuresCsv(150));
  const options = { measures: ['rv'], exog: ['vix'], annualPercent: ['vix'] };
  const fixed = {
    mu: 0,
    phi: 0.6,
    sigma: 0.3,
    'exog[vix]': 0.3,
    'intercept[rv]': 0,
    'slope[rv]': 1,
    'noise[rv]': 0.3,
  };
  writeFileSync(path('spec.json'), JSON.stringify({ method: 'grid', options, fixed }));
  const measured = await volscope.json(
    'fit',
    path('data.csv'),
    '--spec',
    path('spec.json'),
    '--workers',
    '1',
  );
  expect(Object.keys(measured.parameters).slice(3)).toEqual([
    'exog[vix]',
    'intercept[rv]',
    'slope[rv]',
    'noise[rv]',
  ]);
  const plain = await volscope.json('fit', '--like', measured.run, '--no-measures', '--workers', '1');
  expect(Object.keys(plain.parameters).slice(3)).toEqual(['exog[vix]']);

  expect((await volscope.run('report', measured.run, plain.run, '--out', path('both.html'))).status).toBe(0);
  expect(readFileSync(path('both.html'), 'utf8')).toMatch(
    /likelihood is of the returns and log rv.*Backtest both/,
  );
});
