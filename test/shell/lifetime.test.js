// The shell's own logic, against a stand-in for Electron. electron.test.js covers the real one, where it is installed.
import { EventEmitter } from 'node:events';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';

const URL_WITH_SECRET = 'http://127.0.0.1:4000/secret/';
const emitter = (members) => Object.assign(new EventEmitter(), members);
const settle = () => new Promise(setImmediate);

async function launch({ isFirst = true } = {}) {
  const server = emitter({ postMessage: vi.fn(), kill: vi.fn() });
  const windows = [];
  const session = emitter({
    setPermissionRequestHandler: vi.fn(),
    setPermissionCheckHandler: vi.fn(),
    webRequest: { onBeforeRequest: vi.fn() },
  });
  const app = emitter({
    requestSingleInstanceLock: () => isFirst,
    enableSandbox: vi.fn(),
    commandLine: { appendSwitch: vi.fn() },
    whenReady: async () => {},
    getAppPath: () => 'app',
    getPath: (name) => name,
    getVersion: () => '1',
    setAboutPanelOptions: vi.fn(),
    setAppUserModelId: vi.fn(),
    quit: vi.fn(),
    exit: vi.fn(),
  });
  const electron = {
    app,
    BrowserWindow: class extends EventEmitter {
      static getAllWindows = () => windows;
      loadURL = vi.fn(async () => {});
      isMinimized = () => false;
      focus = vi.fn();
      constructor(options) {
        super();
        windows.push(Object.assign(this, options));
        app.emit('browser-window-created', {}, this);
      }
    },
    dialog: { showErrorBox: vi.fn(), showMessageBox: vi.fn(async () => ({ response: 0 })) },
    powerMonitor: emitter(),
    Menu: { buildFromTemplate: vi.fn(), setApplicationMenu: vi.fn() },
    session: { defaultSession: session },
    shell: {},
    utilityProcess: { fork: vi.fn(() => server) },
  };
  const signals = emitter();
  vi.spyOn(process, 'once').mockImplementation((...listening) => signals.once(...listening));
  vi.doMock('electron', () => electron);
  await import('../../src/main/shell.ts');
  await settle();
  async function fromServer(...event) {
    server.emit(...event);
    await settle();
  }
  return { ...electron, session, server, windows, signals, fromServer };
}

/** Whether the event was let through. */
async function passes(target, name) {
  const event = { preventDefault: vi.fn() };
  target.emit(name, event);
  await settle();
  return event.preventDefault.mock.calls.length === 0;
}

async function launchAtWork() {
  const shell = await launch();
  await shell.fromServer('message', { url: URL_WITH_SECRET });
  await shell.fromServer('message', { runsUnderWay: 2 });
  return shell;
}

beforeEach(() => void vi.resetModules());
afterEach(() => void vi.restoreAllMocks());

test('opens one sandboxed window on the server, however often it is launched', async () => {
  const { app, windows, fromServer } = await launch();
  await fromServer('message', { url: URL_WITH_SECRET });
  app.emit('second-instance');
  expect(windows).toHaveLength(1);
  expect(windows[0].webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    spellcheck: false,
  });
  expect(windows[0].loadURL).toHaveBeenCalledWith(URL_WITH_SECRET);
  expect(windows[0].focus).toHaveBeenCalled();
});

test('a second instance starts no server', async () => {
  const { app, utilityProcess } = await launch({ isFirst: false });
  expect(app.quit).toHaveBeenCalled();
  expect(utilityProcess.fork).not.toHaveBeenCalled();
});

test('denies permissions, navigation, new windows and requests to anything but its server', async () => {
  const { app, session, fromServer } = await launch();
  await fromServer('message', { url: URL_WITH_SECRET });
  const answerOf = (setter, ...question) =>
    new Promise((answer) => setter.mock.lastCall[0](...question, answer));
  const isCancelled = async (url) => (await answerOf(session.webRequest.onBeforeRequest, { url })).cancel;
  expect(await answerOf(session.setPermissionRequestHandler, {}, 'media')).toBe(false);
  expect(await isCancelled(`${URL_WITH_SECRET}api/runs`)).toBe(false);
  expect(await isCancelled('blob:http://127.0.0.1:4000/chart')).toBe(false);
  expect(await isCancelled('http://127.0.0.1:40001/')).toBe(true);
  expect(await isCancelled('file:///prices.csv')).toBe(true);

  const contents = emitter({ setWindowOpenHandler: vi.fn() });
  const navigation = { preventDefault: vi.fn() };
  app.emit('web-contents-created', {}, contents);
  contents.emit('will-navigate', navigation);
  expect(navigation.preventDefault).toHaveBeenCalled();
  expect(contents.setWindowOpenHandler.mock.lastCall[0]()).toEqual({ action: 'deny' });
});

