// Repeats Tables 3.6 and 3.9 of Miller Lira (2012): how well each realized measure recovers volatility, as a regressor
// (Model 1) and as a measure (Model 2), and the biases that noisy prices give the parameters (Tables 3.5 and 3.8).
import { judged } from '../bench/support/report.js';
import { advanceChain, freeNames } from '../src/engine/fitting/driver.ts';
import { buildProblem } from '../src/engine/models/problem.ts';
import { Random } from '../src/engine/numerics/random.ts';
import { mean, variance } from '../src/engine/numerics/statistics.ts';
import { rangeVariance, realizedVariance, twoScaleVariance } from '../src/engine/realized/estimators.ts';
import { pricesOfDay, simulateIntraday, MILLER_LIRA_DESIGN } from '../src/engine/realized/simulate.ts';
import { sampleOf } from '../test/support/samples.js';

const REPLICATIONS = 50;
const PRINTED_REPLICATIONS = 500;
const DAYS = 1495;
const FIVE_MINUTES = 10;
/** A posterior mean from some 150 effective draws adds about 0.3% to an RMSE. */
const SHORT_CHAIN = { chains: 1, warmup: 300, draws: 400 };
/** In Monte Carlo errors. */
const ALLOWED_GAP = 4;
/** Half of the last printed digit. */
const ROUNDING = 0.005;

const MEASURES = {
  'RV 30 s, true prices': { of: (prices) => realizedVariance(prices), isTrue: true },
  'RV 30 s': { of: (prices) => realizedVariance(prices) },
  'RV 5 min': { of: (prices) => realizedVariance(prices, FIVE_MINUTES) },
  TSRV: { of: (prices) => twoScaleVariance(prices, FIVE_MINUTES) },
  Range: { of: rangeVariance },
};

/** The printed RMSE (of decimal volatility, times 1000), %MAE and mean estimates. */
const row = (option, measure, rmse, mae, estimates) => ({
  name: option ? `Model ${option === 'exog' ? 1 : 2}, ${measure}` : 'Plain SV',
  option,
  measure,
  printed: { rmse, mae, ...estimates },
});
const ROWS = [
  row(undefined, undefined, 2.21, 16.65, { phi: 0.95, sigma: 0.23 }),
  row('exog', 'RV 30 s, true prices', 1.27, 8.98, { phi: 0.14, sigma: 0.18, exog: 0.82 }),
  row('exog', 'RV 30 s', 2.25, 15.81, { phi: 0.72, sigma: 0.28, exog: 1.92 }),
  row('exog', 'RV 5 min', 1.82, 13.58, { phi: 0.51, sigma: 0.24, exog: 0.82 }),
  row('exog', 'TSRV', 1.48, 11.06, { phi: 0.36, sigma: 0.2, exog: 0.56 }),
  row('exog', 'Range', 2.1, 16.1, { phi: 0.66, sigma: 0.17, exog: 0.31 }),
  row('measures', 'RV 30 s, true prices', 0.45, 2.99, { phi: 0.96, sigma: 0.2, slope: 1, noise: 0.07 }),
  row('measures', 'RV 30 s', 2.67, 14.41, { phi: 0.95, sigma: 0.19, slope: 0.14, noise: 0.06 }),
  row('measures', 'RV 5 min', 1.57, 9.82, { phi: 0.95, sigma: 0.21, slope: 0.54, noise: 0.17 }),
  row('measures', 'TSRV', 0.88, 6.22, { phi: 0.95, sigma: 0.22, slope: 1.04, noise: 0.22 }),
];

/** As `realized` does, it leaves out an estimate of zero or less. */
function dailyMeasure(drawn, { of, isTrue }) {
  const prices = isTrue ? drawn.trueLogPrices : drawn.logPrices;
  return drawn.variance
    .map((_, day) => of(pricesOfDay(prices, day, MILLER_LIRA_DESIGN.returnsPerDay)))
    .map((value) => (value > 0 ? value : NaN));
}

