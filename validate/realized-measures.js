// Repeats Table 3.1 of Miller Lira (2012): the biases of realized measures on noisy prices, and their ranking.
import { judged } from '../bench/support/report.js';
import { Random } from '../src/engine/numerics/random.ts';
import { mean, variance } from '../src/engine/numerics/statistics.ts';
import * as estimators from '../src/engine/realized/estimators.ts';
import { pricesOfDay, simulateIntraday, MILLER_LIRA_DESIGN } from '../src/engine/realized/simulate.ts';

const REPLICATIONS = 100;
const PRINTED_REPLICATIONS = 500;
const DAYS = 1500;
/** In Monte Carlo errors. */
const ALLOWED_GAP = 4;
/** Half of the last printed digit. The table is in decimals, and everything here in percent squared. */
const ROUNDING = 0.0005;
const PRINTED_VARIANCE = 1.278;

const { mu, phi, sigma, noise, returnsPerDay: n } = MILLER_LIRA_DESIGN;
const FIVE_MINUTES = 10;
const MEAN_VARIANCE = Math.exp(mu + sigma ** 2 / (1 - phi ** 2) / 2);
const slowReturns = (n - FIVE_MINUTES + 1) / FIVE_MINUTES;

/** `expected` is the exact bias, where one is known. */
const MEASURES = [
  {
    name: 'RV, 30 s',
    of: (prices) => estimators.realizedVariance(prices),
    printed: 9.983,
    expected: 2 * n * noise ** 2,
  },
  {
    name: 'RV, 5 min',
    of: (prices) => estimators.realizedVariance(prices, FIVE_MINUTES),
    printed: 1.0,
    expected: 2 * (n / FIVE_MINUTES) * noise ** 2,
  },
  {
    name: 'TSRV, 5 min',
    of: (prices) => estimators.twoScaleVariance(prices, FIVE_MINUTES),
    printed: -0.014,
    expected: MEAN_VARIANCE * (((FIVE_MINUTES - 1) * slowReturns) / (n - slowReturns) - 1),
  },
  { name: 'Realized kernel', of: (prices) => estimators.realizedKernel(prices) },
  { name: 'Parkinson', of: estimators.rangeVariance },
];

function replicate(replication) {
  const drawn = simulateIntraday(MILLER_LIRA_DESIGN, DAYS, Random.from('table 3.1', replication));
  const errors = MEASURES.map(({ of }) =>
    drawn.variance.map((truth, day) => of(pricesOfDay(drawn.logPrices, day, n)) - truth),
  );
  return {
    variance: mean(drawn.variance),
    biases: errors.map(mean),
    squares: errors.map((own) => mean(own.map((error) => error * error))),
  };
}

function compare(name, values, printed, expected) {
  const ours = mean(values);
  const error = Math.sqrt(variance(values) / values.length);
  const text = `${name}: ${ours.toFixed(4)} ± ${error.toFixed(4)}`;
  if (printed === undefined) {
    console.log(`${text}, not in the table`);
    return true;
  }
  const bothErrors = error * Math.sqrt(1 + REPLICATIONS / PRINTED_REPLICATIONS);
  const gaps = [(Math.abs(ours - printed) - ROUNDING) / bothErrors, Math.abs(ours - expected) / error];
  return judged(
    Math.max(...gaps) < ALLOWED_GAP,
    `${text}, printed ${printed}, in theory ${expected.toFixed(4)}`,
  );
}

export function run() {
  console.log(`Means ± Monte Carlo errors over ${REPLICATIONS} samples of ${DAYS} days, in percent squared`);
  const samples = Array.from({ length: REPLICATIONS }, (_, replication) => replicate(replication));
  const across = (key, place) => samples.map((sample) => sample[key][place]);
  const variances = samples.map((sample) => sample.variance);
  const verdicts = [
    compare('True variance', variances, PRINTED_VARIANCE, MEAN_VARIANCE),
    ...MEASURES.map(({ name, printed, expected }, place) =>
      compare(`Bias of ${name}`, across('biases', place), printed, expected),
    ),
  ];
  for (const [place, { name }] of MEASURES.entries())
    console.log(`RMSE of ${name}: ${Math.sqrt(mean(across('squares', place))).toFixed(3)}`);
  const isRanked = ([fast, sparse, twoScale]) => Math.abs(twoScale) < sparse && sparse < fast;
  const ranked = samples.filter(({ biases, squares }) => isRanked(biases) && isRanked(squares)).length;
  const ranking = `TSRV, then RV at 5 min, then at 30 s, by bias and RMSE, in ${ranked} of ${REPLICATIONS} samples`;
  return [...verdicts, judged(ranked === REPLICATIONS, ranking)].every(Boolean);
}
