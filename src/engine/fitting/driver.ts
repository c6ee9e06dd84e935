import { MAX_ITERATIONS, type ChainPlan } from '../mcmc/settings.ts';
import { MIN_PATHS_FOR_RHAT } from '../mcmc/summarise-paths.ts';
import { problemMethod, problemParameters } from '../models/problem.ts';
import type { McmcMethod, MoveCount, Problem } from '../models/types.ts';
import { Random } from '../numerics/random.ts';

/** A checkpoint: all that a chain needs to carry on, in any worker. */
export interface ChainState {
  /** Iterations done, warm-up included. */
  iteration: number;
  random: Int32Array;
  sampler: unknown;
  /** The sum over kept draws of each latent path, one path after another. */
  pathSums: Float64Array;
  moves: Record<string, MoveCount>;
}

/** What one stretch of a chain adds. */
export interface Slice {
  state: ChainState;
  /** A row for each new draw, a column for each of `drawNames`. */
  draws: Float64Array;
  /** The thinned draws of the latent paths, each laid out like `pathSums`. */
  paths: Float32Array[];
  done: boolean;
}

// Bounds on the thinned sample of paths, over all chains, from which the bands come.
const MAX_KEPT_PATHS = 1000;
const MIN_KEPT_PATHS = 100;
const MAX_KEPT_VALUES = 10_000_000;

export function chainPlan({ settings }: Problem): ChainPlan {
  return { chains: Number(settings.chains), warmup: Number(settings.warmup), draws: Number(settings.draws) };
}

export function mcmcMethod(problem: Problem): McmcMethod {
  const method = problemMethod(problem);
  if (method.kind !== 'mcmc') throw new Error(`The method ${method.name} runs no chains.`);
  return method;
}

/** The parameters that are not fixed. */
export function freeNames(problem: Problem): string[] {
  return problemParameters(problem)
    .map(({ name }) => name)
    .filter((name) => !(name in problem.fixed));
}

/** The columns of a slice's draws: the free parameters, then the method's derived quantities. */
export function drawNames(problem: Problem): string[] {
  return [...freeNames(problem), ...(mcmcMethod(problem).derived?.(problem).names ?? [])];
}

/** The paths of every so many draws are kept, from the first. */
export function pathThinning({ chains, draws }: ChainPlan, pathValues: number): number {
  const kept = Math.max(MIN_KEPT_PATHS, Math.min(MAX_KEPT_PATHS, MAX_KEPT_VALUES / pathValues));
  const enoughToCompare = Math.max(Math.floor(draws / MIN_PATHS_FOR_RHAT), 1);
  return Math.min(Math.ceil((chains * draws) / kept), enoughToCompare);
}

/**
 * The length from `wanted` on at which a longer run keeps only paths that this one kept too, so that it can start
 * where this one ended. If `wanted` is not one, it is the roundest of the nearest that are.
 */
export function drawsToExtendTo(plan: ChainPlan, pathValues: number, wanted: number): number | undefined {
  const thinning = (draws: number): number => pathThinning({ ...plan, draws }, pathValues);
  let first = wanted;
  while (thinning(first) % thinning(plan.draws) !== 0) first++;
  const round = [1000, 100, 10, 1].map((step) => Math.ceil(first / step) * step);
  return (first === wanted ? [wanted] : round).find(
    (draws) => draws <= MAX_ITERATIONS && thinning(draws) === thinning(first),
  );
}

function addInto(sums: Float64Array, offset: number, path: Float64Array): void {
  for (let t = 0; t < path.length; t++) sums[offset + t] += path[t];
}

/**
 * Runs a chain from `from`, or from its start, for at least one iteration and until it ends or `shouldPause`
 * says so. Where the pauses fall changes no bit of the draws.
 */
export function advanceChain(
  problem: Problem,
  chain: number,
  from: ChainState | undefined,
  shouldPause: () => boolean,
): Slice {
  const method = mcmcMethod(problem);
  const plan = chainPlan(problem);
  const periods = problem.sample.values[0].length;
  const random = from ? new Random(from.random) : Random.from(problem.seed, 'chain', chain);
  const sampler = method.createSampler(problem, random, from?.sampler);
  const pathSums = from?.pathSums.slice() ?? new Float64Array(method.paths(problem).length * periods);
  const thinning = pathThinning(plan, pathSums.length);
  const end = plan.warmup + plan.draws;
  const draws: number[] = [];
  const paths: Float32Array[] = [];

  let iteration = from?.iteration ?? 0;
  const firstPause = iteration + (method.minSliceIterations?.(problem) ?? 1);
  while (iteration < end) {
    sampler.step(iteration, plan.warmup);
    if (iteration >= plan.warmup) {
      for (const values of [sampler.parameters(), sampler.derived?.() ?? []]) {
        for (let i = 0; i < values.length; i++) draws.push(values[i]);
      }
      const current = sampler.paths();
      current.forEach((path, index) => addInto(pathSums, index * periods, path));
      if ((iteration - plan.warmup) % thinning === 0) {
        const kept = new Float32Array(pathSums.length);
        current.forEach((path, index) => kept.set(path, index * periods));
        paths.push(kept);
      }
    }
    iteration++;
    if (iteration >= firstPause && shouldPause()) break;
  }

  const state = {
    iteration,
    random: random.state,
    sampler: sampler.save(),
    pathSums,
    moves: sampler.moves(),
  };
  return { state, draws: Float64Array.from(draws), paths, done: iteration >= end };
}
