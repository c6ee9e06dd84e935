// What the filter shows at a fit's estimates, whichever method made them.
import { selectQuantile } from '../../../numerics/select.ts';
import { normalCdf } from '../../../numerics/special.ts';
import type { TimeSeries } from '../../../result.ts';
import { kalmanFilter, type Filtered } from '../../../filters/state-space/kalman.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import { bandedSeries, lawOf, lawsOf, type Readout } from '../readouts.ts';
import type { GaussianForm } from './form.ts';

/** Estimates with more than this multiple of the median variance, as just after a flat start, are too wild to draw. */
const SETTLED_VARIANCE = 9;
/** A state that keeps this share of a flat start's variance has not been seen, as while its regressor is zero. */
const UNSEEN_SHARE = 1e-3;

/** Each value's probability under its forecast from earlier periods. */
function pitsOf({ model, predicted }: Filtered, column: number, hasFlatStart: boolean): Float64Array {
  const { states, series, periods, strides, observations, loadings, intercept, noiseVariances } = model;
  const pits = new Float64Array(periods).fill(NaN);
  const variances = new Float64Array(periods);
  for (let t = 0; t < periods; t++) {
    const value = observations[t * series + column];
    if (Number.isNaN(value)) continue;
    const row = t * strides.loadings + column * states;
    const readout = {
      weights: loadings.subarray(row, row + states),
      offset: intercept[t * strides.intercept + column],
      noiseVariance: noiseVariances[t * strides.noiseVariances + column],
    };
    const { mean, variance } = lawOf(readout, predicted, t);
    pits[t] = normalCdf((value - mean) / Math.sqrt(variance));
    variances[t] = variance;
  }
  // One value goes into finding each state, and has no forecast.
  const spent = hasFlatStart ? variances.toSorted()[periods - states] : Infinity;
  return pits.map((pit, t) => (variances[t] >= spent ? NaN : pit));
}

function filteredSeries(readout: Readout, { filtered, predicted }: Filtered): TimeSeries {
  const laws = lawsOf(readout, filtered);
  const variances = Float64Array.from(laws, ({ variance }) => variance);
  const unseen = UNSEEN_SHARE * lawOf(readout, predicted, 0).variance;
  const seen = variances.filter((variance) => variance < unseen);
  const settled = SETTLED_VARIANCE * selectQuantile(seen.length > 0 ? seen : variances, 0.5);
  const first = laws.findIndex(({ variance }) => variance <= settled);
  return bandedSeries({ ...readout, timing: 'filtered' }, laws.fill({ mean: NaN, variance: NaN }, 0, first));
}

export function filterSeries(form: GaussianForm, values: Values, names: string[]): TimeSeries[] {
  const filter = kalmanFilter(form.system(values));
  const pits = names.slice(0, filter.model.series).map((subject, column): TimeSeries => ({
    quantity: 'pit',
    subject,
    timing: 'forecast',
    mean: pitsOf(filter, column, form.hasFlatStart),
  }));
  const walks = form.hasFlatStart ? form.readouts(values) : [];
  return [...walks.map((readout) => filteredSeries(readout, filter)), ...pits];
}
