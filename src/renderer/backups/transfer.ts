// A backup may be larger than one upload or download can be, so it travels in pieces.
import type { Restored } from '../../workspace/backups/types.ts';
import { call, upload } from '../api/client.ts';
import { saveFile } from '../ui/save.ts';

const PIECE_BYTES = 2 ** 27;
/** What the server keeps of uploads at once. */
const MAX_UPLOAD_BYTES = 2e9;

export async function saveBackup(name: string): Promise<void> {
  let content = new Blob([], { type: 'application/vnd.sqlite3' });
  for (;;) {
    const piece = await call('backupPiece', { name, offset: content.size });
    if (piece.length === 0) break;
    content = new Blob([content, piece], { type: content.type });
  }
  saveFile(`volscope ${name.replace(/\.sqlite$/, '')}`, 'sqlite', content);
}

export async function restoreFile(file: File): Promise<Restored> {
  if (file.size > MAX_UPLOAD_BYTES)
    throw new Error(
      'A file above 2 GB cannot be uploaded. Put it in the folder of backups, and restore it from the list.',
    );
  const uploads: string[] = [];
  for (let start = 0; start === 0 || start < file.size; start += PIECE_BYTES) {
    const piece = new File([file.slice(start, start + PIECE_BYTES)], file.name);
    uploads.push((await upload(piece)).upload);
  }
  return call('restoreUploads', { uploads });
}
