export type RunStatus = 'queued' | 'running' | 'done' | 'failed' | 'cancelled' | 'interrupted';

export interface Progress {
  /** From 0 to 1. */
  fraction: number;
  /** Such as "Warming up". */
  stage: string;
  secondsLeft?: number;
}
