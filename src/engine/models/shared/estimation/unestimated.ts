import type { FitResult } from '../../../result.ts';

/** The result of a fit that had nothing to estimate. The values are in the model's order. */
export function unestimated(values: Record<string, number>): FitResult {
  const detail = 'No parameter is free, so nothing was estimated.';
  return {
    parameters: Object.entries(values).map(([name, estimate]) => ({ name, estimate, fixed: true })),
    series: [],
    tables: [],
    verdict: { level: 'good', headline: 'Evaluated', detail },
    warnings: [],
  };
}
