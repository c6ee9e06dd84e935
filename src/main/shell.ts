// The Electron shell: one window on the server, which lives as long as the application does.
import { join } from 'node:path';
import { app, BrowserWindow, dialog, Menu, session } from 'electron';
import { askWhereToSave } from './downloads.ts';
import { applicationMenu } from './menu.ts';
import { confineContents, confineSession, disableSpellchecker, WEB_PREFERENCES } from './security.ts';
import { forkServer } from './server-process.ts';

let isQuitting = false;

function giveUp(title: string, reason: string): void {
  if (isQuitting) return;
  dialog.showErrorBox(title, reason);
  app.quit();
}

function showWindow(url: string): void {
  const [existing] = BrowserWindow.getAllWindows();
  if (existing) {
    if (existing.isMinimized()) existing.restore();
    existing.focus();
    return;
  }
  const window = new BrowserWindow({
    width: 1440,
    height: 900,
    minWidth: 1024,
    minHeight: 640,
    show: false,
    icon: join(app.getAppPath(), 'resources', 'icon.png'),
    webPreferences: WEB_PREFERENCES,
  });
  window.once('ready-to-show', () => window.show());
  window.loadURL(url).catch((error: NodeJS.ErrnoException) => {
    // A reload, or closing the window, aborts the first load. The message would show the secret.
    if (error.code === 'ERR_ABORTED' || window.isDestroyed()) return;
    giveUp('Volscope could not start', `Its screens did not load (${error.code}).`);
  });
}

async function start(): Promise<void> {
  await app.whenReady();
  Menu.setApplicationMenu(applicationMenu());
  const server = forkServer((reason) =>
    giveUp('Volscope has stopped', `${reason} Your datasets and runs are kept. Start Volscope again.`),
  );
  app.on('will-quit', (event) => {
    event.preventDefault();
    void server.stop().finally(() => app.exit());
  });

  const url = await server.url;
  if (isQuitting) return;
  confineSession(session.defaultSession, url);
  askWhereToSave(session.defaultSession);
  app.on('second-instance', () => showWindow(url));
  app.on('activate', () => showWindow(url));
  showWindow(url);
}

if (app.requestSingleInstanceLock()) {
  app.enableSandbox();
  // Proxy discovery would be an outside connection.
  app.commandLine.appendSwitch('no-proxy-server');
  app.on('session-created', disableSpellchecker);
  app.on('web-contents-created', (_event, contents) => confineContents(contents));
  app.on('before-quit', () => (isQuitting = true));
  app.on('window-all-closed', () => {
    if (process.platform !== 'darwin') app.quit();
  });
  // Not awaited: Electron is ready only once this module has finished loading.
  start().catch((error: Error) => giveUp('Volscope could not start', error.message));
} else {
  app.quit();
}
