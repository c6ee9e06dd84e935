import { basename, dirname, extname, join } from 'node:path';
import { app, dialog, type Session } from 'electron';

/** Asks where to save each download, starting in the folder of the last one. */
export function askWhereToSave(session: Session): void {
  let folder = app.getPath('downloads');
  session.on('will-download', (_event, item) => {
    const name = basename(item.getFilename());
    const extension = extname(name).slice(1);
    item.setSaveDialogOptions({
      defaultPath: join(folder, name),
      filters: extension ? [{ name: `${extension.toUpperCase()} file`, extensions: [extension] }] : [],
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    item.once('done', (_doneEvent, state) => {
      if (state === 'completed') folder = dirname(item.getSavePath());
      if (state === 'interrupted') {
        dialog.showErrorBox(
          `${name} was not saved`,
          'Check that the folder is writable and has room, and try again.',
        );
      }
    });
  });
}
