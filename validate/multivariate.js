// Every model of several series and every baseline, out of sample, in the product's own walk-forward backtest.
import { readFileSync } from 'node:fs';
import { judged, skipped } from '../bench/support/report.js';
import { readFile } from '../src/data/read-file.ts';
import { select } from '../src/data/selection.ts';
import { findModel } from '../src/engine/models/catalogue.ts';
import { simulateModel } from '../src/engine/models/simulate.ts';
import { mean } from '../src/engine/numerics/statistics.ts';
import { portfolioSummary } from '../src/engine/risk/portfolio/summary.ts';
import { isScored } from '../src/engine/risk/score.ts';
import { backtestSummary } from '../src/engine/risk/summary.ts';
import { backtest } from '../test/risk/support.js';
import { hasReference, referencePath } from '../test/support/reference.js';

/** The baselines come first. */
const ENTRIES = [
  ['ewma'],
  ['sample-covariance'],
  ['dcc'],
  ['wishart-uhlig'],
  ['wishart-uhlig', { discount: 'covariance' }],
  ['wishart-pg'],
  ['wishart-ar'],
  ['wishart-ar', { process: 'covariance' }],
  ['ccc-sv'],
  ['factor-sv'],
  ['factor-sv', { factors: 2 }],
  ['copula-sv'],
  ['copula-sv', { factors: 1 }],
  ['panic-factor-sv'],
];
const BASELINES = 3;

const STUDIES = {
  sectors: {
    file: 'sector_spdr_weekly.csv',
    columns: ['XLB', 'XLE', 'XLF', 'XLI', 'XLK', 'XLP', 'XLU', 'XLV', 'XLY'],
    returns: 'simple',
    dates: { from: '2000-01-01', testFrom: '2007-01-01', to: '2014-12-31' },
    inverted: [],
  },
  currencies: {
    file: 'fx_h10_daily.csv',
    columns: ['CHF', 'EUR', 'AUD', 'NZD', 'MXN', 'BRL', 'GBP', 'CAD', 'JPY', 'SGD'],
    returns: 'log',
    dates: { from: '2004-01-01', testFrom: '2007-01-01', to: '2009-12-31' },
    // Quoted per dollar. Turned over, they too are holdings of an investor who counts in dollars.
    inverted: ['CHF', 'MXN', 'BRL', 'CAD', 'JPY', 'SGD'],
  },
};

const [OWN_HISTORY, OWN_FORECASTS] = [110, 1000];

/** The sample, and a backtest of it with two fits on equally long windows. */
export async function designOf({ file, columns, returns, dates: { from, testFrom, to }, inverted }) {
  const { table } = await readFile(readFileSync(referencePath('data', file)), file, {});
  const between = (first) => select(table, { columns, values: 'prices', returns, from: first, to }).sample;
  const quoted = between(from);
  const values = quoted.values.map((series, i) =>
    inverted.includes(columns[i]) ? series.map((value) => -value) : series,
  );
  const tested = between(testFrom).values[0].length;
  const window = values[0].length - tested;
  return {
    sample: { ...quoted, values },
    options: { testFrom: window, window, refitEvery: Math.floor(tested / 2) + 1, returns },
  };
}

const nameOf = (model, options) =>
  [model, ...Object.entries(options).map(([name, value]) => `--${name} ${value}`)].join(' ');

/** The root mean square of the portfolio's returns in forecast deviations. */
const surpriseOf = ({ forecasts }) =>
  Math.sqrt(mean(forecasts.filter(isScored).map((row) => ((row.realized - row.mean) / row.sd) ** 2)));

export function measure([model, options = {}], design) {
  const before = process.cpuUsage();
  const result = backtest({ model, options }, design.sample, design.options);
  const seconds = process.cpuUsage(before).user / 1e6;
  const { jointLogScore, levels, forecasts, failedWindows } = backtestSummary(result);
  return {
    result,
    name: nameOf(model, options),
    jointLogScore,
    volatility: 100 * portfolioSummary(result).annualVolatility,
    surprise: surpriseOf(result),
    exceedances: Object.values(levels).map(
      ({ exceedances, kupiecP }) => `${exceedances}${kupiecP < 0.05 ? '*' : ''}`,
    ),
    forecasts,
    failedWindows,
    seconds,
  };
}

/**
 * A poor row may be the model's fault or its forecaster's. This tells them apart: the same backtest, on returns that
 * the model itself drew at the first fit's estimates.
 */
function onOwnReturns([model, options = {}], { parameters }, { sample }) {
  const fixed = Object.fromEntries(parameters.map(({ name, estimate }) => [name, estimate]));
  const columns = simulateModel({ model, options, fixed }, OWN_HISTORY + OWN_FORECASTS);
  const values = columns.slice(0, sample.names.length).map((column) => column.values);
  const centred = findModel(model).options.some(({ name }) => name === 'mean') && { mean: 'zero' };
  const result = backtest(
    { model, options: { ...options, ...centred }, fixed },
    { ...sample, values },
    { testFrom: OWN_HISTORY, refitEvery: 'never' },
  );
  const { levels, berkowitzP, forecasts } = backtestSummary(result);
  const [at1, at5] = Object.values(levels);
  return judged(
    forecasts === OWN_FORECASTS && Math.min(at1.kupiecP, at5.kupiecP, berkowitzP) > 0.001,
    `${nameOf(model, options)} on ${forecasts} of its own returns: surprise ${surpriseOf(result).toFixed(2)}, ` +
      `${at1.exceedances} and ${at5.exceedances} exceedances, Berkowitz p ${berkowitzP.toFixed(3)}`,
  );
}

function printRow({ name, jointLogScore, volatility, surprise, exceedances, seconds, result }) {
  const figures = [jointLogScore, volatility, surprise].map((figure) => figure.toFixed(2));
  const fits = result.windows.map(({ verdict }) => verdict?.level ?? 'failed');
  console.log(`| ${[name, ...figures, ...exceedances, seconds.toFixed(1), fits.join(', ')].join(' | ')} |`);
  for (const { verdict, failure } of result.windows)
    if (failure || verdict.level !== 'good') console.log(`    ${failure ?? verdict.detail}`);
}

export async function study(name) {
  const design = await designOf(STUDIES[name]);
  console.log(`${name}: ${JSON.stringify(design.options)}`);
  console.log('| Model | Joint log score | Volatility | Surprise | 1% | 5% | CPU seconds | Fits |');
  const rows = ENTRIES.map((entry) => {
    const row = measure(entry, design);
    printRow(row);
    return row;
  });
  const incomplete = rows.filter((row) => row.failedWindows > 0 || row.forecasts !== rows[0].forecasts);
  const listed = incomplete.map((row) => row.name).join(', ') || 'none';
  const checks = [judged(incomplete.length === 0, `Without all ${rows[0].forecasts} forecasts: ${listed}`)];
  for (let i = BASELINES; name === 'currencies' && i < rows.length; i++)
    checks.push(onOwnReturns(ENTRIES[i], rows[i].result.windows[0], design));
  return checks.every(Boolean);
}

export async function run() {
  if (!hasReference) return skipped('The reference material is absent.');
  return [await study('sectors'), await study('currencies')].every(Boolean);
}
