import { pooled } from '../../../mcmc/summarise-draws.ts';
import type { FitResult } from '../../../result.ts';
import type { Options } from '../../types.ts';
import { regressorNames } from './options.ts';
import { exogName, forecastPersistence } from './parameters.ts';

export type Fitted = Pick<FitResult, 'parameters' | 'draws'>;

/** The draws of a parameter, or else its one value. */
export function drawsOf({ parameters, draws }: Fitted, name: string): Float64Array {
  const chains = draws?.values[draws.names.indexOf(name)];
  return chains
    ? pooled(chains)
    : Float64Array.from(
        parameters.filter((one) => one.name === name),
        (one) => one.estimate,
      );
}

export function persistenceDraws(options: Options, fit: Fitted): Float64Array {
  const columns = ['phi', ...regressorNames(options).map(exogName)].map((name) => drawsOf(fit, name));
  return Float64Array.from({ length: Math.max(...columns.map(({ length }) => length)) }, (_, i) => {
    const [phi, ...exog] = columns.map((column) => column[i % column.length]);
    return forecastPersistence(phi, exog);
  });
}
