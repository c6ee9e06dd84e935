import type { ForcedGrid } from '../../filters/grid/axis.ts';
import { lawOf } from '../../laws/catalogue.ts';
import { svErrors } from '../../laws/sv-errors.ts';
import type { ReturnModel } from '../shared/grid/return-model.ts';
import type { Values } from '../shared/estimation/maximum-likelihood.ts';
import type { Options } from '../types.ts';
import { svFamily } from './grid/family.ts';
import { svParameters } from '../shared/sv-parameters.ts';
import { continueSv } from './simulate.ts';

export function svReturnModel(options: Options, values: Values, forced?: ForcedGrid): ReturnModel {
  const parameters = svParameters(values);
  const errors = svErrors(lawOf(options), values);
  return {
    family: svFamily(parameters, errors, forced),
    errors: errors.law,
    persistence: Math.abs(parameters.phi),
    simulate({ row, cell }, random, returns, volatility) {
      continueSv(parameters, errors, row.start + cell * row.spacing, random, {
        returns,
        logVariance: volatility,
      });
      for (let t = 0; t < volatility.length; t++) volatility[t] = Math.exp(volatility[t] / 2);
    },
  };
}
