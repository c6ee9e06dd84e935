import { mention } from '../../../mention.ts';
import { sharesOf } from '../../../numerics/statistics.ts';
import type { FitResult } from '../../../result.ts';
import { estimatesOf } from '../../shared/estimation/fitted.ts';
import {
  countedFactors,
  factorIndices,
  factorLabel,
  factorsOption,
  loadingsTable,
  varianceTable,
} from '../../shared/factors/names.ts';
import type { Model, Problem } from '../../types.ts';
import { loadingsOf, simulateFactor, stationaryVariance } from '../factors.ts';
import { gaussianParts } from '../gaussian/entry-parts.ts';
import { formOf } from './form.ts';
import { definitionsOf, factorsOf, meanName, noiseName } from './parameters.ts';

/** A factor that explains less than this share of its anchor's variance has no clear sign or direction. */
const WEAK_ANCHOR_SHARE = 0.02;
/** A factor whose memory, 1 / (1 - phi), is more than this share of the sample has hardly been seen to revert. */
const LONG_MEMORY_SHARE = 0.2;

function findings({ options, sample }: Problem, result: FitResult): Pick<FitResult, 'tables' | 'warnings'> {
  const { names } = sample;
  const values = estimatesOf(result);
  const factors = factorsOf(options, values);
  const shares = loadingsOf(options, names, values).map((row, i) => {
    const common = row.map((loading, k) => loading ** 2 * stationaryVariance(factors[k]));
    return sharesOf([...common, values[noiseName(names[i])] ** 2]);
  });
  const explained = varianceTable(names, factorIndices(options).map(factorLabel), shares);
  const warnings = factors.flatMap(({ phi }, k) => [
    shares[k][k] < WEAK_ANCHOR_SHARE &&
      `Factor ${k + 1} takes its sign and direction from "${names[k]}", which it barely moves, so its loadings are ` +
        `poorly defined. Put a series that it does move in that place in ${mention('columns')}, or lower ${mention('factors')}.`,
    (1 - phi) * LONG_MEMORY_SHARE * sample.values[0].length < 1 &&
      `Factor ${k + 1} is nearly a random walk, so the means, the shares of variance and long forecasts are ` +
        'doubtful. If the series trend, model their changes.',
  ]);
  return {
    tables: [loadingsTable(options, names, result.parameters), explained],
    warnings: warnings.filter((warning) => warning !== false),
  };
}

export const dynamicFactor: Model = {
  name: 'dynamic-factor',
  label: 'Dynamic factor',
  summary:
    'Several series that follow a few hidden, persistent factors. The first columns anchor one factor each.',
  series: { min: 2, max: 100 },
  minObservations: 20,
  options: [factorsOption(1, 8, 'How many common sources of movement there are. Compare runs to choose.')],
  parameters: definitionsOf,
  title: (options) => `Dynamic factor, ${countedFactors(options)}`,
  equations: ({ factors }) => [
    `y_{i,t} = \\mu_i + \\textstyle\\sum_{k=1}^{${factors}} \\lambda_{i,k}\\,f_{k,t} + s_i\\,z_{i,t}`,
    'f_{k,t+1} = \\phi_k\\,f_{k,t} + \\eta_{k,t}, \\quad f_{k,1} \\text{ stationary}',
    '\\lambda_{k,k} > 0, \\quad \\lambda_{i,k} = 0 \\text{ for } i < k',
    'z, \\eta \\sim \\mathrm{N}(0, 1), \\text{ all independent}',
  ],
  simulate(options, values, length, random, names) {
    const factors = factorsOf(options, values).map((factor) => simulateFactor(factor, length, random));
    const observed = loadingsOf(options, names, values).map((row, i) => ({
      name: names[i],
      values: factors[0].map((_, t) =>
        row.reduce(
          (sum, loading, k) => sum + loading * factors[k][t],
          values[meanName(names[i])] + values[noiseName(names[i])] * random.normal(),
        ),
      ),
    }));
    return [...observed, ...factors.map((path, k) => ({ name: `factor${k + 1}`, values: path }))];
  },
  ...gaussianParts({ formOf, findings }),
};
