// A small run of every model and method. The record of the public surface and the kept workspaces are both made of them.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

const DAYS = 110;

function csv(columns, dateOf = (row) => new Date(Date.UTC(2020, 0, 1 + row)).toISOString().slice(0, 10)) {
  const series = Object.values(columns);
  const rows = Array.from(series[0], (_, row) => [dateOf(row), ...series.map((values) => values[row])]);
  return [['date', ...Object.keys(columns)], ...rows].join('\n');
}

/** Returns and their log-variances, from a generator of its own, which no change to the product's can alter. */
function simulated(seed) {
  const uniform = () => (seed = (48271 * seed) % 2147483647) / 2147483647;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  let h = 0;
  const logVariance = Array.from({ length: DAYS }, () => (h = 0.9 * h + 0.4 * normal()));
  return [logVariance.map((value) => Math.exp(value / 2) * normal()), logVariance];
}

export function writeFiles(folder) {
  const [[market, logVariance], ...own] = [1e6 + 1, 2e7 + 2, 3e8 + 3, 4e8 + 4].map(simulated);
  const each = (figure) =>
    Object.fromEntries(['A', 'B', 'C'].map((name, i) => [name, market.map((_, t) => figure(own[i], t))]));
  const returns = each(([values], t) => (values[t] + market[t]).toFixed(3));
  const measure = (i) => logVariance.map((h, t) => Math.exp(h + own[i][0][t] / 3).toFixed(3));
  const flat = market.map(() => 0);
  let price = 100;
  const ticks = Array.from({ length: 10 * DAYS }, (_, i) => (price += market[i % DAYS] / 50).toFixed(3));
  const clock = (i) => Date.UTC(2020, 0, 6 + Math.floor(i / DAYS), 10, i % DAYS);
  const files = {
    'returns.csv': csv({ ...returns, rv: measure(0), iv: measure(1), flat }),
    'levels.csv': csv(each(([, h], t) => (10 + h[t] + 2 * logVariance[t] + market[t] / 2).toFixed(3))),
    'counts.csv': csv(each(([, h], t) => Math.round(8 * Math.exp((h[t] + logVariance[t]) / 3)))),
    'undated.csv': ['return', ...returns.A.slice(0, 30)].join('\n'),
    'trades.csv': csv({ price: ticks }, (i) => new Date(clock(i)).toISOString().slice(0, 19)),
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
}

const EARLY = '--to 2020-02-25';
const ONE = `returns.csv --columns A ${EARLY}`;
const TWO = `returns.csv --columns A,B ${EARLY}`;
const THREE = `returns.csv --columns A,B,C ${EARLY}`;
const LEVELS = `levels.csv --values levels --to 2020-01-30`;
const SHORT = '--chains 2 --warmup 10 --draws 10';
const TEST = '--test-from 2020-02-20 --refit-every 40';

/** By a name for the run. */
export const RUNS = {
  sv: `fit ${ONE} ${SHORT}`,
  'sv in full': `fit ${ONE} --errors t --leverage --mean ar1 --prior phi=beta(10,2) --fix nu=8 ${SHORT}`,
  'sv with columns': `fit ${ONE} --measures rv --exog iv ${SHORT}`,
  'sv skewed': `fit ${ONE} --errors skew-t --leverage ${SHORT}`,
  'sv undated': `fit undated.csv ${SHORT}`,
  'sv grid': `fit ${ONE} --method grid --errors ged`,
  ...Object.fromEntries(
    ['single-move', 'mixture', 'block', 'hessian'].map((name) => [
      `sv ${name}`,
      `fit ${ONE} --method ${name} ${SHORT}`,
    ]),
  ),
  'sv qml': `fit ${ONE} --method qml`,
  'sv gmm': `fit returns.csv --columns A --method gmm`,
  'sv simulated-em': `fit ${ONE} --method simulated-em --sweeps 200`,
  'sv particle-learning': `fit ${ONE} --method particle-learning --particles 100 ${SHORT}`,
  'sv-two-factor': `fit ${ONE} --model sv-two-factor --fix phi1=0.9,sigma1=0.2,phi2=0.5,sigma2=0.3`,
  'sv-two-factor quick': `fit ${ONE} --model sv-two-factor --method quick --errors skew-t --leverage --measures rv`,
  'sv-state-dependent': `fit ${ONE} --model sv-state-dependent --leverage ${SHORT}`,
  'sv-state-dependent grid': `fit ${ONE} --model sv-state-dependent --method grid --fix phi=0.9,sigma=0.3`,
  'factor-sv': `fit ${THREE} --model factor-sv ${SHORT}`,
  'panic-factor-sv': `fit ${THREE} --model panic-factor-sv --particles 10 ${SHORT}`,
  'copula-sv': `fit ${TWO} --model copula-sv ${SHORT}`,
  'ccc-sv': `fit returns.csv --columns A,B --model ccc-sv`,
  'wishart-uhlig': `fit ${TWO} --model wishart-uhlig`,
  'wishart-pg': `fit ${TWO} --model wishart-pg`,
  'wishart-pg hmc': `fit ${TWO} --model wishart-pg --method hmc ${SHORT}`,
  'wishart-ar': `fit ${TWO} --model wishart-ar`,
  'wishart-ar hmc': `fit ${TWO} --model wishart-ar --method hmc --fix nu=8 ${SHORT}`,
  garch: `fit ${ONE} --model garch`,
  gjr: `fit ${ONE} --model garch --leverage --errors t --mean constant`,
  ewma: `fit ${TWO} --model ewma`,
  'ewma ml': `fit ${ONE} --model ewma --method ml`,
  historical: `fit ${ONE} --model historical --lookback 20`,
  dcc: `fit ${TWO} --model dcc`,
  'sample-covariance': `fit ${TWO} --model sample-covariance --lookback 20`,
  ...Object.fromEntries(
    Object.entries({ 'local-level': 'A', 'tvp-regression': 'A,B', 'dynamic-factor': 'A,B,C' }).flatMap(
      ([model, columns]) => [
        [model, `fit ${LEVELS} --columns ${columns} --model ${model}`],
        [`${model} gibbs`, `fit ${LEVELS} --columns ${columns} --model ${model} --method gibbs ${SHORT}`],
      ],
    ),
  ),
  'poisson-factor': `fit counts.csv --values counts --columns A,B --to 2020-01-24 --model poisson-factor --draws 20`,
  pool: `fit ${ONE} --model pool --members garch+weight=2,ewma --calibrate empirical`,
  // With its members named, since a later release may choose others.
  auto: `fit returns.csv --columns A --model auto --members garch+t,ewma`,
  'short backtest': `backtest returns.csv --columns A --model ewma ${TEST} --side short --calibrate adaptive`,
  backtest: `backtest returns.csv --columns A --model garch ${TEST}`,
  'sampled backtest': `backtest returns.csv --columns A ${TEST} ${SHORT}`,
  'longer backtest': `backtest returns.csv --columns A --model ewma ${TEST} --horizon 2 --window 40`,
  portfolio: `backtest returns.csv --columns A,B --model ewma ${TEST} --portfolio min-variance --cost-bps 5`,
  'custom portfolio': `backtest returns.csv --columns A,B --model ewma ${TEST} --weights A=0.6,B=0.4`,
};

/** The column `flat` is refused. */
export const BATCHES = {
  batch: `batch returns.csv --columns A,B,flat --values returns ${EARLY} --model garch`,
  'batch of backtests': `batch returns.csv --columns A,B --model ewma ${TEST}`,
};
