import { selectQuantile } from '../numerics/select.ts';
import { mean, variance } from '../numerics/statistics.ts';
import type { ParameterSummary } from '../result.ts';
import { diagnose } from './diagnostics.ts';

/** All chains' draws, one chain after another. */
export function pooled(chains: Float64Array[]): Float64Array {
  const all = new Float64Array(chains.length * chains[0].length);
  chains.forEach((chain, index) => all.set(chain, index * chain.length));
  return all;
}

export function summariseDraws(name: string, chains: Float64Array[]): ParameterSummary {
  const all = pooled(chains);
  return {
    name,
    estimate: mean(all),
    ...(all.length > 1 && { sd: Math.sqrt(variance(all)) }),
    lower: selectQuantile(all, 0.025),
    upper: selectQuantile(all, 0.975),
    ...diagnose(chains),
  };
}
