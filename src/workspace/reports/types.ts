import { z } from 'zod';
import type { ReportFormat } from '../../views/report/choices.ts';
import type { Download } from '../downloads.ts';

export type { ReportFormat };

export const reportRequestSchema = z.object({
  /** One fit or backtest, or several to compare. */
  runs: z.array(z.string()).min(1),
  /** Made from the runs by default. */
  title: z.string().optional(),
  /** All by default. */
  sections: z.array(z.string()).optional(),
  /** Compares backtests on the periods that all of them forecast. */
  commonPeriod: z.boolean().optional(),
});
export type ReportRequest = z.infer<typeof reportRequestSchema>;

export interface ReportPreview {
  title: string;
  /** HTML in which all users' text is escaped. It has no script and no style element. */
  markup: string;
  style: string;
  /** What another format would not hold. */
  warnings: string[];
}

export interface ReportFile extends Download {
  /** What the format could not hold. */
  warnings: string[];
}
