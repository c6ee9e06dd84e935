// The tasks of a fit.
import { selectFor, settle, withImpliedRange } from '../data/model-sample.ts';
import type { Selected, Selection } from '../data/selection.ts';
import type { Table } from '../data/table.ts';
import { advanceChain, mcmcMethod, type ChainState } from '../engine/fitting/driver.ts';
import { summariseChains, type ChainOutput } from '../engine/fitting/summarise.ts';
import { fitInProcess } from '../engine/fitting/fit.ts';
import { buildProblem, type ModelRequest } from '../engine/models/problem.ts';
import type { Problem } from '../engine/models/types.ts';
import { sliceTimer } from './slice-timer.ts';

interface Choice {
  table: Table;
  selection?: Partial<Selection>;
}

export interface Prepared extends Selected {
  problem: Problem;
}

/** The thinned paths are most of a fit's memory. Shared, they reach the summarising worker without a copy. */
function inSharedMemory(paths: Float32Array[]): Float32Array[] {
  return paths.map((path) => {
    const shared = new Float32Array(new SharedArrayBuffer(path.byteLength));
    shared.set(path);
    return shared;
  });
}

export const tasks = {
  select: ({ table, selection, request = {} }: Choice & { request?: ModelRequest }) =>
    selectFor(table, selection, request),

  prepare({ table, selection, request: given }: Choice & { request: ModelRequest }): Prepared {
    const { selected, request } = settle(
      selectFor(table, selection, given),
      withImpliedRange(given, selection),
    );
    return { ...selected, problem: buildProblem(request, selected.sample) };
  },

  advance(slice: {
    problem: Problem;
    chain: number;
    state?: ChainState;
    milliseconds: number;
    steps?: number;
  }) {
    const isTimeUp = sliceTimer(slice.milliseconds);
    let steps = slice.steps ?? Infinity;
    const next = advanceChain(slice.problem, slice.chain, slice.state, () => --steps <= 0 || isTimeUp());
    return { ...next, paths: inSharedMemory(next.paths) };
  },

  job: ({ problem, job }: { problem: Problem; job: unknown }) =>
    mcmcMethod(problem).sharedJobs?.run(problem, job),

  summarise: ({ problem, chains }: { problem: Problem; chains: ChainOutput[] }) =>
    summariseChains(problem, chains),

  estimate: (problem: Problem) => fitInProcess(problem),
};
