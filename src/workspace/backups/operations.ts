import { basename } from 'node:path';
import { z } from 'zod';
import { ofUploads } from '../datasets/uploads.ts';
import { noInput, operation } from '../operation.ts';
import * as backups from './backups.ts';

const ofBackup = z.object({ name: z.string() });

export const backupOperations = {
  backups: operation(noInput, backups.listBackups),
  checkWorkspace: operation(noInput, backups.checkWorkspace),
  backUpWorkspace: operation(noInput, (workspace) => {
    const { file, ...check } = backups.backUp(workspace);
    return { ...check, name: basename(file) };
  }),
  /** A backup may be larger than memory, so it is downloaded in pieces. An empty one marks the end. */
  backupPiece: operation(ofBackup.extend({ offset: z.int().nonnegative() }), (workspace, { name, offset }) =>
    backups.backupPiece(workspace, name, offset),
  ),
  restoreBackup: operation(ofBackup, (workspace, { name }) =>
    backups.restoreBackup(workspace, backups.keptBackup(workspace, name)),
  ),
  /** The uploads are the pieces of one file, in order. */
  restoreUploads: operation(ofUploads, (workspace, input, uploads) =>
    uploads.consume(input.uploads, (pieces) => backups.restorePieces(workspace, pieces)),
  ),
};
