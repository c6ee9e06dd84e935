import { formatTime } from '../../data/times.ts';
import { MAX_RUNS, MIN_RUNS, type Entrant, type SharedSpan } from '../../engine/compare/types.ts';
import { InputError } from '../../engine/input-error.ts';
import type { Problem } from '../../engine/models/types.ts';
import type { FitResult } from '../../engine/result.ts';
import { describeMembers } from '../models/models.ts';
import { storedResults } from '../runs/kinds/kinds.ts';
import type { StoredRun } from '../runs/rows.ts';
import { columnsOf, modelRequestOf } from '../spec.ts';
import type { Workspace } from '../workspace.ts';
import { specDifferences } from './differences.ts';
import { distinctLabels } from './labels.ts';
import type { CompareRequest, Comparison } from './types.ts';

/** The evidence of each run, once computed. A finished fit never changes, and its evidence takes seconds. */
const known = new WeakMap<Workspace, Map<string, Promise<Entrant['evidence']>>>();

function evidenceOf(
  workspace: Workspace,
  run: string,
  problem: Problem,
  { parameters, draws }: FitResult,
): Promise<Entrant['evidence']> {
  const byRun = known.get(workspace) ?? new Map<string, Promise<Entrant['evidence']>>();
  known.set(workspace, byRun);
  let evidence = byRun.get(run);
  if (!evidence) {
    // In a lane, so that the worker that answers the screens stays free.
    const task = workspace.pool.openLane({
      signal: new AbortController().signal,
      onTaskStart: () => undefined,
    });
    evidence = task('compare.evidence', { problem, fit: { parameters, draws } });
    byRun.set(run, evidence);
    evidence.catch(() => byRun.delete(run));
  }
  return evidence;
}

async function entrantOf(
  workspace: Workspace,
  { summary, spec }: StoredRun,
  label: string,
): Promise<Entrant> {
  const { store, pool } = workspace;
  const { run, status, seconds } = summary;
  const { selection } = spec;
  const { result: fit, backtest } = storedResults(store, summary);
  const table = store.contents.table(spec.data.hash, columnsOf(spec));
  const { problem, times } = await pool.run('fit.prepare', { table, selection, request: spec });
  const evidence = fit && (await evidenceOf(workspace, run, problem, fit));
  return { label, status, problem, times, returns: selection.returns, seconds, fit, backtest, evidence };
}

function refitsOn(span: SharedSpan | undefined, stored: StoredRun[]): Comparison['refits'] {
  if (!span) return [];
  const [from, to] = [span.from, span.to].map((time) => formatTime(time));
  return span.runs
    .filter((run) => stored[run].summary.observations !== span.periods)
    .map((run) => {
      const { spec, datasetId } = stored[run];
      return {
        run,
        request: { dataset: datasetId, selection: { ...spec.selection, from, to }, ...modelRequestOf(spec) },
      };
    });
}

export async function compareRuns(
  workspace: Workspace,
  { runs, commonPeriod }: CompareRequest,
): Promise<Comparison> {
  if (runs.length < MIN_RUNS || runs.length > MAX_RUNS)
    throw new InputError(
      `A comparison takes ${MIN_RUNS} to ${MAX_RUNS} runs, not ${runs.length}. "volscope runs" lists them.`,
    );
  const stored = runs.map((run) => workspace.store.runs.get(run));
  const ids = stored.map(({ summary }) => summary.run);
  const repeated = ids.find((id, place) => ids.indexOf(id) !== place);
  if (repeated) throw new InputError(`The run ${repeated} is named twice. Name it once.`);
  const labels = distinctLabels(stored);
  const entrants = await Promise.all(stored.map((run, place) => entrantOf(workspace, run, labels[place])));
  const findings = await workspace.pool.run('compare.findings', { entrants, commonPeriod });
  return {
    runs: stored.map(({ summary, spec }, place) => ({
      label: labels[place],
      ...summary,
      ...(spec.options.members !== undefined && { members: describeMembers(spec) }),
    })),
    differences: specDifferences(stored),
    ...findings,
    refits: refitsOn(findings.shared.fits, stored),
  };
}
