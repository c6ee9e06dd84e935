import type { QualityFlag } from '../../data/quality.ts';
import type { ModelSummary } from '../../workspace/models/types.ts';
import type { CorrelationMatrix, CorrelationPath, RunDetail } from '../../workspace/runs/types.ts';
import type { Block } from '../section.ts';
import type { SectionName } from './choices.ts';

/** All that a report says of one finished run. */
export interface ReportedRun extends RunDetail {
  /** The JSON that `--spec` takes. */
  spec: string;
  dataHash: string;
  /** The flags on the run's columns, over the whole dataset. */
  quality: QualityFlag[];
  method: Pick<ModelSummary['methods'][number], 'label' | 'settings' | 'usesPriors'>;
  /** The last period's matrix, and the first pair's path over time. */
  correlations?: { matrix: CorrelationMatrix; path: CorrelationPath };
}

/** Each section is made only if it is asked for. */
export interface Contents {
  title: string;
  subtitle: string;
  warnings: string[];
  sections: Record<Exclude<SectionName, 'warnings'>, () => Block[]>;
}