function fitRow({ option, measure }, drawn, seed) {
  const source = MEASURES[measure];
  const sample = {
    ...sampleOf(source?.isTrue ? drawn.trueReturns : drawn.returns),
    ...(source && { covariates: { names: ['x'], values: [dailyMeasure(drawn, source)] } }),
  };
  const options = { mean: 'zero', ...(option && { [option]: ['x'] }) };
  const problem = buildProblem({ options, method: 'joint', settings: SHORT_CHAIN, seed }, sample);
  const { state, draws } = advanceChain(problem, 0, undefined, () => false);
  const truth = drawn.variance.map(Math.sqrt);
  const errors = truth.map((volatility, day) => state.pathSums[day] / SHORT_CHAIN.draws - volatility);
  const estimates = freeNames(problem).map((name, column, { length }) => [
    name.replace('[x]', ''),
    mean(draws.filter((_, i) => i % length === column)),
  ]);
  return {
    squared: 100 * mean(errors.map((error) => error * error)),
    mae: 100 * mean(errors.map((error, day) => Math.abs(error) / truth[day])),
    bias: 100 * mean(errors.map((error, day) => error / truth[day])),
    ...Object.fromEntries(estimates),
  };
}

/** A mean over the samples, with its Monte Carlo error. The RMSE is that of all their days together. */
function figureOf(fits, key) {
  const values = fits.map((fit) => fit[key === 'rmse' ? 'squared' : key]);
  const [value, error] = [mean(values), Math.sqrt(variance(values) / values.length)];
  return key === 'rmse'
    ? { value: Math.sqrt(value), error: error / (2 * Math.sqrt(value)) }
    : { value, error };
}

const inWords = ({ value, error }) => `${value.toFixed(3)} ± ${error.toFixed(3)}`;

function reportRow({ name, printed, fits }) {
  const compared = (key) => `${key} ${inWords(figureOf(fits, key))} (printed ${printed[key]})`;
  const agrees = (key) => {
    const { value, error } = figureOf(fits, key);
    const bothErrors = error * Math.sqrt(1 + REPLICATIONS / PRINTED_REPLICATIONS);
    return Math.abs(value - printed[key]) - ROUNDING < ALLOWED_GAP * bothErrors;
  };
  const scores = ['rmse', 'mae'];
  const verdict = judged(scores.every(agrees), `${name}: ${scores.map(compared).join(', ')}`);
  const estimates = Object.keys(printed).filter((key) => !scores.includes(key));
  console.log(
    `  % bias of volatility ${inWords(figureOf(fits, 'bias'))}, ${estimates.map(compared).join(', ')}`,
  );
  return verdict;
}

/** Every pair of rows whose printed figures differ clearly must be in the printed order. Near ties are only listed. */
function reportRanking(rows, key) {
  const TIE = 1.03;
  const pairs = rows.flatMap((a) => rows.filter((b) => a.printed[key] < b.printed[key]).map((b) => [a, b]));
  const reversed = pairs.filter(([a, b]) => figureOf(a.fits, key).value >= figureOf(b.fits, key).value);
  const verdict = judged(
    reversed.every(([a, b]) => b.printed[key] < TIE * a.printed[key]),
    `By ${key}, ${pairs.length - reversed.length} of ${pairs.length} pairs of rows are in the printed order`,
  );
  for (const [a, b] of reversed) console.log(`  ${b.name} comes before ${a.name}`);
  return verdict;
}

export function run() {
  console.log(`Means ± Monte Carlo errors over ${REPLICATIONS} samples of ${DAYS} days`);
  const samples = Array.from({ length: REPLICATIONS }, (_, replication) => {
    const drawn = simulateIntraday(MILLER_LIRA_DESIGN, DAYS, Random.from('tables 3.6 and 3.9', replication));
    return ROWS.map((one) => fitRow(one, drawn, replication));
  });
  const rows = ROWS.map((one, place) => ({ ...one, fits: samples.map((fits) => fits[place]) }));
  return [...rows.map(reportRow), reportRanking(rows, 'rmse'), reportRanking(rows, 'mae')].every(Boolean);
}
