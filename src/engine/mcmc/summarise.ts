import { InputError } from '../input-error.ts';
import { findModel } from '../models/catalogue.ts';
import { problemParameters } from '../models/problem.ts';
import type { Problem } from '../models/types.ts';
import type { FitResult, ParameterSummary } from '../result.ts';
import { chainPlan, drawNames, mcmcMethod, type ChainState } from './driver.ts';
import { summariseDraws } from './summarise-draws.ts';
import { summarisePath, type PathSummary } from './summarise-paths.ts';
import { judgeChains } from './verdict.ts';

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

function acceptanceRates(chains: ChainOutput[]): Record<string, number> {
  const rates: Record<string, number> = {};
  for (const move of Object.keys(chains[0].state.moves)) {
    const total = (count: 'accepted' | 'proposed'): number =>
      chains.reduce((sum, { state }) => sum + state.moves[move][count], 0);
    if (total('proposed') > 0) rates[move] = total('accepted') / total('proposed');
  }
  return rates;
}

const runaway = (): InputError =>
  new InputError(
    'The chains ran off to infinity, so there is no posterior to report. The usual cause is too many zero ' +
      'returns, which no volatility is low enough to explain: blank stale prices, resample to weeks, or choose ' +
      'other dates. Extreme fixed values or priors can do the same.',
  );

/** No real series has a volatility this many times another of its own. */
const RUNAWAY_RANGE = 1e12;

function ranAway(problem: Problem, { state, paths }: ChainOutput): boolean {
  const periods = problem.sample.values[0].length;
  const outOfRange = mcmcMethod(problem)
    .paths(problem)
    .some(({ quantity }, index) => {
      if (quantity !== 'volatility') return false;
      const last = paths[paths.length - 1].subarray(index * periods, (index + 1) * periods);
      const largest = last.reduce((most, value) => Math.max(most, value));
      return last.some((value) => value * RUNAWAY_RANGE < largest);
    });
  return outOfRange || !state.pathSums.every(Number.isFinite);
}

/** The result with these summaries of the latent paths, and without the model's additions. */
export function summariseParameters(
  problem: Problem,
  chains: ChainOutput[],
  paths: PathSummary[] = [],
): FitResult {
  if (chains.some((chain) => ranAway(problem, chain))) throw runaway();
  const plan = chainPlan(problem);
  const names = drawNames(problem);
  const values = names.map((_, column) =>
    chains.map((chain) => drawColumn(chain.draws, column, names.length, plan.draws)),
  );
  const sampled = names.map((name, column) => summariseDraws(name, values[column]));
  const parameters = problemParameters(problem).map(
    ({ name }): ParameterSummary =>
      sampled[names.indexOf(name)] ?? { name, estimate: problem.fixed[name], fixed: true },
  );

  const result: FitResult = {
    parameters,
    draws: { names, values },
    acceptance: acceptanceRates(chains),
    series: paths.map((path) => path.series),
    tables: [],
    verdict: judgeChains(plan, sampled, paths),
    warnings: [],
  };
  if (result.verdict.level !== 'good')
    result.warnings.push(`${result.verdict.headline}. ${result.verdict.detail}`);
  return result;
}

export function summariseChains(problem: Problem, chains: ChainOutput[]): FitResult {
  const periods = problem.sample.values[0].length;
  const pathDraws = {
    sums: chains.map(({ state }) => state.pathSums),
    drawsPerChain: chainPlan(problem).draws,
    kept: chains.map(({ paths }) => paths),
  };
  const paths = mcmcMethod(problem)
    .paths(problem)
    .map((description, index) => summarisePath(description, pathDraws, { offset: index * periods, periods }));
  const series = paths.map((path) => path.series);
  if (!series.every(({ mean, upper }) => mean.every(Number.isFinite) && upper?.every(Number.isFinite)))
    throw runaway();
  const result = summariseParameters(problem, chains, paths);
  return findModel(problem.model).complete?.(problem, result) ?? result;
}
