import { join } from 'node:path';
import { app, Menu, shell, type MenuItemConstructorOptions } from 'electron';
import { defaultWorkspaceFile } from '../workspace/locations.ts';

export function applicationMenu(): Menu {
  const isMac = process.platform === 'darwin';
  const onlyIf = (condition: boolean, item: MenuItemConstructorOptions): MenuItemConstructorOptions[] =>
    condition ? [item] : [];
  return Menu.buildFromTemplate([
    ...onlyIf(isMac, { role: 'appMenu' }),
    {
      label: '&File',
      submenu: [
        { label: 'Show Workspace File', click: () => shell.showItemInFolder(defaultWorkspaceFile()) },
        { type: 'separator' },
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        { role: 'reload' },
        ...onlyIf(!app.isPackaged, { role: 'toggleDevTools' }),
        { type: 'separator' },
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { type: 'separator' },
        { role: 'togglefullscreen' },
      ],
    },
    { role: 'windowMenu' },
    {
      role: 'help',
      submenu: [
        {
          label: 'Third-Party Licences',
          click: () => void shell.openPath(join(app.getAppPath(), 'out', 'licences')),
        },
        ...onlyIf(!isMac, { role: 'about' }),
      ],
    },
  ]);
}
