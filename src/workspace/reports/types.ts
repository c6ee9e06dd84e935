import type { ReportFormat } from '../../views/report/choices.ts';
import type { Download } from '../downloads.ts';

export type { ReportFormat };

export interface ReportRequest {
  /** One fit or backtest, or several to compare. */
  runs: string[];
  /** Made from the runs by default. */
  title?: string;
  /** All by default. */
  sections?: string[];
  /** Compares backtests on the periods that all of them forecast. */
  commonPeriod?: boolean;
}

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