test.each([
  ['refuses to start', [['message', { failure: 'The workspace is too new.' }]], 'The workspace is too new.'],
  ['dies while starting', [['exit', 9]], 'exit code 9'],
  [
    'dies later',
    [
      ['message', { url: URL_WITH_SECRET }],
      ['exit', 9],
    ],
    'runs are kept',
  ],
])('says why and quits when the server %s', async (_, events, reason) => {
  const { app, dialog, fromServer } = await launch();
  for (const event of events) await fromServer(...event);
  expect(dialog.showErrorBox).toHaveBeenCalledExactlyOnceWith(
    expect.any(String),
    expect.stringContaining(reason),
  );
  expect(app.quit).toHaveBeenCalled();
});

test('waits for the server to stop before it exits', async () => {
  const { app, dialog, server, fromServer } = await launch();
  await fromServer('message', { url: URL_WITH_SECRET });
  for (let times = 0; times < 2; times++) await passes(app, 'will-quit');
  expect(server.kill).not.toHaveBeenCalled();
  expect(server.postMessage).toHaveBeenCalled();
  expect(app.exit).not.toHaveBeenCalled();
  await fromServer('exit', 0);
  expect(app.exit).toHaveBeenCalled();
  expect(dialog.showErrorBox).not.toHaveBeenCalled();
});

test('asks before quitting during work, and quits only if told to', async () => {
  const { app, dialog, windows } = await launchAtWork();
  expect(await passes(app, 'before-quit')).toBe(false);
  const [parent, { message, buttons, cancelId }] = dialog.showMessageBox.mock.lastCall;
  expect([parent, message, buttons[cancelId]]).toEqual([
    windows[0],
    '2 runs are under way. Quit anyway?',
    'Keep Working',
  ]);
  expect(await passes(windows[0], 'close')).toBe(process.platform === 'darwin');
  expect(app.quit).not.toHaveBeenCalled();

  const answer = Promise.withResolvers();
  dialog.showMessageBox.mockClear().mockReturnValue(answer.promise);
  for (let times = 0; times < 2; times++) expect(await passes(app, 'before-quit')).toBe(false);
  answer.resolve({ response: buttons.indexOf('Stop and Quit') });
  await settle();
  expect(app.quit).toHaveBeenCalledOnce();
  expect([await passes(app, 'before-quit'), await passes(windows[0], 'close')]).toEqual([true, true]);
  expect(dialog.showMessageBox).toHaveBeenCalledOnce();
});

test.each([
  ['its runs have ended', ({ fromServer }) => fromServer('message', { runsUnderWay: 0 })],
  ['its server has died', ({ fromServer }) => fromServer('exit', 9)],
  ['the system shuts down', ({ powerMonitor }) => powerMonitor.emit('shutdown')],
  ['it is sent a signal', ({ signals }) => signals.emit('SIGTERM')],
])('closes without a question when %s', async (_, happen) => {
  const shell = await launchAtWork();
  await happen(shell);
  expect([await passes(shell.windows[0], 'close'), await passes(shell.app, 'before-quit')]).toEqual([
    true,
    true,
  ]);
  expect(shell.dialog.showMessageBox).not.toHaveBeenCalled();
});

test('outlives a crash of its page, and reports a fatal error of its server', async () => {
  const { app, dialog, fromServer } = await launchAtWork();
  const contents = { isDestroyed: () => false, reload: vi.fn() };
  app.emit('render-process-gone', {}, contents, { reason: 'oom' });
  await settle();
  expect(contents.reload).toHaveBeenCalled();
  expect(app.quit).not.toHaveBeenCalled();
  await fromServer('error', 'FatalError', 'heap limit', '{}');
  await fromServer('exit', 134);
  expect(dialog.showErrorBox.mock.lastCall[1]).toMatch(/exit code 134.*out of memory \(heap limit\)/);
});
