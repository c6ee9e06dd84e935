// A source that corrects another from its past errors. Those within the sample come from a replay, and each later
// row adds one, so a window of a backtest needs no other window.
import {
  singleSeriesPrediction,
  unitWeights,
  type Future,
  type Prediction,
} from '../../models/forecaster.ts';
import { replay } from '../../models/replay.ts';
import type { Calibration } from '../../models/types.ts';
import { dot, times } from '../../numerics/matrices.ts';
import type { Side } from '../backtest-types.ts';
import { corrections, type Correction } from './corrections.ts';
import type { ForecastSource, ReplayableSource, SourceForecaster } from './source.ts';

const MAX_REPLAYED = 5000;

/** Whose errors are learned from. */
export interface Exposure {
  side: Side;
  /** A portfolio's weights, given a forecast of the covariance. Without it, each series is calibrated on its own. */
  rule?(covariance: Float64Array): Float64Array;
}

/** NaN if the return of something held is missing. */
const heldReturn = (weights: Float64Array, returns: ArrayLike<number>): number =>
  weights.reduce((sum, weight, i) => (weight === 0 ? sum : sum + weight * returns[i]), 0);

/**
 * Passes each simulated period's standardised return of one holding through the one-step correction. The change is
 * shared among the series by their betas on the holding.
 */
function futureCorrector(
  correction: Correction,
  prediction: Prediction,
  weights: Float64Array,
): (future: Future) => void {
  const law = prediction.portfolio(weights);
  const map = correction.mapping(law);
  const stretch = correction.current()(law).sd / law.sd;
  const held = [...weights.keys()].filter((i) => weights[i] !== 0);
  const covariances = times(prediction.covariance, weights);
  const betas = covariances.map((covariance) => covariance / dot(weights, covariances));
  const sds = weights.map((_, i) => Math.sqrt(prediction.covariance[i * (weights.length + 1)]));
  const sdPerGross = law.sd / dot(weights.map(Math.abs), sds);
  const { mean } = law;
  return ({ returns, volatility }) => {
    for (let t = 0; t < returns[0].length; t++) {
      let value = 0;
      let gross = 0;
      for (let k = 0; k < held.length; k++) {
        const i = held[k];
        value += weights[i] * returns[i][t];
        gross += Math.abs(weights[i]) * volatility[i][t];
      }
      // With the forecast's own deviation, the first period has exactly the corrected one-step law.
      const sd = t === 0 ? law.sd : gross * sdPerGross;
      const change = mean + sd * map((value - mean) / sd) - value;
      for (let k = 0; k < held.length; k++) {
        const i = held[k];
        returns[i][t] += betas[i] * change;
        volatility[i][t] *= stretch;
      }
    }
  };
}

/** For several series, only the laws of holdings are corrected: the covariance and the joint density stay the source's. */
export function calibratedSource(
  source: ReplayableSource,
  calibration: Calibration,
  { side, rule }: Exposure,
): ForecastSource {
  const { sample } = source;
  const each = sample.names.map((_, column) => unitWeights(sample.names.length, column));
  const holdings = ({ covariance }: Prediction): Float64Array[] => (rule ? [rule(covariance)] : each);

  function open(): SourceForecaster {
    const learners = Array.from({ length: rule ? 1 : each.length }, () => corrections[calibration](side));

    function learn(prediction: Prediction, returns: ArrayLike<number>): void {
      holdings(prediction).forEach((weights, index) => {
        const value = heldReturn(weights, returns);
        if (Number.isNaN(value)) return;
        const law = prediction.portfolio(weights);
        if (law.sd > 0) learners[index].learn(law, value);
      });
    }

    const past = source.openAtEstimates();
    for (const { returns } of replay(past, sample, MAX_REPLAYED)) learn(past.predict(), returns);

    const forecaster = source.open();
    let latest: Prediction | undefined;
    const uncorrected = (): Prediction => (latest ??= forecaster.predict());
    return {
      update(returns, covariates) {
        learn(uncorrected(), returns);
        forecaster.update(returns, covariates);
        latest = undefined;
      },
      predict() {
        const prediction = uncorrected();
        const correctors = learners.map((learner) => learner.current());
        const portfolio: Prediction['portfolio'] = (weights) => {
          const index = rule ? 0 : each.findIndex((unit) => unit.every((weight, i) => weight === weights[i]));
          if (index < 0) throw new Error('Only single series were calibrated, and this is a portfolio.');
          return correctors[index](prediction.portfolio(weights));
        };
        if (each.length === 1) return singleSeriesPrediction(portfolio([1]));
        const { mean, covariance } = prediction;
        return { mean, covariance, portfolio, logDensity: prediction.logDensity?.bind(prediction) };
      },
      futures(random, held) {
        const prediction = uncorrected();
        const fill = forecaster.futures(random, held);
        const correctors = (rule && held ? [held] : holdings(prediction)).map((weights, index) =>
          futureCorrector(learners[index], prediction, weights),
        );
        return (future) => {
          fill(future);
          for (const correct of correctors) correct(future);
        };
      },
      warnings: (horizon) => [
        ...(forecaster.warnings?.(horizon) ?? []),
        ...new Set(learners.flatMap((learner) => learner.warnings?.() ?? [])),
      ],
    };
  }

  return { sample, parameterUncertainty: source.parameterUncertainty, open };
}
