// Evidence on the number of factors.
import { mention } from '../../../mention.ts';
import { dot } from '../../../numerics/matrices.ts';
import { mean } from '../../../numerics/statistics.ts';
import type { FitResult, ResultTable } from '../../../result.ts';
import { adviceTable, countedFactors } from './names.ts';
import { demeaned } from '../returns/mean.ts';
import { pairsOf } from '../returns/pairs.ts';
import type { Problem } from '../../types.ts';
import { overlapCorrelation, principalComponents } from '../../../numerics/principal-components.ts';

interface Fitted {
  volatilities: Float64Array[];
  /** Each pair's correlation in each period, laid out as in `Correlations`. */
  correlations: Float32Array;
  /** The share of each series' variance that each factor explains. */
  shares: number[][];
}

interface Misfit {
  pair: string[];
  observed: number;
  fitted: number;
  /** Whether the gap is both large and beyond chance. */
  matters: boolean;
}

const LISTED = 10;
const NOTABLE_GAP = 0.1;
/** In standard errors, allowing for the largest of thousands of pairs. */
const CHANCE_GAP = 4;
/** A factor must explain this share of two series' variance to be more than one series' own noise. */
const NOTABLE_SHARE = 0.05;

/**
 * The largest eigenvalue that uncorrelated series would give: the edge of the Marchenko-Pastur law, at the sample
 * size whose correlations vary as much as these would with random signs. Shared volatility makes that size smaller.
 */
function chanceEigenvalue(standardised: Float64Array[]): number {
  const count = standardised.length;
  const totals = standardised.map((values) => dot(values, values));
  let variance = 0;
  for (let t = 0; t < standardised[0].length; t++) {
    const parts = standardised.map((values, i) => values[t] ** 2 / totals[i]);
    variance += ((count * mean(parts)) ** 2 - dot(parts, parts)) / (count * (count - 1));
  }
  return (1 + Math.sqrt(count * Math.max(variance, 0))) ** 2;
}

/** Each pair's correlation once returns are divided by their volatility, against the model's. Worst first. */
function misfits(names: string[], returns: Float64Array[], { volatilities, correlations }: Fitted): Misfit[] {
  const scaled = returns.map((values, i) => values.map((value, t) => value / volatilities[i][t]));
  const pairs = pairsOf(names.length);
  return pairs
    .flatMap(([i, j], pair) => {
      const { correlation: observed, count } = overlapCorrelation(scaled[i], scaled[j]);
      if (count <= CHANCE_GAP ** 2) return [];
      let fitted = 0;
      for (let t = 0; t < scaled[i].length; t++)
        if (!Number.isNaN(scaled[i][t] + scaled[j][t]))
          fitted += correlations[t * pairs.length + pair] / count;
      const matters = Math.abs(observed - fitted) > Math.max(NOTABLE_GAP, CHANCE_GAP / Math.sqrt(count));
      return [{ pair: [names[i], names[j]], observed, fitted, matters }];
    })
    .sort(
      (a, b) =>
        Number(b.matters) - Number(a.matters) ||
        Math.abs(b.observed - b.fitted) - Math.abs(a.observed - a.fitted),
    );
}

/** Ledermann's bound: whether constant covariances alone could tell the loadings. */
const withinLedermann = (series: number, factors: number): boolean =>
  (series - factors) ** 2 >= series + factors;

function concerns(shares: number[][], worst: Misfit | undefined): string[] {
  const [series, factors] = [shares.length, shares[0].length];
  const idle = shares[0].findIndex((_, k) => shares.filter((row) => row[k] >= NOTABLE_SHARE).length < 2);
  const found: string[] = [];
  if (!withinLedermann(series, factors)) {
    found.push(
      `${series} series are few for ${mention('factors')} ${factors}: only changes in volatility tell the loadings from the ` +
        'series’ own variances. Trust the covariances more than the loadings.',
    );
  }
  if (idle >= 0) {
    found.push(
      `Factor ${idle + 1} explains ${100 * NOTABLE_SHARE}% of the variance of fewer than two series, so it adds ` +
        `little common movement.${factors > 1 ? ` Try ${mention('factors')} ${factors - 1}.` : ''}`,
    );
  }
  if (worst?.matters) {
    const remedy =
      idle < 0 && withinLedermann(series, factors + 1) ? ` Try ${mention('factors')} ${factors + 1}.` : '';
    found.push(
      `The factors miss some correlation: ${worst.pair.join(' and ')} correlate at ${worst.observed.toFixed(2)}, and the model ` +
        `gives ${worst.fitted.toFixed(2)}. That misstates the risk of holding both.${remedy}`,
    );
  }
  return found;
}

export function adviseOnFactors(
  { sample, options }: Problem,
  fitted: Fitted,
): Pick<FitResult, 'tables' | 'warnings'> {
  const returns = sample.values.map((values) => demeaned(values, options));
  const { eigenvalues, standardised } = principalComponents(returns);
  const bound = chanceEigenvalue(standardised);
  const strong = eigenvalues.filter((value) => value > bound).length;
  const gaps = misfits(sample.names, returns, fitted);
  const warnings = concerns(fitted.shares, gaps.at(0));
  const advice = [
    `${strong} principal component${strong === 1 ? ' is' : 's are'} larger than chance would give; weaker factors can still matter.`,
    ...(warnings.length > 0
      ? warnings
      : [
          `Every factor is used, and no pair’s correlation is clearly missed: keep ${countedFactors(options)}.`,
        ]),
  ];
  const tables: ResultTable[] = [
    adviceTable(advice),
    {
      name: 'eigenvalues',
      title: 'Principal components of the correlations',
      columns: ['component', 'eigenvalue', 'chance', 'share'],
      rows: eigenvalues
        .slice(0, LISTED)
        .map((value, k) => [`PC${k + 1}`, value, bound, value / eigenvalues.length]),
    },
    {
      name: 'residual-correlations',
      title: 'Correlations that the factors fit worst, of returns scaled by their volatility',
      columns: ['a', 'b', 'observed', 'fitted', 'residual'],
      rows: gaps
        .slice(0, LISTED)
        .map(({ pair, observed, fitted }) => [...pair, observed, fitted, observed - fitted]),
    },
  ];
  return { tables, warnings };
}
