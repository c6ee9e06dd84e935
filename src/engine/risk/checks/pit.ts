import { chiSquareSurvival, normalQuantile } from '../../numerics/special.ts';
import { mean } from '../../numerics/statistics.ts';
import type { TestFinding, TestOutcome } from '../backtest-types.ts';
import { drawHitPeriods, finding, simulatedPValue } from './finding.ts';

/**
 * Du and Escanciano's (2017) unconditional test of ES. A PIT u below the level adds (level - u) / level, which is
 * uniform if the tail is right. The statistic is the standardised sum, and positive where risk was understated.
 */
export function shortfall(pits: Float64Array, level: number): TestFinding {
  const { length } = pits;
  const standardise = (sum: number): number =>
    (sum - (length * level) / 2) / Math.sqrt(length * level * (1 / 3 - level / 4));
  const statistic = standardise(pits.reduce((sum, pit) => sum + Math.max(1 - pit / level, 0), 0));
  const pValue = simulatedPValue(Math.abs(statistic), (random) =>
    Math.abs(standardise(drawHitPeriods(length, level, random).reduce((sum) => sum + random.uniform(), 0))),
  );
  return finding(statistic, pValue, {
    passed: 'Losses beyond the VaR are, within chance, as frequent and as deep as forecast.',
    failed:
      statistic > 0
        ? 'Losses beyond the VaR are more frequent or deeper than forecast: ES understates the risk.'
        : 'Losses beyond the VaR are rarer or shallower than forecast: ES overstates the risk.',
  });
}

const MIN_FORECASTS = 30;
/** A PIT can round to 0 or 1, whose normal score is infinite. */
const MIN_TAIL = 1e-15;
const MIN_VARIANCE = 1e-12;

/**
 * Berkowitz's (2001) test that the PITs' normal scores are independent standard normals, against an AR(1) with
 * any mean and variance. Both likelihoods are conditional on the first score.
 */
export function berkowitz(pits: Float64Array): TestOutcome {
  if (pits.length < MIN_FORECASTS) {
    return { unavailable: `The Berkowitz test needs at least ${MIN_FORECASTS} forecasts.` };
  }
  const scores = pits.map((pit) => normalQuantile(Math.min(Math.max(pit, MIN_TAIL), 1 - MIN_TAIL)));
  const [earlier, later] = [scores.subarray(0, -1), scores.subarray(1)];
  const covariance = (a: Float64Array, b: Float64Array): number => {
    const [centreA, centreB] = [mean(a), mean(b)];
    return mean(a.map((value, t) => (value - centreA) * (b[t] - centreB)));
  };
  const [earlierVariance, laterVariance] = [covariance(earlier, earlier), covariance(later, later)];
  const slope = covariance(earlier, later) / earlierVariance;
  const residualVariance = laterVariance - slope * slope * earlierVariance;
  if (!(earlierVariance > MIN_VARIANCE && residualVariance > MIN_VARIANCE)) {
    return {
      unavailable: 'The Berkowitz test cannot be computed: each PIT follows exactly from the one before.',
    };
  }
  const meanSquare = laterVariance + mean(later) ** 2;
  const statistic = Math.max(later.length * (meanSquare - 1 - Math.log(residualVariance)), 0);
  const [centre, sd, correlation] = [mean(later), Math.sqrt(laterVariance), slope].map((x) =>
    x.toFixed(2).replace('-0.00', '0.00'),
  );
  const moments = `have mean ${centre}, sd ${sd} and autocorrelation ${correlation}, against 0, 1 and 0`;
  return finding(statistic, chiSquareSurvival(statistic, 3), {
    passed: `The forecasts' centre and width are within chance: normal scores ${moments}.`,
    failed: `The forecasts' centre or width is wrong: normal scores ${moments}.`,
  });
}
