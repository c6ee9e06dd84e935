import type { Cell } from '../grid.ts';
import { formatTime } from '../times.ts';
import { Form, parseClock, parseDate } from './date-cell.ts';
import { isMissingMark, parseNumber } from './number-cell.ts';

export type CellKind = 'missing' | 'number' | 'date' | 'clock' | 'text';

export function kindOf(cell: Cell = ''): CellKind {
  if (typeof cell !== 'string') return typeof cell === 'number' ? 'number' : 'date';
  if (parseNumber(cell)) return 'number';
  if (isMissingMark(cell)) return 'missing';
  if (parseClock(cell)) return 'clock';
  const date = parseDate(cell);
  return date && (date.form !== Form.number || /[ T]/.test(cell)) ? 'date' : 'text';
}

export const textOf = (cell: Cell = ''): string =>
  typeof cell === 'object' ? formatTime(cell.time) : String(cell);
