import {
  chainPlan,
  drawNames,
  mcmcMethod,
  type ChainState,
  type Slice,
} from '../../../engine/fitting/driver.ts';
import { needsChains } from '../../../engine/fitting/fit.ts';
import type { ChainPlan } from '../../../engine/mcmc/settings.ts';
import type { Problem } from '../../../engine/models/types.ts';
import type { Draws, FitResult, ResultTable } from '../../../engine/result.ts';
import { fitColumns } from '../../../views/batch/columns.ts';
import { fitDigest, fitFlags } from '../../batches/findings.ts';
import type { ProgressReport } from '../../jobs/job.ts';
import type { Part } from '../../jobs/types.ts';
import { columnsOf, type RunSpec } from '../../spec.ts';
import { correlationParts, storedCorrelations } from '../correlations.ts';
import type { Finished, RunStore } from '../rows.ts';
import type { RunOutcome } from '../types.ts';
import type { RunContext, RunKindWork } from './kind.ts';

/** Long enough that handing a chain over costs nothing, short enough that all chains are seen to move. */
const SLICE_MILLISECONDS = 250;
const LIVE_POINTS = 250;
const LIVE_PARAMETERS = 12;

export type Chunk = Pick<Slice, 'draws' | 'paths'>;

interface Chain {
  state?: ChainState;
  chunks: Chunk[];
}

export const statePart = (chain: number): string => `state ${chain}`;
export const chunksPart = (chain: number): string => `chunks ${chain}`;

export const chainParts = ({ state, chunks }: Chain, index: number): Part[] => [
  { name: statePart(index), position: 0, content: state },
  ...chunks.map((content, position) => ({ name: chunksPart(index), position, content })),
];

/** The checkpoint that the first chain's first slices amount to. */
export function firstChainParts(slices: Slice[] = []): Part[] {
  const chunks = slices.map(({ draws, paths }) => ({ draws, paths }));
  return slices.length > 0 ? chainParts({ state: slices.at(-1)?.state, chunks }, 0) : [];
}

/** Every `stride`-th draw so far of one parameter. */
function thinnedDraws(chunks: Chunk[], column: number, width: number, stride: number): Float64Array {
  const values: number[] = [];
  let next = column;
  for (const { draws } of chunks) {
    for (; next < draws.length; next += width * stride) values.push(draws[next]);
    next -= draws.length;
  }
  return Float64Array.from(values);
}

function reportChains(
  plan: ChainPlan,
  names: string[],
  chains: Chain[],
  warmupStage = 'Warming up',
): ProgressReport {
  const done = chains.reduce((sum, { state }) => sum + (state?.iteration ?? 0), 0) / plan.chains;
  const fraction = done / (plan.warmup + plan.draws);
  const stage = done < plan.warmup ? warmupStage : fraction < 1 ? 'Sampling' : 'Summarising';
  const kept = Math.max(...chains.map(({ state }) => state?.iteration ?? 0)) - plan.warmup;
  if (kept <= 0) return { fraction, stage };
  const stride = Math.ceil(kept / LIVE_POINTS);
  const shown = names.slice(0, LIVE_PARAMETERS);
  const values = shown.map((_, column) =>
    chains.map(({ chunks }) => thinnedDraws(chunks, column, names.length, stride)),
  );
  return { fraction, stage, live: { names: shown, values } };
}

/** Gives spare workers the jobs that a chain's next step waits for, and says how far it may then go alone. */
async function shareJobs(
  problem: Problem,
  state: ChainState | undefined,
  context: RunContext,
): Promise<{ state?: ChainState; steps?: number }> {
  const { sharedJobs } = mcmcMethod(problem);
  if (!sharedJobs || context.workers <= chainPlan(problem).chains) return { state };
  const steps = sharedJobs.stepsUntil(problem, state?.sampler);
  if (!state || steps === Infinity) return { state, steps };
  const jobs = sharedJobs.waiting(state.sampler);
  const outcomes = await context.parallel(jobs.map((job) => context.task('fit.job', { problem, job })));
  return { state: { ...state, sampler: sharedJobs.withOutcomes(state.sampler, outcomes) }, steps };
}

