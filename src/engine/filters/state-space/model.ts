/**
 * A linear Gaussian state-space model with its data (Miller Lira 2012, equations 1.1 to 1.3):
 *
 *     y[t]       = intercept + loadings state[t] + noise[t]
 *     state[t+1] = drift + transition state[t] + shock[t]
 *
 * Matrices are row-major. Each of the system's arrays holds one value for all periods, or one for each period, end to
 * end. Nothing that takes a model changes it.
 */
export type StateSpace = System & (IndependentNoise | CorrelatedNoise);

interface System {
  /** The length of the state. */
  states: number;
  /** The length of y. */
  series: number;
  /** Period after period. NaN marks a missing value. */
  observations: Float64Array;
  intercept?: Float64Array;
  /** series x states. */
  loadings: Float64Array;
  drift?: Float64Array;
  transition: Float64Array;
  /** The shocks' covariance may be singular. */
  shockCovariance: Float64Array;
  /** The covariance of shock[t] with noise[t]: states x series. */
  crossCovariance?: Float64Array;
  /** The law of the first period's state, before its observation. */
  initialMean: Float64Array;
  initialCovariance: Float64Array;
}

interface IndependentNoise {
  /** One for each series. */
  noiseVariances: Float64Array;
  noiseCovariance?: undefined;
}

interface CorrelatedNoise {
  /** series x series. */
  noiseCovariance: Float64Array;
  noiseVariances?: undefined;
}

/** What every algorithm works on: each value has its own noise, independent of all else. */
export interface PlainModel extends Required<Omit<System, 'crossCovariance'>> {
  noiseVariances: Float64Array;
  periods: number;
  /** How far each array moves on from one period to the next: 0 if it is constant. */
  strides: Record<
    'intercept' | 'loadings' | 'noiseVariances' | 'drift' | 'transition' | 'shockCovariance',
    number
  >;
}

export function strideOf(name: string, values: Float64Array, size: number, periods: number): number {
  if (values.length === size) return 0;
  if (values.length === size * periods) return size;
  throw new Error(
    `${name} has ${values.length} values, but needs ${size}, or that many for each of ${periods} periods.`,
  );
}

/** Checks the sizes, and fills in what was left out. */
export function layOut(model: System & IndependentNoise): PlainModel {
  const { states, series, observations, loadings, noiseVariances, transition, shockCovariance } = model;
  const { intercept = new Float64Array(series), drift = new Float64Array(states) } = model;
  const { initialMean, initialCovariance } = model;
  const periods = observations.length / series;
  if (!Number.isInteger(periods) || periods < 1)
    throw new Error(`${observations.length} observations do not fill periods of ${series}.`);
  if (initialMean.length !== states || initialCovariance.length !== states * states)
    throw new Error(`The initial mean and covariance must be those of ${states} states.`);
  return {
    states,
    series,
    periods,
    observations,
    intercept,
    loadings,
    noiseVariances,
    drift,
    transition,
    shockCovariance,
    initialMean,
    initialCovariance,
    strides: {
      intercept: strideOf('intercept', intercept, series, periods),
      loadings: strideOf('loadings', loadings, series * states, periods),
      noiseVariances: strideOf('noiseVariances', noiseVariances, series, periods),
      drift: strideOf('drift', drift, states, periods),
      transition: strideOf('transition', transition, states * states, periods),
      shockCovariance: strideOf('shockCovariance', shockCovariance, states * states, periods),
    },
  };
}

/** The Gaussian law of the state in each period, end to end. */
export interface StateMoments {
  mean: Float64Array;
  covariance: Float64Array;
}

export function emptyMoments({ periods, states }: PlainModel): StateMoments {
  return {
    mean: new Float64Array(periods * states),
    covariance: new Float64Array(periods * states * states),
  };
}
