import type { StudyDesign, StudyRequest } from '../../engine/study/design.ts';
import type { StudySummary } from '../../engine/study/summary.ts';
import type { Progress, RunStatus } from '../jobs/types.ts';

export const STUDY_TABLES = ['summary', 'estimates'] as const;
export type StudyTable = (typeof STUDY_TABLES)[number];

export interface StudyState {
  study: string;
  status: Exclude<RunStatus, 'queued'>;
  /** Why it failed. */
  error?: string;
  progress?: Progress;
  design: StudyDesign;
}

/** Until a study is done, its figures are those of the first replications, as far as all methods have come. */
export interface StudyView extends StudyState, StudySummary {
  request: StudyRequest;
  commandLine: string;
}
