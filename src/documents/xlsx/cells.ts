// Cells of a workbook. Text is always stored as text, so nothing that a user named can become a formula.
import type { CellObject } from 'write-excel-file/node';
import { printable, tones } from '../document.ts';
import { cellText, type Cell } from '../../views/table.ts';

const MAX_TEXT_LENGTH = 32_767;
/** Spreadsheets disagree on how to number the days before March 1900. */
const MIN_DATE = Date.UTC(1900, 2, 1);

export const textCell = (text: string, style: Partial<CellObject> = {}): CellObject =>
  ({ ...style, type: String, value: printable(text.slice(0, MAX_TEXT_LENGTH)) }) as CellObject;

/** Reads the text that `formatTime` wrote as UTC, so that no time zone shifts it. */
export function dateCell(text: string): CellObject {
  const hasClock = text.includes('T');
  const value = new Date(hasClock ? `${text}Z` : text);
  if (!(value.getTime() >= MIN_DATE)) return textCell(text);
  return { type: Date, value, format: hasClock ? 'yyyy-mm-dd hh:mm:ss' : 'yyyy-mm-dd' };
}

/** Shows the digits that the screen shows. A figure that is in percent already gets no sign, which would mislead. */
function numberFormat({ text, isShare }: Cell): string | undefined {
  if (text === '<0.001') return '[<0.001]"<0.001";0.000';
  const [found, opening, decimals = '', exponent, percent, closing] =
    /^(\(?)−?[\d,]+(\.\d+)?(e[−+]\d+)?(%?)([ a-z()]*)$/.exec(text) ?? [];
  if (found === undefined) return undefined;
  const literal = (marks: string): string => marks && `"${marks}"`;
  const digits = `0${decimals.replace(/\d/g, '0')}`;
  const number = exponent ? `${digits}E+00` : `#,##${digits}${isShare ? percent : ''}`;
  return literal(opening) + number + literal(closing);
}

export function sheetCell(cell: Cell, align: 'left' | 'right'): CellObject {
  const { text, value, isDate, isStrong, tone } = cell;
  const style = {
    align,
    alignVertical: 'top',
    ...(tone && { textColor: tones[tone].ink }),
    ...((tone || isStrong) && { fontWeight: 'bold' as const }),
  } as const;
  if (isDate) return { ...dateCell(text), ...style };
  if (value === undefined) return textCell(cellText(cell), style);
  return { ...style, type: Number, value, format: numberFormat(cell) };
}
