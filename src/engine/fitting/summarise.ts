import { InputError } from '../input-error.ts';
import { judgeModes } from '../mcmc/modes.ts';
import { summariseDraws } from '../mcmc/summarise-draws.ts';
import { summarisePath, type PathSummary } from '../mcmc/summarise-paths.ts';
import { judgeChains } from '../mcmc/verdict.ts';
import { findModel } from '../models/catalogue.ts';
import { problemParameters } from '../models/problem.ts';
import type { Problem } from '../models/types.ts';
import type { FitResult, ParameterSummary, ResultTable } from '../result.ts';
import { ChainDraws, type ChainOutput } from './chain-draws.ts';
import { chainPlan, drawNames, freeNames, mcmcMethod } from './driver.ts';

export type { ChainOutput };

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

const DERIVED_FIGURES = {
  mean: 'estimate',
  sd: 'sd',
  lower: 'lower',
  upper: 'upper',
  rhat: 'rhat',
  essBulk: 'essBulk',
  essTail: 'essTail',
} as const;

function derivedTable(name: string, title: string, summaries: ParameterSummary[]): ResultTable {
  const figures = Object.values(DERIVED_FIGURES);
  const rows = summaries.map((summary) => [
    summary.name,
    ...figures.map((figure) => summary[figure] ?? null),
  ]);
  return { name, title, columns: ['quantity', ...Object.keys(DERIVED_FIGURES)], rows };
}

function meanPaths(problem: Problem, chains: ChainOutput[]): Float64Array[] {
  const periods = problem.sample.values[0].length;
  const count = chains.length * chainPlan(problem).draws;
  const means = chains[0].state.pathSums.map(
    (_, i) => chains.reduce((sum, { state }) => sum + state.pathSums[i], 0) / count,
  );
  return Array.from({ length: means.length / periods }, (_, k) =>
    means.subarray(k * periods, (k + 1) * periods),
  );
}

function summarise(
  problem: Problem,
  chains: ChainOutput[],
  draws: ChainDraws,
  paths: PathSummary[],
): FitResult {
  if (chains.some((chain) => ranAway(problem, chain))) throw runaway();
  const names = freeNames(problem);
  const columns = [...draws.parameters, ...draws.derived];
  const summaries = drawNames(problem).map((name, column) => summariseDraws(name, columns[column]));
  const parameters = problemParameters(problem).map(
    ({ name }): ParameterSummary =>
      summaries[names.indexOf(name)] ?? { name, estimate: problem.fixed[name], fixed: true },
  );
  const method = mcmcMethod(problem);
  const derived = method.derived?.(problem);
  // Fixed values can leave a derived quantity nothing to vary with.
  const judged = summaries.filter(({ lower, upper }, column) => column < names.length || lower !== upper);
  const modes = method.hasModes ? judgeModes(summaries, columns, names.length) : undefined;

  const result: FitResult = {
    parameters,
    draws: { names, values: draws.parameters },
    acceptance: acceptanceRates(chains),
    series: paths.map((path) => path.series),
    tables: derived ? [derivedTable(derived.table, derived.title, summaries.slice(names.length))] : [],
    verdict:
      method.judge?.(problem, parameters, meanPaths(problem, chains)) ??
      modes ??
      judgeChains(chainPlan(problem), judged, paths),
    warnings: [],
  };
  if (result.verdict.level !== 'good')
    result.warnings.push(`${result.verdict.headline}. ${result.verdict.detail}`);
  return result;
}

/** The result without summaries of the latent paths, and without the model's additions. */
export function summariseParameters(problem: Problem, chains: ChainOutput[]): FitResult {
  return summarise(problem, chains, new ChainDraws(problem, chains), []);
}

export function summariseChains(problem: Problem, chains: ChainOutput[]): FitResult {
  const method = mcmcMethod(problem);
  const draws = new ChainDraws(problem, chains);
  const paths = method
    .paths(problem)
    .map((description, index) => summarisePath(description, draws.path(index)));
  const series = paths.map((path) => path.series);
  if (!series.every(({ mean, upper }) => mean.every(Number.isFinite) && upper?.every(Number.isFinite)))
    throw runaway();
  const general = summarise(problem, chains, draws, paths);
  const result = method.summariseJointly?.(problem, general, draws.thinned()) ?? general;
  return findModel(problem.model).complete?.(problem, result) ?? result;
}
