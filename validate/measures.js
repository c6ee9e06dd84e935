// Default fits with realized and implied volatility on the period of Miller Lira's (2012) Table 3.27, and single years
// of the VIX, on which the posterior is far from normal.
import { judged, skipped } from '../bench/support/report.js';
import { fitInProcess, fitParameters } from '../src/engine/fitting/fit.ts';
import { realizedProblem } from '../test/support/measures.js';
import { hasReference } from '../test/support/reference.js';

const VIX = { annualPercent: ['vix'] };
const MODELS = [
  { measures: ['rk'] },
  { measures: ['vix'], ...VIX },
  { measures: ['rk', 'vix'], ...VIX },
  { exog: ['rk'] },
  { exog: ['rk', 'vix'], ...VIX },
];
const YEARS = ['2003', '2005', '2010', '2012', '2013', '2017'];

const figure = (value) => value.toFixed(3);
const leastEss = ({ parameters }) => Math.round(Math.min(...parameters.map(({ essBulk }) => essBulk)));

async function thesisFit(columns) {
  const options = { leverage: true, mean: 'zero', ...columns };
  const problem = await realizedProblem({ options });
  const before = process.cpuUsage();
  const fit = fitInProcess(problem);
  const seconds = process.cpuUsage(before).user / 1e6;
  const maximum = fitParameters(await realizedProblem({ options, method: 'grid' }));
  fit.parameters.forEach(({ name, estimate, sd }, i) =>
    console.log(
      `  ${name}: ${figure(estimate)} (${figure(sd)}), maximum likelihood ${figure(maximum.parameters[i].estimate)}`,
    ),
  );
  for (const [column, value, error, , from] of fit.tables.find(({ name }) => name === 'bayes-factors')
    ?.rows ?? [])
    console.log(`  log Bayes factor for ${column}: ${value?.toFixed(2)} (${error?.toFixed(2)}) from ${from}`);
  return judged(
    fit.verdict.level === 'good',
    `${JSON.stringify(columns)}: ${fit.verdict.headline}, least bulk ESS ${leastEss(fit)}, ${seconds.toFixed(1)} CPU seconds`,
  );
}

async function yearOfVix(year) {
  const options = { leverage: true, measures: ['vix'], ...VIX };
  const fit = fitParameters(await realizedProblem({ options }, { from: year, to: year }));
  return judged(
    fit.verdict.level === 'good',
    `The VIX in ${year}: ${fit.verdict.headline}, least bulk ESS ${leastEss(fit)}`,
  );
}

export async function run() {
  if (!hasReference) return skipped('Table 3.27: the realized measures are not in VOLSCOPE_REFERENCE');
  const outcomes = [];
  for (const columns of MODELS) outcomes.push(await thesisFit(columns));
  for (const year of YEARS) outcomes.push(await yearOfVix(year));
  return outcomes.every(Boolean);
}
