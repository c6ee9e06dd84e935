import { describePrior } from '../../engine/models/priors.ts';
import type { ParameterDefinition } from '../../engine/models/types.ts';

interface Treated {
  request: { fixed?: Record<string, number> };
  summary: { parameters?: Record<string, { estimate: number; fixed?: true }> };
}

/** How a run treats a parameter, in words: its fixed value, its prior, or neither. */
export function treatmentOf(
  parameter: ParameterDefinition,
  { request, summary }: Treated,
  usesPriors: boolean,
): string {
  // A model may hold a parameter fixed that the user did not name.
  const fitted = summary.parameters?.[parameter.name];
  const value = request.fixed?.[parameter.name] ?? (fitted?.fixed && fitted.estimate);
  if (value !== undefined) return `Fixed at ${value}`;
  if (parameter.prior) return describePrior(parameter, parameter.prior);
  return usesPriors ? 'The model’s own prior' : 'Estimated, without a prior';
}
