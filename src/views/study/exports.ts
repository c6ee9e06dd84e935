// The tables that a simulation study exports.
import { columnName } from '../../data/csv-line.ts';
import type { StudyDesign } from '../../engine/study/design.ts';
import { replicationSeed, type Outcome } from '../../engine/study/replicate.ts';
import type { StudySummary } from '../../engine/study/summary.ts';
import { exportColumn, exportOnly, table, type Table } from '../table.ts';

// prettier-ignore
const SUMMARY_FIELDS = [
  'parameter', 'method', 'truth', 'fits', 'failed', 'doubtful', 'mean', 'bias', 'biasMcse', 'sd', 'rmse', 'rmseMcse',
  'intervals', 'coverage', 'coverageMcse', 'cpuSeconds',
] as const;

export function summaryExport({ performance, methods }: StudySummary): Table {
  const rows = performance.map((row) => ({ ...methods.find(({ method }) => method === row.method), ...row }));
  const columns = SUMMARY_FIELDS.map((field) =>
    exportColumn(columnName(field), (row: (typeof rows)[number]) => row[field]),
  );
  return table({ title: 'Summary' }, rows, columns);
}

/** A row for each replication, method and parameter. */
export function estimatesExport({ methods, estimated, truth, seed }: StudyDesign, all: Outcome[][]): Table {
  const rows = all.flatMap((outcomes, replication) =>
    outcomes.flatMap((outcome, place) =>
      estimated.map((name, parameter) => {
        const own = 'estimates' in outcome ? outcome.estimates[parameter] : undefined;
        return { replication, place, outcome, name, own };
      }),
    ),
  );
  return exportOnly('Estimates', rows, {
    replication: ({ replication }) => replication + 1,
    seed: ({ replication }) => replicationSeed(seed, replication),
    method: ({ place }) => methods[place].method,
    parameter: ({ name }) => name,
    truth: ({ name }) => truth[name],
    estimate: ({ own }) => own?.estimate,
    sd: ({ own }) => own?.sd,
    lower: ({ own }) => own?.lower,
    upper: ({ own }) => own?.upper,
    remark: ({ outcome }) => ('failure' in outcome ? outcome.failure : outcome.doubt),
  });
}
