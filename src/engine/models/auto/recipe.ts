import { present } from '../../numerics/statistics.ts';
import { measureNames } from '../shared/covariates/options.ts';
import { RANGE } from '../shared/covariates/range.ts';
import type { Options, Recipe, Sample } from '../types.ts';

/** The persistence of the second member's fast factor, over one trading day. */
const FAST_PERSISTENCE = 0.85;
/** Against 1 for each other member: enough to decide a 1% VaR when it alone sees danger. */
const SYMMETRIC_WEIGHT = 0.5;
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
      : 'the returns alone, since there are too few highs and lows before the first forecast',
    ...measureNames(options).map((name) => `the measure "${name}"`),
  ];
  return {
    members: [
      // Left free, the second factor lasts a day and makes the tails. Held at a week, it follows the aftershocks.
      twoFactor,
      { ...twoFactor, fixed: { phi2 } },
      { model: 'garch', options: shared },
      // With leverage a rise can lower the forecast, however large it is. This member takes any large move for risk.
      { model: 'garch', options: { ...shared, leverage: false }, weight: SYMMETRIC_WEIGHT },
    ],
    calibrate: 'adaptive',
    explanation:
      'Auto pools two two-factor SV models and two GARCH models, all with skewed t errors and three with leverage, since ' +
      `no one of them is best on every series. It uses ${inputs.join(', and ')}`,
  };
}
