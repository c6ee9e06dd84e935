// The operations that check, back up and restore a workspace. Types only, so that the renderer may import it.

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

export interface BackupApi {
  /** Newest first. */
  backups(input: Record<string, never>): { folder: string; backups: Backup[] };
  checkWorkspace(input: Record<string, never>): WorkspaceCheck;
  backUpWorkspace(input: Record<string, never>): WorkspaceCheck & { name: string };
  /** A backup may be larger than memory, so it is downloaded in pieces. An empty one marks the end. */
  backupPiece(input: { name: string; offset: number }): Uint8Array<ArrayBuffer>;
  restoreBackup(input: { name: string }): Restored;
  /** The uploads are the pieces of one file, in order. They are discarded. */
  restoreUploads(input: { uploads: string[] }): Restored;
}
