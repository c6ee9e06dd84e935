export type Cell = string | number | null | undefined;

export interface Rows {
  columns: string[];
  rows: Iterable<Cell[]>;
}

/** Lines are gathered in batches, because one string could not hold the largest tables. */
const BATCH_LINES = 10_000;

function cellText(cell: Cell): string {
  if (typeof cell !== 'string') return Number.isFinite(cell) ? String(cell) : '';
  // A spreadsheet would run such text as a formula. Numbers never come this way, so they stay numbers.
  const text = /^(\s*[=+\-@]|[\t\r])/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** UTF-8, with numbers in full precision and missing values empty. */
export function csvBytes({ columns, rows }: Rows): Uint8Array<ArrayBuffer> {
  const batches: Buffer[] = [];
  let lines = [columns.map(cellText).join(',')];
  const endBatch = (): void => {
    batches.push(Buffer.from(`${lines.join('\n')}\n`));
    lines = [];
  };
  for (const row of rows) {
    if (lines.length === BATCH_LINES) endBatch();
    lines.push(row.map(cellText).join(','));
  }
  endBatch();
  return Buffer.concat(batches);
}
