import { csvLine, type CsvCell } from './csv-line.ts';

export interface Rows {
  columns: string[];
  rows: Iterable<CsvCell[]>;
}

/** Lines are gathered in batches, because one string could not hold the largest tables. */
const BATCH_LINES = 10_000;

/** UTF-8, with numbers in full precision and missing values empty. */
export function csvBytes({ columns, rows }: Rows, withHeader = true): Uint8Array<ArrayBuffer> {
  const batches: Buffer[] = [];
  let lines = withHeader ? [csvLine(columns)] : [];
  const endBatch = (): void => {
    batches.push(Buffer.from(`${lines.join('\n')}\n`));
    lines = [];
  };
  for (const row of rows) {
    if (lines.length === BATCH_LINES) endBatch();
    lines.push(csvLine(row));
  }
  endBatch();
  return Buffer.concat(batches);
}
