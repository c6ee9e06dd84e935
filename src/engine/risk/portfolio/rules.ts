import type { Sample } from '../../models/types.ts';
import { dot, times } from '../../numerics/matrices.ts';
import { wholeOf } from '../cumulative-return.ts';
import { requireFinite } from '../score.ts';
import { equalWeights, longOnlyMinimumVariance, minimumVariance, riskParity } from './optimise.ts';
import type { PortfolioOptions, PortfolioRisk } from './types.ts';

type Rule = Partial<PortfolioOptions>;

export const leverageOf = (weights: Float64Array): number =>
  weights.reduce((sum, weight) => sum + Math.abs(weight), 0);

export function portfolioRisk(weights: Float64Array, covariance: Float64Array): PortfolioRisk {
  const marginal = times(covariance, weights);
  const variance = dot(weights, marginal);
  const volatility = Math.sqrt(variance);
  const riskContributions = weights.map((weight, i) =>
    weight === 0 ? 0 : (weight * marginal[i]) / variance,
  );
  requireFinite([volatility, ...riskContributions]);
  return { volatility, riskContributions };
}

function givenOrEqual({ weights }: Rule, { names }: Sample): Float64Array {
  if (!weights) return equalWeights(names.length);
  return Float64Array.from(names, (name) => (Object.hasOwn(weights, name) ? weights[name] : 0));
}

/** The weights of a rule that needs no forecast. */
export const fixedWeights = (rule: Rule, sample: Sample): Float64Array | undefined =>
  rule.portfolio === 'equal' || rule.portfolio === 'custom' ? givenOrEqual(rule, sample) : undefined;

/** The weights that the rule chooses, given the next period's covariance. */
export function targetWeights(rule: Rule, sample: Sample, covariance: Float64Array): Float64Array {
  const size = sample.names.length;
  if (rule.portfolio === 'min-variance') return minimumVariance(covariance, size);
  if (rule.portfolio === 'long-only') return longOnlyMinimumVariance(covariance, size, rule.maxWeight);
  if (rule.portfolio === 'risk-parity') return riskParity(covariance, size);
  const weights = givenOrEqual(rule, sample);
  if (rule.portfolio !== 'vol-target') return weights;
  const perPeriod =
    (Number(rule.targetVolatility) / 100) * (wholeOf(sample.unit) / Math.sqrt(Number(sample.periodsPerYear)));
  const scale = Math.min(
    perPeriod / portfolioRisk(weights, covariance).volatility,
    Number(rule.maxLeverage) / leverageOf(weights),
  );
  return weights.map((weight) => weight * scale);
}
