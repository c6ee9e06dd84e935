import { createHash } from 'node:crypto';
import type { QualityFlag } from '../data/quality.ts';
import type { Table } from '../data/table.ts';

/** What was said about a table when it was made. */
export interface Remarks {
  notes: string[];
  quality: QualityFlag[];
}

/** A table that is ready to be stored. */
export interface Content extends Remarks {
  table: Table;
  hash: string;
}

/** Covers all that a run can depend on. Specs name their data by it, so it must never change. */
export function contentHash({ times, columns, mainColumn, frequency }: Table): string {
  const layout = [
    times !== undefined,
    columns.map(({ name, kind, unit, values }) => [name, kind, unit ?? null, values.length]),
    mainColumn,
    frequency.name,
    frequency.periodsPerYear ?? null,
  ];
  const hash = createHash('sha256').update(JSON.stringify(layout));
  if (times) hash.update(times);
  // A computed NaN has other bits on other processors.
  for (const { values } of columns)
    hash.update(values.map((value) => (Number.isNaN(value) ? Infinity : value)));
  return hash.digest('hex');
}

export function contentOf(table: Table, { notes, quality }: Remarks): Content {
  return { table, hash: contentHash(table), notes, quality };
}
