// The quick filter of sv-two-factor against the exact one, on every league series, with phi2 free and fixed.
// Both filters run at the quick estimates from the whole series, so that only the approximation differs.
import { readFileSync } from 'node:fs';
import { judged, skipped } from '../bench/support/report.js';
import { selectFor } from '../src/data/model-sample.ts';
import { readFile } from '../src/data/read-file.ts';
import { CheckedFilter } from '../src/engine/filters/grid/checked-filter.ts';
import { Mixture } from '../src/engine/laws/mixture.ts';
import { buildProblem } from '../src/engine/models/problem.ts';
import { periodFeed } from '../src/engine/models/shared/covariates/periods.ts';
import { meanReturn } from '../src/engine/models/shared/returns/mean.ts';
import { coupledReturnModel } from '../src/engine/models/sv-two-factor/grid/coupled-model.ts';
import { QuickFilter } from '../src/engine/models/sv-two-factor/quick/filter.ts';
import { nextReturn, quickModels } from '../src/engine/models/sv-two-factor/quick/forecaster.ts';
import { quickEstimate } from '../src/engine/models/sv-two-factor/quick/method.ts';
import { mean } from '../src/engine/numerics/statistics.ts';
import { fisslerZiegelLosses } from '../src/engine/risk/fissler-ziegel.ts';
import { hasReference, referenceCases, referencePath } from '../test/support/reference.js';

const FORMS = { 'phi2 free': {}, 'phi2 = 0.85': { phi2: 0.85 } };
/** For each series and form, in size. That of FZ0 is a tenth of the gain that `auto` is to have over GARCH. */
const LIMITS = {
  'Log-likelihood per 1,000 days': 3,
  'Mean VaR gap, %': 1.5,
  'Largest VaR gap, %': 20,
  'Mean ES gap, %': 1.5,
  'Largest ES gap, %': 20,
  FZ0: 0.003,
};

const figuresOf = (law, realized) => ({
  realized,
  onePercent: law.quantile(0.01),
  var: [law.quantile(0.025)],
  es: [law.tailMean(0.025)],
});

/** Quick less exact. The forecasts are those of the last `days` periods. */
function compareFilters(problem, values, days) {
  const { options, sample } = problem;
  const { data } = periodFeed(problem);
  const level = meanReturn(sample.values[0], options);
  const [quickModel, exactModel] = [quickModels(options)(values), coupledReturnModel(options, values)];
  const [quick, exact] = [new QuickFilter(quickModel), new CheckedFilter(exactModel.family)];
  const forecasts = { quick: [], exact: [] };
  let logLikelihood = 0;
  data.forEach((period, t) => {
    if (t >= data.length - days) {
      const [{ start, spacing, weights }] = exact.predicted();
      const sds = weights.map((_, cell) => Math.exp((start + cell * spacing) / 2));
      const law = new Mixture([{ law: exactModel.errors, mean: level, weights, sds }]);
      forecasts.exact.push(figuresOf(law, period.value + level));
      forecasts.quick.push(figuresOf(nextReturn(quick, quickModel, level), period.value + level));
    }
    logLikelihood += quick.update(period);
    exact.update(period);
  });
  const gaps = (of) => forecasts.quick.map((day, t) => 100 * Math.abs(of(day) / of(forecasts.exact[t]) - 1));
  const [varGaps, esGaps] = [gaps((day) => day.onePercent), gaps((day) => day.es[0])];
  const loss = (some) => mean(fisslerZiegelLosses(some, [0.025], 0));
  return {
    'Log-likelihood per 1,000 days': (1000 * (logLikelihood - exact.logLikelihood)) / data.length,
    'Mean VaR gap, %': mean(varGaps),
    'Largest VaR gap, %': Math.max(...varGaps),
    'Mean ES gap, %': mean(esGaps),
    'Largest ES gap, %': Math.max(...esGaps),
    FZ0: loss(forecasts.quick) - loss(forecasts.exact),
  };
}

export async function run() {
  if (!hasReference) return skipped('the league series are not in VOLSCOPE_REFERENCE');
  const rows = {};
  for (const [name, { file, forecasts }] of Object.entries(referenceCases('league', 'league.json').series)) {
    const bytes = readFileSync(referencePath('league', file));
    const { table } = await readFile(bytes, file, {});
    const range = /^.*high,low/.test(bytes.toString());
    for (const [form, fixed] of Object.entries(FORMS)) {
      const options = { errors: 'skew-t', leverage: true, ...(range && { range }) };
      const request = { model: 'sv-two-factor', options, fixed };
      const problem = buildProblem(
        request,
        selectFor(table, { columns: ['close'], unit: 'percent' }, request).sample,
      );
      rows[`${name}${range ? ', range' : ''}, ${form}`] = compareFilters(
        problem,
        quickEstimate(problem).values,
        forecasts,
      );
    }
  }
  const rounded = (row) =>
    Object.fromEntries(Object.entries(row).map(([key, value]) => [key, Number(value.toPrecision(2))]));
  console.table(Object.fromEntries(Object.entries(rows).map(([label, row]) => [label, rounded(row)])));
  return Object.entries(LIMITS)
    .map(([key, limit]) => {
      const all = Object.entries(rows).map(([label, row]) => ({ label, value: row[key] }));
      const [worst] = all.toSorted((a, b) => Math.abs(b.value) - Math.abs(a.value));
      const average = mean(all.map(({ value }) => value));
      return judged(
        all.every(({ value }) => Math.abs(value) <= limit),
        `${key}: ${average.toPrecision(2)} on average, ${worst.value.toPrecision(2)} at worst (${worst.label}), against ${limit}`,
      );
    })
    .every(Boolean);
}
