// What a sequential method knew on each date.
import type { FitResult, TimeSeries } from '../../engine/result.ts';
import type { Chart } from '../charts/chart.ts';
import { estimateChart, isVolatility, type Observed } from './results.ts';

const LEARNT = ['log odds', 'sequential posterior', 'effective number'];

export const isLearnt = ({ quantity }: TimeSeries): boolean => LEARNT.includes(quantity);

/** The volatility and the odds, which deserve the full width, and then the rest. */
export function learningCharts({ series }: FitResult, observed: Observed): { wide: Chart[]; small: Chart[] } {
  const isOdds = ({ quantity }: TimeSeries): boolean => quantity === 'log odds';
  const chartsOf = (isWanted: (one: TimeSeries) => boolean): Chart[] =>
    series.filter(isWanted).map((one) => estimateChart(one, observed, true));
  return {
    wide: chartsOf((one) => isOdds(one) || (isVolatility(one) && one.timing === 'filtered')),
    small: chartsOf((one) => isLearnt(one) && !isOdds(one)),
  };
}
