import { InputError } from '../../input-error.ts';
import { mention } from '../../mention.ts';
import { mean, variance } from '../../numerics/statistics.ts';
import type { BacktestPlan } from '../backtest-types.ts';
import { wholeOf } from '../cumulative-return.ts';
import { assetGains, drift } from './holding.ts';
import { leverageOf } from './rules.ts';
import type { Holding, Performance, PortfolioStatistics } from './types.ts';

const BASIS_POINT = 1e-4;

/** One period's accounts. Returns are simple, and fractions. */
export interface Entry extends Pick<Holding, 'origin' | 'weights' | 'rebalanced'> {
  turnover: number;
  /** Over the wealth before the trades. */
  cost: number;
  grossReturn: number;
  netReturn: number;
}

export interface Ledger {
  entries: Entry[];
  /** The weights at the end of the data, before any trade. */
  closing: Float64Array;
}

/** Starts in cash. Costs come out of all holdings alike, so that a trade lands on its target weights. */
export function keepLedger(
  plan: BacktestPlan,
  targetAt: (origin: number) => Float64Array | undefined,
): Ledger {
  const { values } = plan.problem.sample;
  const entries: Entry[] = [];
  let drifted: Float64Array = new Float64Array(values.length);
  let ruined = false;
  for (let origin = plan.testFrom - 1; origin < values[0].length - 1; origin++) {
    const target: Float64Array | undefined = ruined ? undefined : targetAt(origin);
    const weights: Float64Array = target ?? drifted;
    const turnover = leverageOf(weights.map((weight, i) => weight - drifted[i]));
    const cost = Math.min(turnover * (plan.options.costBps ?? 0) * BASIS_POINT, 1);
    const after = drift(weights, assetGains(plan, values, origin + 1));
    const netReturn = cost === 1 || after.gain === -1 ? -1 : after.gain - cost * (1 + after.gain);
    entries.push({
      origin,
      weights,
      rebalanced: target !== undefined,
      turnover,
      cost,
      grossReturn: after.gain,
      netReturn,
    });
    ruined ||= netReturn === -1;
    drifted = ruined ? new Float64Array(values.length) : after.weights;
  }
  return { entries, closing: drifted };
}

function statisticsOf(
  { problem: { sample } }: BacktestPlan,
  entries: Entry[],
  { wealth, drawdown }: Pick<Performance, 'wealth' | 'drawdown'>,
): PortfolioStatistics {
  const whole = wholeOf(sample.unit);
  const returns = entries.map(({ netReturn }) => netReturn);
  const average = mean(returns);
  const sd = Math.sqrt(variance(returns));
  const perYear = sample.periodsPerYear ?? NaN;
  const years = entries.length / perYear;
  const finalWealth = wealth[entries.length];
  const trades = entries.filter(({ rebalanced }) => rebalanced).slice(1);
  const turnover = trades.reduce((sum, entry) => sum + entry.turnover, 0);
  const wherePossible = {
    returnSd: sd * whole,
    annualReturn: Math.expm1(Math.log(finalWealth) / years),
    annualVolatility: sd * Math.sqrt(perYear),
    sharpe: (average / sd) * Math.sqrt(perYear),
    annualTurnover: turnover / years,
  };
  return {
    finalWealth,
    returnMean: average * whole,
    worstReturn: whole * returns.reduce((least, value) => Math.min(least, value)),
    ...Object.fromEntries(Object.entries(wherePossible).filter(([, value]) => Number.isFinite(value))),
    maxDrawdown: drawdown.reduce((least, value) => Math.min(least, value)),
    turnover,
    costs: entries.reduce((sum, { cost }, t) => sum + cost * wealth[t], 0),
    peakLeverage: entries.reduce((most, { weights }) => Math.max(most, leverageOf(weights)), 0),
  };
}

export function performanceOf(plan: BacktestPlan, { entries }: Ledger): Performance {
  const wealth = new Float64Array(entries.length + 1).fill(1);
  entries.forEach(({ netReturn }, t) => (wealth[t + 1] = wealth[t] * (1 + netReturn)));
  if (!wealth.every(Number.isFinite)) {
    throw new InputError(
      `These returns compound to more wealth than can be computed. Check ${mention('values')} and ${mention('unit')}: prices or ` +
        'percent may have been read as decimal returns.',
    );
  }
  let peak = 1;
  const drawdown = wealth.map((value) => value / (peak = Math.max(peak, value)) - 1);
  const ruin = entries.findIndex(({ netReturn }) => netReturn === -1);
  const whole = wholeOf(plan.problem.sample.unit);
  return {
    wealth,
    drawdown,
    returns: Float64Array.from(entries, ({ netReturn }) => netReturn * whole),
    turnover: Float64Array.from(entries, ({ turnover }) => turnover),
    statistics: statisticsOf(plan, ruin < 0 ? entries : entries.slice(0, ruin + 1), { wealth, drawdown }),
    ...(ruin >= 0 && { ruinedAt: entries[ruin].origin + 1 }),
  };
}
