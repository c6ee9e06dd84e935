import { csvText } from '../../data/csv-line.ts';
import type { ChartData } from './chart.ts';

export function chartCsv({ columns, rows }: ChartData): string {
  return csvText([columns, ...rows]);
}
