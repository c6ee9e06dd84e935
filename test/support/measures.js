import { readFileSync } from 'node:fs';
import { readFile } from '../../src/data/read-file.ts';
import { select } from '../../src/data/selection.ts';
import { buildProblem, covariateNames } from '../../src/engine/models/problem.ts';
import { simulateModel } from '../../src/engine/models/simulate.ts';
import { referencePath } from './reference.js';
import { sampleOf } from './samples.js';

/** A sample from an SV model with all its values `fixed`, with the columns that its options name. */
export function sampleWithColumns(length, request) {
  const columns = simulateModel(request, length);
  const names = covariateNames(request);
  const values = names.map((name) => columns.find((column) => column.name === name).values);
  return { ...sampleOf(columns[0].values), ...(names.length > 0 && { covariates: { names, values } }) };
}

/** The period of Table 3.27 in Miller Lira (2012). */
const THESIS_PERIOD = { from: '2006-01-02', to: '2009-03-01' };

/** A problem on the S&P 500's decimal returns, realized measures and VIX. */
export async function realizedProblem(request, period = THESIS_PERIOD) {
  const file = 'sp500_realized.csv';
  const { table } = await readFile(readFileSync(referencePath('data', file)), file, {});
  const selection = { columns: ['return'], values: 'returns', unit: 'decimal', ...period };
  return buildProblem(request, select(table, selection, covariateNames(request)).sample);
}

/** Daily percent returns from 2020-01-01, a measure `rv`, a regressor `vix` in annual percent, and a column with a zero. */
export function measuresCsv(days) {
  const fixed = {
    mu: 0,
    phi: 0.6,
    sigma: 0.3,
    'exog[vix]': 0.3,
    'intercept[rv]': 0,
    'slope[rv]': 1,
    'noise[rv]': 0.3,
  };
  const [returns, vix, rv] = simulateModel({ options: { exog: ['vix'], measures: ['rv'] }, fixed }, days);
  const rows = Array.from(returns.values, (value, day) => [
    new Date(Date.UTC(2020, 0, 1 + day)).toISOString().slice(0, 10),
    value,
    day === 30 ? '' : rv.values[day],
    Math.sqrt(365 * vix.values[day]),
    day === 5 ? 0 : rv.values[day],
  ]);
  return ['Date,return,rv,vix,broken', ...rows].join('\n');
}
