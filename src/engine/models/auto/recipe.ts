import { present } from '../../numerics/statistics.ts';
import { measureNames } from '../shared/covariates/options.ts';
import { RANGE } from '../shared/covariates/range.ts';
import type { Options, Recipe, Sample } from '../types.ts';

/** The persistence of the second member's fast factor, over one trading day. */
const FAST_PERSISTENCE = 0.85;
const TRADING_DAYS = 252;
/** The range is used if this share of the latest periods has one. */
const MIN_RANGE_SHARE = 0.5;
const LATEST_PERIODS = 250;

function hasRange({ covariates }: Sample): boolean {
  const latest = covariates?.values[covariates.names.indexOf(RANGE)]?.slice(-LATEST_PERIODS);
  return latest !== undefined && present(latest).length >= MIN_RANGE_SHARE * latest.length;
}

/** What `auto` is for this sample, which holds only what precedes the first forecast. */
export function recipe(sample: Sample, options: Options): Recipe {
  const range = hasRange(sample);
  const { measures, annualPercent } = options;
  const shared = { errors: 'skew-t', leverage: true, range };
  const twoFactor = {
    model: 'sv-two-factor',
    options: { ...shared, measures, annualPercent },
    method: 'quick',
  };
  const days = Math.max(Math.round(TRADING_DAYS / (sample.periodsPerYear ?? TRADING_DAYS)), 1);
  const phi2 = Number((FAST_PERSISTENCE ** days).toFixed(3));
  const inputs = [
    range
      ? 'each period’s high and low'
      : 'no high and low, since the data before the first forecast has too few',
    ...measureNames(options).map((name) => `the measure "${name}"`),
  ];
  return {
    members: [twoFactor, { ...twoFactor, fixed: { phi2 } }, { model: 'garch', options: shared }],
    calibrate: 'adaptive',
    explanation:
      'Auto pools two two-factor SV models and GJR-GARCH, all with skewed t errors and leverage, since no one of them ' +
      `is best on every series. It uses ${inputs.join(', and ')}`,
  };
}
