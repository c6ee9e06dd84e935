import { csvText } from '../../data/csv-line.ts';
import type { TableValues } from '../table.ts';

export function chartCsv({ columns, rows }: TableValues): string {
  return csvText([columns, ...rows]);
}
