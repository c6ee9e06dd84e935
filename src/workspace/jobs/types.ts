export type RunStatus = 'queued' | 'running' | 'done' | 'failed' | 'cancelled' | 'interrupted';

export interface Progress {
  /** From 0 to 1. */
  fraction: number;
  /** Such as "Warming up". */
  stage: string;
  secondsLeft?: number;
}

/** Why a job ended without its result. */
export type Stop = { status: 'cancelled' | 'interrupted' } | { status: 'failed'; error: Error };
export type Ending = { status: 'done' } | Stop;

/** A piece of a checkpoint or of a result. It replaces any piece with the same name and position. */
export interface Part {
  name: string;
  position: number;
  content: unknown;
}
