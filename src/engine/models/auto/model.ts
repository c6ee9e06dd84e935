import { membersOption } from '../pool/model.ts';
import { measureOptions } from '../shared/covariates/options.ts';
import type { Model } from '../types.ts';
import { recipe } from './recipe.ts';

/** A pool whose members and calibration a recipe chooses. */
export const autoOf = (pool: Model): Model => ({
  ...pool,
  name: 'auto',
  label: 'Automatic',
  summary:
    'The forecaster that we recommend for risk: a calibrated pool, chosen for the data. It uses high and low if there are any.',
  series: { min: 1, max: 1 },
  minObservations: 50,
  options: [...measureOptions, membersOption],
  title: () => 'Auto',
  recipe,
  rangeUse: (options) => (options.members ? pool.rangeUse?.(options) : 'if-present'),
  // Its fits take seconds, and its parameters move slowly.
  refitEvery: 250,
});
