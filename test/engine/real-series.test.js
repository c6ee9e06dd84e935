import { describe, expect, test } from 'vitest';
import { fitInProcess } from '../../src/engine/fitting/fit.ts';
import { buildProblem } from '../../src/engine/models/problem.ts';
import { hasReference } from '../support/reference.js';
import { realSample } from '../support/samples.js';

const SERIES = [
  [
    'the crash of October 1987',
    'sp500_daily.csv',
    { columns: ['close'], from: '1986-01-02', to: '1989-12-29' },
  ],
  [
    'the end of the Swiss franc’s cap',
    'fx_h10_daily.csv',
    { columns: ['CHF'], from: '2013-01-01', to: '2016-12-31' },
  ],
  ['the float of the Brazilian real', 'fx_h10_daily.csv', { columns: ['BRL'], to: '2001-12-31' }],
  [
    '150 weekly returns',
    'sector_spdr_weekly.csv',
    { columns: ['XLP'], from: '2012-01-01', to: '2014-11-15' },
  ],
];
const VARIANTS = [{}, { errors: 't' }, { leverage: true }, { errors: 't', leverage: true }];

describe.skipIf(!hasReference).each(SERIES)('default fits converge across %s', (_name, file, selection) => {
  test.each(VARIANTS)('with options %j', async (options) => {
    const { parameters, verdict } = fitInProcess(
      buildProblem({ options }, await realSample(file, selection)),
    );
    expect(Math.max(...parameters.map(({ rhat }) => rhat))).toBeLessThan(1.01);
    expect(Math.min(...parameters.map(({ essBulk }) => essBulk))).toBeGreaterThan(400);
    expect(verdict.headline).toBe('Converged');
  });
});
