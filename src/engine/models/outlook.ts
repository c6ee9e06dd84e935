// What a model of levels or counts forecasts. Such values do not add up over periods, and have no VaR.
import { InputError } from '../input-error.ts';
import type { FitResult } from '../result.ts';
import type { Distribution } from './forecaster.ts';
import type { Model, Problem } from './types.ts';

export type PeriodLaw = Pick<Distribution, 'mean' | 'sd' | 'quantile'>;

/** The law of one quantity in each of the next periods. */
export interface Outlook {
  /** `value` or `count` for an observed series, and otherwise that of the fit's own series, such as `beta`. */
  quantity: string;
  subject: string;
  periods: PeriodLaw[];
}

export interface OutlookModel extends Model {
  outlooks(problem: Problem, fit: FitResult, horizon: number): Outlook[];
  /** What a user should know of them. */
  outlookWarnings?: string[];
}

export const hasOutlooks = (model: Model): model is OutlookModel => 'outlooks' in model;

/** The `forecaster` of such a model. */
export function refuseRisk({ model }: Pick<Problem, 'model'>): never {
  throw new InputError(
    `The model ${model} is not one of risk: it has no VaR or ES, and so no backtest. Fit it and forecast from ` +
      'that run, or choose a volatility model.',
  );
}
