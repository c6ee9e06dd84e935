import { csvLine } from '../data/csv-line.ts';
import type { ChartData } from './chart.ts';

export function chartCsv({ columns, rows }: ChartData): string {
  return [columns, ...rows].map((row) => `${csvLine(row)}\n`).join('');
}
