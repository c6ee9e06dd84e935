import { InputError } from '../../engine/input-error.ts';
import type { RowVisitor } from '../grid.ts';
import { checkLimit, limits } from '../limits.ts';

/** The delimiter of a file with one column: a character that no line holds. */
export const NO_DELIMITER = '\0';
/** Columns lined up with spaces, whose cells may hold single ones. */
export const WIDE_SPACE = '  ';

/** A quoted cell may span lines, but one that runs on for longer has lost its closing quote. */
const MAX_LINES_IN_CELL = 30;

function occurrences(text: string, mark: string, limit: number): number {
  let count = 0;
  for (let at = text.indexOf(mark); at >= 0 && count <= limit; at = text.indexOf(mark, at + 1)) count++;
  return count;
}

/** Counts only as far as the limit on rows. */
export const countLines = (text: string): number =>
  occurrences(text, '\n', limits.rows) + (text.endsWith('\n') ? 0 : 1);

const endOfLine = (text: string, from: number): number => {
  const end = text.indexOf('\n', from);
  return end < 0 ? text.length : end;
};

function closingQuote(text: string, opening: number): number {
  let at = text.indexOf('"', opening + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

interface QuotedRecord {
  cells: string[];
  end: number;
  extraLines: number;
}

/** RFC 4180, but a space may precede a quote and text may follow one, as they do in titles. */
function readQuotedRecord(text: string, start: number, delimiter: string, row: number): QuotedRecord {
  const record: QuotedRecord = { cells: [], end: endOfLine(text, start), extraLines: 0 };
  for (let at = start; at <= record.end && record.cells.length <= limits.columns;) {
    while (text[at] === ' ') at++;
    let inside = '';
    let lines = 0;
    if (text[at] === '"') {
      const closing = closingQuote(text, at);
      inside = text.slice(at + 1, closing);
      lines = closing > record.end ? occurrences(inside, '\n', MAX_LINES_IN_CELL) : 0;
      const endsCell = ['\n', '\r', delimiter[0], undefined].includes(text[closing + 1]);
      if (closing < 0 || lines > MAX_LINES_IN_CELL || (lines > 0 && !endsCell)) {
        throw new InputError(
          `Row ${row}, column ${record.cells.length + 1} opens a quotation mark that is never closed. ` +
            'Close or remove it; if the file was cut short, fetch it again.',
        );
      }
      at = closing + 1;
      if (lines > 0) record.end = endOfLine(text, at);
    }
    const rest = text.slice(at, record.end);
    const length = rest.indexOf(delimiter);
    record.cells.push((inside.replaceAll('""', '"') + (length < 0 ? rest : rest.slice(0, length))).trim());
    record.extraLines += lines;
    if (length < 0) break;
    at += length + delimiter.length;
  }
  return record;
}

function splitLine(line: string, delimiter: string): string[] {
  if (delimiter[0] === ' ') {
    const cells = line.trim().split(delimiter === WIDE_SPACE ? / {2,}/ : / +/, limits.columns + 1);
    return cells.map((cell) => cell.trim());
  }
  // Faster than `split`, which matters at millions of rows.
  const cells: string[] = [];
  for (let start = 0; start <= line.length && cells.length <= limits.columns;) {
    const found = line.indexOf(delimiter, start);
    const end = found < 0 ? line.length : found;
    cells.push(line.slice(start, end).trim());
    start = end + 1;
  }
  return cells;
}

/** Visits each record of text whose lines end in LF or CRLF, with the number of its first line. */
export function scanDelimited(text: string, delimiter: string, visit: RowVisitor): void {
  for (let start = 0, row = 1; start < text.length; row++) {
    const end = endOfLine(text, start);
    const line = text.slice(start, end);
    const record = line.includes('"') ? readQuotedRecord(text, start, delimiter, row) : undefined;
    const cells = record?.cells ?? splitLine(line, delimiter);
    checkLimit('columns', cells.length);
    if (!visit(cells, row)) return;
    start = (record?.end ?? end) + 1;
    row += record?.extraLines ?? 0;
  }
}
