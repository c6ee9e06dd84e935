// AIC and SIC over the number of factors. No chi-square law applies to the gain from one more.
import { mention } from '../../../mention.ts';
import { present } from '../../../numerics/statistics.ts';
import type { ResultTable } from '../../../result.ts';
import { adviceTable, countedFactors } from '../../shared/factors/names.ts';
import type { Sample } from '../../types.ts';
import type { Simulated } from './likelihood.ts';

export interface Candidate extends Simulated {
  parameters: number;
  isMaximum: boolean;
}

/** Takes the fits with one factor, two, and so on. SIC counts every observed value, as Miller Lira (2012) does. */
export function factorCountTables({ names, values }: Sample, candidates: Candidate[]): ResultTable[] {
  const observed = values.reduce((sum, series) => sum + present(series).length, 0);
  const [aic, sic] = [2, Math.log(observed)].map((penalty) =>
    candidates.map(({ value, parameters }) => penalty * parameters - 2 * value),
  );
  const [byAic, bySic] = [aic, sic].map((scores) => scores.indexOf(Math.min(...scores)) + 1);
  const tried = candidates.length;
  const verdict =
    byAic === bySic
      ? `AIC and SIC both prefer ${countedFactors({ factors: bySic })}`
      : `AIC prefers ${countedFactors({ factors: byAic })}, and SIC ${bySic}`;
  const advice = [
    tried > 1
      ? `${verdict}, of up to ${tried}.`
      : 'A fit with more factors also scores every smaller number.',
    ...(bySic === tried && tried < names.length ? [`Try ${mention('factors')} ${tried + 1}.`] : []),
    ...candidates.flatMap(({ isMaximum }, k) =>
      isMaximum
        ? []
        : [
            `The search with ${countedFactors({ factors: k + 1 })} found no maximum, so its scores may be too high.`,
          ],
    ),
  ];
  return [
    {
      name: 'factor-count',
      title: 'Likelihood by number of factors',
      columns: [
        'factors',
        'parameters',
        'log-likelihood',
        'Monte Carlo error',
        'effective draws',
        'AIC',
        'SIC',
      ],
      rows: candidates.map(({ parameters, value, error, effective }, k) => [
        k + 1,
        parameters,
        value,
        error,
        Math.floor(effective),
        aic[k],
        sic[k],
      ]),
    },
    adviceTable(advice),
  ];
}
