// The extended model on the grid. Regressors shift where each cell leads, and measures and the range weigh the cells.
import { chooseAxis, type ForcedGrid } from '../../../filters/grid/axis.ts';
import type { GridFamily } from '../../../filters/grid/grid.ts';
import { LineGrid, type Transition } from '../../../filters/grid/line.ts';
import { gridMemory } from '../../../filters/grid/memory.ts';
import { returnObservation } from '../../../filters/grid/observations.ts';
import { lawOf } from '../../../laws/catalogue.ts';
import { svErrors } from '../../../laws/sv-errors.ts';
import type { SvErrors } from '../../../laws/types.ts';
import type { ReturnModel } from '../../shared/grid/return-model.ts';
import type { Values } from '../../shared/estimation/maximum-likelihood.ts';
import type { Options } from '../../types.ts';
import { transition } from '../grid/family.ts';
import { svParameters, type SvParameters } from '../../shared/sv-parameters.ts';
import { svReturnModel } from '../return-model.ts';
import { addedVariance, regressorSpread, widening, type RegressorSpread } from './first-state.ts';
import { estimatesMean } from '../../shared/covariates/options.ts';
import {
  extensionsOf,
  forecastPersistence,
  meanAfter,
  type Extensions,
} from '../../shared/covariates/parameters.ts';
import type { Period } from '../../shared/covariates/periods.ts';
import { measureScale, withMeasures } from '../../shared/covariates/measure-density.ts';
import { rangeScale, withRange } from '../../shared/covariates/range-density.ts';

/** A sharp measure can prove a shock that returns would only hint at: the VIX has jumped by 11 deviations in a day. */
const MEASURED_DEPTH = 70;

const residualOf = (extensions: Extensions, { value, previous }: Period): number =>
  value - meanAfter(extensions, previous);

function withRegressors(
  plain: Transition<number>,
  extensions: Extensions,
  spacing: number,
): Transition<Period> {
  const { values: centres } = gridMemory().centres;
  const { exog } = extensions;
  return (period, span) => {
    const move = plain(residualOf(extensions, period), span);
    let cells = 0;
    for (let k = 0; k < exog.length; k++) cells += (exog[k] * period.regressors[k]) / spacing;
    if (cells !== 0) for (let i = span.count * move.shares.length - 1; i >= 0; i--) centres[i] += cells;
    return move;
  };
}

function extendedFamily(
  parameters: SvParameters,
  extensions: Extensions,
  errors: SvErrors,
  spread: RegressorSpread,
  forced?: ForcedGrid,
): GridFamily<Period> {
  const { mu, phi, sigma, rho } = parameters;
  const { exog, measures, range } = extensions;
  const wider = widening(phi, sigma, addedVariance(spread, phi, exog));
  const initial = { mean: mu, sd: sigma / Math.sqrt((1 - phi * phi) / wider) };
  const shock = sigma * Math.sqrt(1 - rho * rho);
  const scales = [shock, errors.scale, ...measures.map(measureScale)];
  if (range) scales.push(rangeScale(range));
  // A measure moves the window too far in a period for a table to last.
  const isSteady = rho === 0 && exog.length + measures.length === 0;
  const residual = (period: Period): number => residualOf(extensions, period);
  return (resolution) => {
    const axis = chooseAxis(initial, scales, resolution, forced);
    const plain = transition(
      axis,
      parameters,
      rho === 0 ? undefined : errors.shocks(gridMemory(), resolution.level),
    );
    const measured = withMeasures(returnObservation(errors), measures, residual);
    return new LineGrid(
      {
        axis,
        initial,
        observation: range ? withRange(measured, range, residual) : measured,
        transition: withRegressors(plain, extensions, axis.spacing),
        steady: isSteady ? { mean: mu, phi, sigma } : undefined,
      },
      resolution.depth + (measures.length > 0 ? MEASURED_DEPTH : 0),
    );
  };
}

/** The model at any values. `periods` are those of the estimation window. */
export function extendedReturnModels(
  options: Options,
  periods: Period[],
): (values: Values, forced?: ForcedGrid) => ReturnModel<Period> {
  const spread = regressorSpread(periods);
  return (values, forced) => {
    const parameters = svParameters(values);
    const extensions = extensionsOf(options, values);
    const errors = svErrors(lawOf(options), values);
    const ahead = svReturnModel(options, {
      ...values,
      phi: forecastPersistence(values.phi, extensions.exog),
    });
    return {
      family: extendedFamily(parameters, extensions, errors, spread, forced),
      errors: errors.law,
      persistence: Math.abs(parameters.phi),
      simulate: ahead.simulate,
      ...(estimatesMean(options) && { meanAfter: (previous) => meanAfter(extensions, previous) }),
    };
  };
}
