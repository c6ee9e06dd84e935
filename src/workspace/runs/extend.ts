// A longer run of a finished fit. It starts from a checkpoint that a fresh run of its length would have passed through.
import {
  chainPlan,
  drawsToExtendTo,
  mcmcMethod,
  pathThinning,
  type ChainState,
} from '../../engine/fitting/driver.ts';
import { needsChains } from '../../engine/fitting/fit.ts';
import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import { MAX_ITERATIONS } from '../../engine/mcmc/settings.ts';
import { formatFixed } from '../../views/format.ts';
import { addRun, prepare } from '../fits.ts';
import type { Part } from '../jobs/types.ts';
import { columnsOf, modelRequestOf } from '../spec.ts';
import type { Workspace } from '../workspace.ts';
import { startRun, type StartedRun } from './job.ts';
import { chainParts, chunksPart, statePart, type Chunk } from './kinds/fit.ts';
import { kindWork } from './kinds/kinds.ts';
import { requireFinished } from './summaries.ts';

export interface Extension extends StartedRun {
  /** In each chain: the draws that are taken over, and those that it will have. */
  reused: number;
  draws: number;
  /** The same in words, with the reason for any surprise. */
  note: string;
}

/** The kept chains with only every `stride`-th of their paths, or nothing if they have been dropped. */
function thinnedChains({ store }: Workspace, run: string, chains: number, stride: number): Part[] {
  return Array.from({ length: chains }, (_, index) => {
    const [state] = store.chains.parts<ChainState>(run, statePart(index));
    let seen = 0;
    const chunks = store.chains
      .parts<Chunk>(run, chunksPart(index))
      .map(({ draws, paths }) => ({ draws, paths: paths.filter(() => seen++ % stride === 0) }));
    return state ? chainParts({ state, chunks }, index) : [];
  }).flat();
}

function noteOn(run: string, { reused, draws }: Pick<Extension, 'reused' | 'draws'>, wanted: number): string {
  if (reused === 0) {
    return `Run ${run} left no chains that this version can carry on from, so all ${formatFixed(draws)} draws are made afresh.`;
  }
  const rounded = ` That is rounded up from ${formatFixed(wanted)}, which could not use its work.`;
  return `Carrying on from the ${formatFixed(reused)} draws of run ${run}, to ${formatFixed(draws)} per chain.${draws > wanted ? rounded : ''}`;
}

/** Starts a new run with at least `wanted` draws per chain, twice as many by default. The first run stays as it is. */
export async function extendRun(workspace: Workspace, run: string, wanted?: number): Promise<Extension> {
  const { store } = workspace;
  const { spec, summary, datasetId } = store.runs.get(run);
  if (!kindWork[spec.kind].isExtendable)
    throw new InputError(
      `The run ${run} is a ${spec.kind}, and only a fit can be extended. Run it again with more draws.`,
    );
  requireFinished(summary, 'can be extended');
  const table = store.contents.table(spec.data.hash, columnsOf(spec));
  const request = { ...modelRequestOf(spec), selection: spec.selection };
  const { problem } = await prepare(workspace, table, request);
  if (problem.options.members) {
    throw new InputError(
      `The run ${run} is a pool, which cannot be extended. Fit it again, with a larger +draws=N in ${mention('members')}.`,
    );
  }
  if (!needsChains(problem))
    throw new InputError(
      `The run ${run} made no draws, so there are none to add to. Only a sampled fit can be extended.`,
    );
  const plan = chainPlan(problem);
  wanted ??= Math.min(2 * plan.draws, MAX_ITERATIONS);
  if (!Number.isInteger(wanted) || wanted <= plan.draws || wanted > MAX_ITERATIONS) {
    throw new InputError(
      `The run ${run} has ${formatFixed(plan.draws)} draws per chain. Ask for a larger total, up to ${formatFixed(MAX_ITERATIONS)}.`,
    );
  }

  const [state] = store.chains.parts<ChainState>(run, statePart(0));
  const canGoOn = state && !mcmcMethod(problem).isNotAChain;
  const nested = canGoOn ? drawsToExtendTo(plan, state.pathSums.length, wanted) : undefined;
  const draws = nested ?? wanted;
  const longer = await prepare(workspace, table, { ...request, settings: { ...spec.settings, draws } });
  const thinning = (length: number): number =>
    pathThinning({ ...plan, draws: length }, state.pathSums.length);
  const parts = nested
    ? store.database.read(() =>
        thinnedChains(workspace, run, plan.chains, thinning(draws) / thinning(plan.draws)),
      )
    : [];
  const reused = parts.length > 0 ? plan.draws : 0;
  const started = startRun(workspace, (owner) =>
    addRun(workspace, store.datasets.get(datasetId), { ...longer, notes: summary.notes }, owner, parts),
  );
  return { ...started, reused, draws, note: noteOn(run, { reused, draws }, wanted) };
}
