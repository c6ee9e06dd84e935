// Reads finished chains, with the labels that the method gives them so that they can be compared.
import type { PathDraws } from '../mcmc/summarise-paths.ts';
import type { Problem, Relabelling, ThinnedDraw } from '../models/types.ts';
import { mean } from '../numerics/statistics.ts';
import { chainPlan, drawNames, freeNames, mcmcMethod, pathThinning, type ChainState } from './driver.ts';

/** A finished chain: its last state, and its slices' draws and paths in order. */
export interface ChainOutput {
  state: ChainState;
  draws: Float64Array[];
  paths: Float32Array[];
}

function drawColumn(chunks: Float64Array[], column: number, width: number, length: number): Float64Array {
  const values = new Float64Array(length);
  let next = 0;
  for (const chunk of chunks) {
    for (let i = column; i < chunk.length; i += width) values[next++] = chunk[i];
  }
  return values;
}

export class ChainDraws {
  /** The free parameters' draws, indexed by parameter, chain and draw. */
  readonly parameters: Float64Array[][];
  readonly derived: Float64Array[][];
  private readonly problem: Problem;
  private readonly chains: ChainOutput[];
  private readonly labels: Relabelling[] | undefined;

  constructor(problem: Problem, chains: ChainOutput[]) {
    const width = drawNames(problem).length;
    const columns = Array.from({ length: width }, (_, column) =>
      chains.map((chain) => drawColumn(chain.draws, column, width, chainPlan(problem).draws)),
    );
    const free = columns.slice(0, freeNames(problem).length);
    const labels = mcmcMethod(problem).alignChains?.(
      problem,
      chains.map((_, chain) => free.map((column) => mean(column[chain]))),
    );
    this.parameters = !labels
      ? free
      : free.map((_, column) =>
          labels.map(({ parameters, signs }, chain) =>
            free[parameters[column]][chain].map((value) => signs[column] * value),
          ),
        );
    this.derived = columns.slice(free.length);
    this.problem = problem;
    this.chains = chains;
    this.labels = labels;
  }

  /** Views of one of the method's paths. Nothing is copied. */
  path(index: number): PathDraws {
    const periods = this.problem.sample.values[0].length;
    const starts = this.chains.map((_, chain) => periods * (this.labels?.[chain].paths[index] ?? index));
    return {
      sums: this.chains.map(({ state }, chain) =>
        state.pathSums.subarray(starts[chain], starts[chain] + periods),
      ),
      drawsPerChain: chainPlan(this.problem).draws,
      kept: this.chains.map(({ paths }, chain) =>
        paths.map((all) => all.subarray(starts[chain], starts[chain] + periods)),
      ),
    };
  }

  /** The draws whose paths were kept, chain after chain. */
  thinned(): ThinnedDraw[] {
    const { problem, chains } = this;
    const thinning = pathThinning(chainPlan(problem), chains[0].state.pathSums.length);
    const paths = mcmcMethod(problem)
      .paths(problem)
      .map((_, index) => this.path(index).kept);
    return chains.flatMap((output, chain) =>
      output.paths.map((_, kept) => ({
        parameters: this.parameters.map((column) => column[chain][kept * thinning]),
        paths: paths.map((path) => path[chain][kept]),
      })),
    );
  }
}
