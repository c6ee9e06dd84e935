import { mean } from '../../numerics/statistics.ts';
import type { Verdict } from '../../result.ts';
import { ruleLabels } from './options.ts';
import type { PortfolioResult, PortfolioStatistics } from './types.ts';

/** Volatilities within this share of each other count as alike. */
const ALIKE = 0.02;
/** A forecast volatility that misses by this factor earns a caution. */
const NOTABLE_MISS = 1.2;
/** With fewer periods, chance alone often misses by as much. */
const MIN_PERIODS = 50;

const percent = (share: number, decimals = 1): string => `${(100 * Math.abs(share)).toFixed(decimals)}%`;

function comparison(own: PortfolioStatistics, equal: PortfolioStatistics): string {
  if (own.returnSd === undefined || !equal.returnSd) return 'Too short to compare with equal weights';
  const change = own.returnSd / equal.returnSd - 1;
  if (Math.abs(change) < ALIKE) return 'About as volatile as equal weights';
  return `${percent(change, 0)} ${change < 0 ? 'less' : 'more'} volatile than equal weights`;
}

/** The size of the returns over that which was forecast for them, each as a root mean square. */
function realizedOverForecast({ holdings, performance: { returns } }: PortfolioResult): number | undefined {
  const periods = holdings.flatMap(({ volatility }, t) =>
    volatility ? [{ volatility, value: returns[t] }] : [],
  );
  if (periods.length < MIN_PERIODS) return undefined;
  const centre = mean(Float64Array.from(periods, ({ value }) => value));
  const realized = mean(Float64Array.from(periods, ({ value }) => (value - centre) ** 2));
  return Math.sqrt(realized / mean(Float64Array.from(periods, ({ volatility }) => volatility ** 2)));
}

/** What the portfolio did, in words. It describes one history, and tests nothing. */
export function portfolioVerdict(portfolio: PortfolioResult): Verdict {
  const { statistics: own, ruinedAt } = portfolio.performance;
  const equal = portfolio.equalWeights.statistics;
  if (ruinedAt !== undefined) {
    return {
      level: 'bad',
      headline: 'The portfolio lost everything',
      detail: `With equal weights, 1 would have become ${equal.finalWealth.toFixed(2)}.`,
    };
  }
  const ratio = realizedOverForecast(portfolio);
  const missed = ratio !== undefined && Math.max(ratio, 1 / ratio) > NOTABLE_MISS;
  const isWilder = (own.returnSd ?? 0) > (1 + ALIKE) * (equal.returnSd ?? 0);
  // Equal weights are their own yardstick, so each figure is stated once.
  const isYardstick = portfolio.title === ruleLabels.equal;
  const against = (figure: string): string => (isYardstick ? '' : `, against ${figure}`);
  const sentences = [
    `${own.costs ? 'After' : 'Without'} costs, 1 became ${own.finalWealth.toFixed(2)}${against(`${equal.finalWealth.toFixed(2)} with equal weights`)}.`,
    own.annualVolatility !== undefined &&
      equal.annualVolatility !== undefined &&
      `Volatility was ${percent(own.annualVolatility)} a year${against(percent(equal.annualVolatility))}.`,
    `The deepest fall was ${percent(own.maxDrawdown)}${against(percent(equal.maxDrawdown))}.`,
    ratio !== undefined && `Returns varied ${ratio.toFixed(2)} times as much as the model forecast.`,
  ];
  return {
    level: missed || isWilder || ratio === undefined ? 'caution' : 'good',
    headline: comparison(own, equal) + (missed ? `; ${ratio > 1 ? 'riskier' : 'calmer'} than forecast` : ''),
    detail: [...sentences, ratio === undefined && 'The test is too short to judge the forecasts by.']
      .filter(Boolean)
      .join(' '),
  };
}
