import type { Forecaster, Future } from '../../models/forecaster.ts';
import type { Sample } from '../../models/types.ts';
import type { Random } from '../../numerics/random.ts';

export interface SourceForecaster extends Forecaster {
  /** `held` are the weights of the portfolio that the futures are for, if there is one. */
  futures(random: Random, held?: Float64Array): (future: Future) => void;
}

/**
 * Where forecasts come from. Backtests and forecasts take a source and never a model, so one that is made of other
 * sources serves wherever a fit does, and no model needs to know of it.
 */
export interface ForecastSource {
  /** All that it knows. */
  sample: Sample;
  /** Whether its forecasts mix posterior draws, or take estimates as true. */
  parameterUncertainty: boolean;
  /** A new forecaster, which stands at the end of the sample. */
  open(): SourceForecaster;
}

export interface ReplayableSource extends ForecastSource {
  /** As `open`, but quicker: it takes the estimates as true. */
  openAtEstimates(): Forecaster;
}

/** Periods that follow a source's sample, laid out as the sample is. */
export interface LaterRows {
  values: Float64Array[];
  covariates?: Float64Array[];
}

/** Yields the forecaster before any later row, and again after each of the first `count`, with the number it has seen. */
export function* follow(
  source: ForecastSource,
  { values, covariates }: LaterRows,
  count: number,
): Generator<{ seen: number; forecaster: SourceForecaster }> {
  const forecaster = source.open();
  for (let seen = 0; seen <= count; seen++) {
    const latest = (column: Float64Array): number => column[seen - 1];
    if (seen > 0) forecaster.update(values.map(latest), covariates?.map(latest));
    yield { seen, forecaster };
  }
}
