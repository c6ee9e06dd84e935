// How much of a chain's work goes to particles. It follows from the problem alone, never from a clock.
import type { Problem } from '../../types.ts';
import { maxParticles } from '../limits.ts';
import { particleCost, type Shape } from '../shape.ts';

export const SWEEPS_PER_ITERATION = 2;
const DEFAULT_FILTERS = 4;
export const FIRST_PARTICLES = 32;
const MIN_PARTICLES = 16;
const MAX_TUNED_PARTICLES = 1000;
/** By default, particle moves take this share of the work that the Gibbs sweeps take. */
const PARTICLE_SHARE = 0.35;
/** A filter's work in each period besides its particles', in particles. */
const OVERHEAD_PARTICLES = 15;

export const filterCount = ({ settings }: Problem): number => Number(settings.filters ?? DEFAULT_FILTERS);

/** The particles of each filter, so that all together have about as many as are `needed`. */
export function tunedParticles(problem: Problem, needed: number): number {
  const { options, sample } = problem;
  const room = maxParticles(options, sample.names.length, sample.values[0].length);
  const even = 2 * Math.ceil(needed / filterCount(problem) / 2);
  return Math.min(Math.max(even, MIN_PARTICLES), MAX_TUNED_PARTICLES, room);
}

/** About how many nanoseconds one filter takes for one period. */
export const filterCost = (shape: Shape, particles: number): number =>
  particleCost(shape) * (particles + OVERHEAD_PARTICLES);

/** The iterations from one particle move to the next. */
export function particleInterval(problem: Problem, shape: Shape, particles: number): number {
  const { particleEvery } = problem.settings;
  if (particleEvery !== undefined) return Number(particleEvery);
  const sweep = particleCost(shape) + 25 * shape.width + shape.components * (700 + 60 * shape.series);
  const move = 2 * filterCount(problem) * filterCost(shape, particles);
  return Math.ceil(move / (PARTICLE_SHARE * SWEEPS_PER_ITERATION * sweep));
}
