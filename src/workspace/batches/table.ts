// A batch's one table. It is made from its runs whenever it is asked for, so it follows what becomes of them.
import { findName } from '../../data/find-name.ts';
import type { FigureColumn } from '../../views/batch/columns.ts';
import { batchExport } from '../../views/batch/figures.ts';
import { jsonDownload, tableDownload, type Download } from '../downloads.ts';
import { kindWork } from '../runs/kinds/kinds.ts';
import type { RunStore } from '../runs/rows.ts';
import type { RunSummary } from '../runs/types.ts';
import type { Workspace } from '../workspace.ts';
import { oddities, type Digest, type Finding } from './findings.ts';
import { batchCommandLine } from './plan.ts';
import type { Member } from './summaries.ts';
import { batchFlags, type BatchQuery, type BatchRow, type BatchView } from './types.ts';

/** A digest means reading a result, and a screen asks every second. Those of a workspace's latest table are kept. */
const keptDigests = new WeakMap<RunStore, Map<string, Digest>>();

function digestsOf(runs: RunStore, done: RunSummary[]): (run?: RunSummary) => Digest {
  // A run that is given more draws has taken longer.
  const keyOf = (run?: RunSummary): string => `${run?.run} ${run?.status} ${run?.seconds}`;
  const kept = keptDigests.get(runs);
  const digests = new Map(
    done.map((run) => [keyOf(run), kept?.get(keyOf(run)) ?? kindWork[run.kind].batch.digest(runs, run.run)]),
  );
  keptDigests.set(runs, digests);
  return (run) => digests.get(keyOf(run)) ?? {};
}

function rowOf(member: Member, digest: Digest, odd: Finding[], columns: FigureColumn[]): BatchRow {
  const { series, summary, refusal, isDeleted } = member;
  const status = summary?.status ?? (isDeleted ? 'deleted' : refusal === undefined ? 'waiting' : 'failed');
  const row = { series, run: summary?.run, status, flags: [], figures: {} } satisfies BatchRow;
  if (status === 'failed') return { ...row, flags: ['failed'], finding: summary?.error ?? refusal };
  if (summary?.status !== 'done') return row;
  const findings = [...kindWork[summary.kind].batch.findings(summary, digest), ...odd];
  const figures = columns.map(({ name, value }) => [name, value(summary, digest)]);
  return {
    ...row,
    flags: [...new Set(findings.map(([flag]) => flag))],
    finding: findings.map(([, reason]) => reason).join('. ') || summary.verdict?.headline,
    figures: Object.fromEntries(figures.filter(([, value]) => Number.isFinite(value))),
  };
}

const collator = new Intl.Collator('en', { numeric: true });

function urgency({ flags, status }: BatchRow): number {
  if (flags.length > 0) return batchFlags.indexOf(flags[0]);
  return (
    batchFlags.length +
    ['running', 'queued', 'interrupted', 'cancelled', 'done', 'waiting', 'deleted'].indexOf(status)
  );
}

/** Ties keep the order of the data, and rows without the figure come last either way. */
function sorted(
  rows: BatchRow[],
  columns: FigureColumn[],
  { sort = 'flags', reverse }: BatchQuery,
): BatchRow[] {
  const sign = reverse ? -1 : 1;
  const keys = ['flags', 'series', ...columns.map(({ name }) => name)];
  // Parameters are known only once a run is done.
  const key = rows.some(({ status }) => status === 'done') ? keys[findName(keys, sort)] : sort;
  if (key === 'flags') return rows.toSorted((a, b) => sign * (urgency(a) - urgency(b)));
  if (key === 'series') return rows.toSorted((a, b) => sign * collator.compare(a.series, b.series));
  const rank = ({ figures }: BatchRow): number => (key in figures ? -sign * figures[key] : Number.MAX_VALUE);
  return rows.toSorted((a, b) => rank(a) - rank(b));
}

function tabulate(
  workspace: Workspace,
  batch: string,
  query: BatchQuery,
): { view: BatchView; summaries: Map<string, RunSummary | undefined> } {
  const { runs, datasets } = workspace.store;
  const { summary, plan, datasetId } = workspace.store.batches.get(batch);
  const members = workspace.store.batches.members(batch);
  const done = members.flatMap((member) => (member.summary?.status === 'done' ? [member.summary] : []));
  const columns = kindWork[summary.kind].batch.columns(done, plan);
  const [digest, oddity] = [digestsOf(runs, done), oddities(members)];
  const rows = members.map((member) => rowOf(member, digest(member.summary), oddity(member), columns));
  const has =
    (flag: BatchQuery['flagged']) =>
    ({ flags }: BatchRow): boolean =>
      flag === undefined || (flag === 'any' ? flags.length > 0 : flags.includes(flag));
  const counts = (['any', ...batchFlags] as const).map((flag) => [flag, rows.filter(has(flag)).length]);
  const search = query.search?.trim().toLowerCase() ?? '';
  const view: BatchView = {
    ...summary,
    commandLine: batchCommandLine(workspace, datasets.get(datasetId), plan),
    flagged: Object.fromEntries(counts),
    columns: columns
      .filter(({ name }) => rows.some(({ figures }) => name in figures))
      .map(({ name, heading, help, format, isDetail }) => ({ name, heading, help, format, isDetail })),
    rows: sorted(rows, columns, query)
      .filter(has(query.flagged))
      .filter(({ series }) => series.toLowerCase().includes(search)),
  };
  return { view, summaries: new Map(members.map((member) => [member.series, member.summary])) };
}

export function viewBatch(workspace: Workspace, batch: string, query: BatchQuery = {}): BatchView {
  return tabulate(workspace, batch, query).view;
}

/** The JSON of `batch`. Each row also has all that `runs` prints of its run. */
export function batchJson(
  workspace: Workspace,
  batch: string,
  query: BatchQuery = {},
): Omit<BatchView, 'rows' | 'columns'> & { rows: (BatchRow & Partial<Omit<RunSummary, 'status'>>)[] } {
  const { view, summaries } = tabulate(workspace, batch, query);
  const rows = view.rows.map((row) => ({
    ...row,
    ...summaries.get(row.series),
    ...(row.status === 'failed' && { error: row.finding }),
  }));
  return { ...view, ...{ columns: undefined }, rows };
}

export function exportBatch(
  workspace: Workspace,
  batch: string,
  format: 'csv' | 'json',
  query: BatchQuery = {},
): Download {
  if (format === 'json') return jsonDownload(batch, batchJson(workspace, batch, query));
  const { view, summaries } = tabulate(workspace, batch, query);
  return tableDownload(batch, batchExport(view, summaries));
}
