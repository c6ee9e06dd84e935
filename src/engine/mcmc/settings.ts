import type { OptionDefinition } from '../models/types.ts';

export interface ChainPlan {
  chains: number;
  warmup: number;
  /** Kept draws in each chain. */
  draws: number;
}

export const MAX_ITERATIONS = 1_000_000;

/** The settings that the driver reads, with a method's own defaults. */
export function chainSettings({ warmup, draws }: Omit<ChainPlan, 'chains'>): OptionDefinition[] {
  return [
    {
      name: 'chains',
      label: 'Chains',
      help: 'Independent chains from dispersed starts. Their agreement is the evidence of convergence.',
      type: 'integer',
      min: 1,
      max: 64,
      default: 4,
    },
    {
      name: 'warmup',
      label: 'Warm-up',
      help: 'Iterations in which each chain finds the posterior and tunes itself. They are not kept.',
      type: 'integer',
      min: 0,
      max: MAX_ITERATIONS,
      default: warmup,
    },
    {
      name: 'draws',
      label: 'Draws per chain',
      help: 'Iterations kept after warm-up. Four times the draws halve the Monte Carlo error.',
      type: 'integer',
      min: 1,
      max: MAX_ITERATIONS,
      default: draws,
    },
  ];
}
