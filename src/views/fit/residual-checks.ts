// One-step residuals, and whether they look like the independent standard normals that a right model gives.
import { autocovarianceOf } from '../../engine/numerics/autocorrelation.ts';
import { chiSquareSurvival, normalQuantile } from '../../engine/numerics/special.ts';
import { mean } from '../../engine/numerics/statistics.ts';
import type { Verdict } from '../../engine/result.ts';

const LAGS = 20;
export const MIN_RESIDUALS = 30;
const SIZE = 0.05;
/** A PIT can round to 0 or 1, whose normal score is infinite. */
const MIN_TAIL = 1e-15;

/** The PITs' normal scores. Missing ones stay missing. */
export function residualsOf(pits: Float64Array): Float64Array {
  return pits.map((pit) => normalQuantile(Math.min(Math.max(pit, MIN_TAIL), 1 - MIN_TAIL)));
}

/** The autocorrelations from lag 1 on. */
export function correlogram(values: Float64Array): number[] {
  const covariance = autocovarianceOf([values]);
  const variance = covariance(0);
  const length = Math.min(LAGS, Math.floor(values.length / 4));
  return Array.from({ length }, (_, index) => (variance > 0 ? covariance(index + 1) / variance : 1));
}

export interface ResidualCheck {
  question: string;
  test: string;
  statistic: number;
  pValue: number;
  /** What a rejection means. */
  fault: string;
}

function ljungBox(values: Float64Array): Pick<ResidualCheck, 'test' | 'statistic' | 'pValue'> {
  const n = values.length;
  const correlations = correlogram(values);
  const statistic = n * (n + 2) * correlations.reduce((sum, r, index) => sum + (r * r) / (n - index - 1), 0);
  const lags = correlations.length;
  return { test: `Ljung-Box, ${lags} lags`, statistic, pValue: chiSquareSurvival(statistic, lags) };
}

/** No residual may be missing. */
export function residualChecks(residuals: Float64Array, isOfRisk = true): ResidualCheck[] {
  const subject = isOfRisk ? 'returns' : 'forecast errors';
  const n = residuals.length;
  const centre = mean(residuals);
  const moment = (power: number): number => mean(residuals.map((value) => (value - centre) ** power));
  const variance = moment(2);
  const [skewness, excess] =
    variance > 0 ? [moment(3) / variance ** 1.5, moment(4) / variance ** 2 - 3] : [0, 0];
  const shape = (n / 6) * (skewness ** 2 + excess ** 2 / 4);
  const squares = residuals.map((value) => value * value);
  const meanSquare = mean(squares);
  const below = chiSquareSurvival(n * meanSquare, n);
  return [
    {
      question: 'Is their size right?',
      test: 'Mean square against 1',
      statistic: meanSquare,
      pValue: 2 * Math.min(below, 1 - below),
      fault: `the model ${meanSquare > 1 ? 'understates' : 'overstates'} the size of ${subject}`,
    },
    {
      question: 'Is their shape normal?',
      test: 'Jarque-Bera',
      statistic: shape,
      pValue: chiSquareSurvival(shape, 2),
      fault:
        skewness ** 2 > excess ** 2 / 4
          ? `large ${skewness < 0 ? 'falls' : 'rises'} are more common than the model${isOfRisk ? "'s symmetry" : ''} allows`
          : `the tails are ${excess > 0 ? 'heavier' : 'lighter'} than the model's`,
    },
    {
      question: 'Are they uncorrelated?',
      ...ljungBox(residuals),
      fault: `${subject} are correlated over time`,
    },
    {
      question: 'Are their squares uncorrelated?',
      ...ljungBox(squares),
      fault: isOfRisk
        ? 'the model leaves some movement of volatility unexplained'
        : 'large errors come in spells, in which the bands are too narrow',
    },
  ];
}

/** Bonferroni's correction keeps the size of all the checks together at 5%. */
export const isFailed = ({ pValue }: ResidualCheck, checks: ResidualCheck[]): boolean =>
  pValue < SIZE / checks.length;

export const CHECKS_NOTE = `Each fails below p = ${SIZE / 4}, which is 5% for all four. Approximate, because the parameters were chosen on this same data`;

export function residualVerdict(checks: ResidualCheck[], isOfRisk = true): Verdict {
  const faults = checks.filter((check) => isFailed(check, checks)).map(({ fault }) => fault);
  if (faults.length === 0) {
    const detail =
      'In size, shape and autocorrelation they are within chance of independent standard normals.';
    return { level: 'good', headline: 'The residuals show no misfit', detail };
  }
  return {
    level: 'caution',
    headline: 'The residuals show misfit',
    detail: `They suggest that ${faults.join(', and that ')}.${isOfRisk ? ' A backtest shows whether it matters for VaR.' : ''}`,
  };
}
