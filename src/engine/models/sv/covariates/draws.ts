import { drawsOf, type Fitted } from '../../shared/estimation/fitted.ts';
import type { Options } from '../../types.ts';
import { regressorNames } from '../../shared/covariates/options.ts';
import { exogName, forecastPersistence } from '../../shared/covariates/parameters.ts';

export function persistenceDraws(options: Options, fit: Fitted): Float64Array {
  const columns = ['phi', ...regressorNames(options).map(exogName)].map((name) => drawsOf(fit, name));
  return Float64Array.from({ length: Math.max(...columns.map(({ length }) => length)) }, (_, i) => {
    const [phi, ...exog] = columns.map((column) => column[i % column.length]);
    return forecastPersistence(phi, exog);
  });
}
