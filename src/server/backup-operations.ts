import { basename } from 'node:path';
import { z } from 'zod';
import type { BackupApi } from '../workspace/backups/api.ts';
import * as backups from '../workspace/backups/backups.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Handlers } from './handlers.ts';
import type { Uploads } from './uploads.ts';

const nothing = z.object({});
const ofBackup = z.object({ name: z.string() });

export function backupOperations(workspace: Workspace, uploads: Uploads): Handlers<BackupApi> {
  return {
    backups: [nothing, () => backups.listBackups(workspace)],
    checkWorkspace: [nothing, () => backups.checkWorkspace(workspace)],
    backUpWorkspace: [
      nothing,
      () => {
        const { file, ...check } = backups.backUp(workspace);
        return { ...check, name: basename(file) };
      },
    ],
    backupPiece: [
      ofBackup.extend({ offset: z.int().nonnegative() }),
      ({ name, offset }) => backups.backupPiece(workspace, name, offset),
    ],
    restoreBackup: [
      ofBackup,
      ({ name }) => backups.restoreBackup(workspace, backups.keptBackup(workspace, name)),
    ],
    restoreUploads: [
      z.object({ uploads: z.array(z.string()).min(1) }),
      (input) => {
        try {
          return backups.restorePieces(
            workspace,
            input.uploads.map((upload) => uploads.file({ upload })),
          );
        } finally {
          for (const upload of input.uploads) uploads.discard(upload);
        }
      },
    ],
  };
}
