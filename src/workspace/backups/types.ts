export type BackupReason = 'manual' | 'before-upgrade' | 'before-restore' | 'damaged';

/** A file in the folder of backups beside the workspace. */
export interface Backup {
  name: string;
  reason: BackupReason;
  bytes: number;
  madeAt: string;
}

export interface Holdings {
  datasets: number;
  runs: number;
}

export interface WorkspaceCheck {
  /** A sentence each. None if the workspace is sound. */
  problems: string[];
  /** Absent if the file is too damaged to say. */
  holds?: Holdings;
}

export interface Restored {
  holds: Holdings;
  /** The backup that keeps the workspace as it was. */
  kept: string;
}
