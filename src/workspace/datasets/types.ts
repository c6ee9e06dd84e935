import type { QualityFlag } from '../../data/quality.ts';
import type { ModelRequest } from '../../engine/models/problem.ts';
import type { TableView } from '../../workers/table-view.ts';
import type { Layout } from './contents.ts';

// Workers make these, and front ends may not import from workers.
export type { SourceFile } from '../../workers/files.ts';
export type { ChartPoints, ColumnDetail, TableView } from '../../workers/table-view.ts';

export interface DatasetSummary extends Omit<Layout, 'columns'> {
  id: string;
  name: string;
  version: number;
  hash: string;
  columns: string[];
  createdAt: string;
  /** No newer version has this name. */
  latest: boolean;
}

export interface ImportResult {
  dataset: DatasetSummary;
  /** `unchanged`: the newest version under this name already held the same data. */
  outcome: 'created' | 'new-version' | 'unchanged';
  /** How the data was read, joined or resampled, a sentence each. */
  notes: string[];
  quality: QualityFlag[];
}

export interface Preview extends TableView {
  suggestedName: string;
}

export interface DatasetDetail extends TableView {
  summary: DatasetSummary;
  /** All versions under its name, newest first. */
  versions: DatasetSummary[];
}

export interface Upload {
  upload: string;
  name: string;
  bytes: number;
  /** It is for `importRuns`, and not data to preview. */
  isRun: boolean;
}

/** The parameters' values go in `fixed`. */
export interface SimulationRequest extends ModelRequest {
  length: number;
}