async function runChains(
  problem: Problem,
  context: RunContext,
): Promise<{ result: FitResult; chains: Part[] }> {
  const plan = chainPlan(problem);
  const names = drawNames(problem);
  const chains = Array.from({ length: plan.chains }, (_, index): Chain => ({
    state: context.saved<ChainState>(statePart(index)).at(0),
    chunks: context.saved<Chunk>(chunksPart(index)),
  }));
  context.reportWith(() => reportChains(plan, names, chains, mcmcMethod(problem).warmupStage));

  const outputs = await context.parallel(
    chains.map(async (chain, index) => {
      while (!chain.state || chain.state.iteration < plan.warmup + plan.draws) {
        const start = await shareJobs(problem, chain.state, context);
        const input = { problem, chain: index, ...start, milliseconds: SLICE_MILLISECONDS };
        const { state, draws, paths } = await context.task('fit.advance', input);
        chain.state = state;
        context.save(
          { name: statePart(index), position: 0, content: state },
          { name: chunksPart(index), position: chain.chunks.length, content: { draws, paths } },
        );
        chain.chunks.push({ draws, paths });
      }
      const { state, chunks } = chain;
      return { state, draws: chunks.map(({ draws }) => draws), paths: chunks.flatMap(({ paths }) => paths) };
    }),
  );
  const result = await context.task('fit.summarise', { problem, chains: outputs });
  return { result, chains: chains.flatMap(chainParts) };
}

export function parametersByName(parameters: FitResult['parameters']): RunOutcome['parameters'] {
  return Object.fromEntries(parameters.map(({ name, ...figures }) => [name, figures]));
}

function outcomeOf({ verdict, logLikelihood, parameters, acceptance, warnings }: FitResult): RunOutcome {
  return { verdict, logLikelihood, parameters: parametersByName(parameters), acceptance, warnings };
}

/** Each parameter's draws and each series are parts of their own, so that no blob nears SQLite's size limit. */
function partsOf({ draws, series, correlations, ...rest }: FitResult, columns: number): Part[] {
  const listed = (name: string, contents: unknown[]): Part[] =>
    contents.map((content, position) => ({ name, position, content }));
  return [
    ...listed('fit', [{ ...rest, drawNames: draws?.names }]),
    ...listed('draws', draws?.values ?? []),
    ...listed('series', series),
    ...(correlations ? correlationParts(correlations, columns) : []),
  ];
}

export function storedFitTables(runs: RunStore, run: string): ResultTable[] {
  return runs.parts<Pick<FitResult, 'tables'>>(run, 'result', 'fit').flatMap(({ tables }) => tables);
}

/** Absent until the run is done. Its correlations are read on demand, by correlations.ts. */
export function storedFitResult(runs: RunStore, run: string): FitResult | undefined {
  const [fit] = runs.parts<Omit<FitResult, 'draws' | 'series'> & { drawNames?: string[] }>(
    run,
    'result',
    'fit',
  );
  if (!fit) return undefined;
  const { drawNames: names, ...rest } = fit;
  const draws: Draws | undefined = names && { names, values: runs.parts(run, 'result', 'draws') };
  return { ...rest, ...(draws && { draws }), series: runs.parts(run, 'result', 'series') };
}

function finished(result: FitResult, { selection }: RunSpec): Finished {
  return { outcome: outcomeOf(result), parts: partsOf(result, selection.columns.length) };
}

export const fitWork: RunKindWork<FitResult> = {
  prepare: (task, input) => task('fit.prepare', input),
  // The problem is always built from the stored spec, so that a first attempt and a resumed one cannot differ.
  async coordinate(spec, context) {
    const table = context.table(columnsOf(spec));
    const { problem } = await context.task('fit.prepare', {
      table,
      selection: spec.selection,
      request: spec,
    });
    if (needsChains(problem)) {
      const { result, chains } = await runChains(problem, context);
      return { ...finished(result, spec), chains };
    }
    context.reportWith(() => ({ fraction: 0, stage: 'Estimating' }));
    return finished(await context.task('fit.estimate', problem), spec);
  },
  finished,
  wholeResult(runs, run) {
    const fit = storedFitResult(runs, run);
    return fit && { ...fit, correlations: storedCorrelations(runs, run) };
  },
  results: (runs, run) => ({ result: storedFitResult(runs, run) }),
  isExtendable: true,
  batch: { columns: fitColumns, digest: fitDigest, findings: fitFlags },
};
