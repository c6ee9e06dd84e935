import { InputError } from '../../input-error.ts';
import { mention } from '../../mention.ts';
import type { FitResult } from '../../result.ts';
import { estimatesOf } from '../shared/estimation/fitted.ts';
import type { Problem } from '../types.ts';
import { panicParameters, slotsOf, type PanicParameters } from './parameters.ts';
import type { Shape } from './shape.ts';

/** The posterior means and the fixed values. */
export function centralParameters(
  shape: Shape,
  { options, sample }: Problem,
  fit: FitResult,
): PanicParameters {
  const estimates = estimatesOf(fit);
  return panicParameters(shape, slotsOf(options, sample.names), ({ name }) => estimates[name]);
}

export function requireExplained(logDensity: number): number {
  if (Number.isFinite(logDensity)) return logDensity;
  throw new InputError(
    'At these parameters the returns are too improbable to compute with. Check that the fixed values and ' +
      `priors are in the unit of the returns (${mention('unit')}), and look for a mistyped return.`,
  );
}
