// The Electron shell: one window on the server, which lives as long as the application does.
import { join } from 'node:path';
import { app, BrowserWindow, dialog, Menu, session } from 'electron';
import { askBeforeClosing, isQuitting, quitWithoutAsking } from './closing.ts';
import { askWhereToSave } from './downloads.ts';
import { applicationMenu } from './menu.ts';
import { confineContents, confineSession, disableSpellchecker, WEB_PREFERENCES } from './security.ts';
import { forkServer } from './server-process.ts';

/** As in electron-builder.json, so that Windows groups the window with its shortcut. */
const APP_ID = 'app.volscope.desktop';
const ICON = join(app.getAppPath(), 'resources', 'icon.png');

function giveUp(title: string, reason: string): void {
  if (isQuitting()) return;
  dialog.showErrorBox(title, reason);
  quitWithoutAsking();
}

function showWindow(url: string): void {
  if (isQuitting()) return;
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
    icon: ICON,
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
  // On Linux the panel has no defaults.
  app.setAboutPanelOptions({
    applicationName: app.name,
    applicationVersion: app.getVersion(),
    iconPath: ICON,
  });
  Menu.setApplicationMenu(applicationMenu());
  const server = forkServer((reason) =>
    giveUp('Volscope has stopped', `${reason} Your datasets and runs are kept. Start Volscope again.`),
  );
  askBeforeClosing(server.runsUnderWay);
  let stopping: Promise<void> | undefined;
  app.on('will-quit', (event) => {
    event.preventDefault();
    // Asked to quit twice, it must not cut the last checkpoint short.
    stopping ??= server.stop().finally(() => app.exit());
  });

  const url = await server.url;
  if (isQuitting()) return;
  confineSession(session.defaultSession, url);
  askWhereToSave(session.defaultSession);
  app.on('second-instance', () => showWindow(url));
  app.on('activate', () => showWindow(url));
  showWindow(url);
}

if (app.requestSingleInstanceLock()) {
  app.enableSandbox();
  if (process.platform === 'win32') app.setAppUserModelId(APP_ID);
  // Proxy discovery would be an outside connection.
  app.commandLine.appendSwitch('no-proxy-server');
  app.on('session-created', disableSpellchecker);
  app.on('web-contents-created', (_event, contents) => confineContents(contents));
  app.on('render-process-gone', (_event, contents, { reason }) => {
    if (reason === 'clean-exit' || isQuitting()) return;
    dialog.showErrorBox(
      'The window stopped working',
      'Your work is safe, and runs carry on. The window will reload.',
    );
    // Not from inside this event, in which the old page is still being taken down.
    setImmediate(() => contents.isDestroyed() || contents.reload());
  });
  app.on('window-all-closed', () => {
    if (process.platform !== 'darwin') app.quit();
  });
  // Not awaited: Electron is ready only once this module has finished loading.
  start().catch((error: Error) => giveUp('Volscope could not start', error.message));
} else {
  app.quit();
}
