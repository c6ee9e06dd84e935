// Closing during work asks first.
import { app, BrowserWindow, dialog, powerMonitor, type Event, type MessageBoxOptions } from 'electron';

const [KEEP_WORKING, QUIT] = [0, 1];

const question = (runs: number): MessageBoxOptions => ({
  type: 'question',
  title: 'Volscope',
  message: `${runs === 1 ? 'A run is' : `${runs} runs are`} under way. Quit anyway?`,
  detail: 'Work stops at a checkpoint. Resume it from the list of runs, and the result will be the same.',
  buttons: ['Keep Working', 'Stop and Quit'],
  defaultId: KEEP_WORKING,
  cancelId: KEEP_WORKING,
  noLink: true,
});

let isDecided = false;

export const isQuitting = (): boolean => isDecided;

export function quitWithoutAsking(): void {
  isDecided = true;
  app.quit();
}

/** Call it once the app is ready, and before it has a window. */
export function askBeforeClosing(runsUnderWay: () => number): void {
  let isAsking = false;

  async function ask(): Promise<void> {
    isAsking = true;
    const [window] = BrowserWindow.getAllWindows();
    const options = question(runsUnderWay());
    const { response } = await (window
      ? dialog.showMessageBox(window, options)
      : dialog.showMessageBox(options));
    isAsking = false;
    if (response === QUIT) quitWithoutAsking();
  }

  function holdDuringWork(event: Event): void {
    if (isDecided || runsUnderWay() === 0) return;
    event.preventDefault();
    if (!isAsking) void ask();
  }

  app.on('before-quit', (event) => {
    holdDuringWork(event);
    if (runsUnderWay() === 0) isDecided = true;
  });
  // On macOS the app, and so its work, outlives its window.
  if (process.platform !== 'darwin')
    app.on('browser-window-created', (_event, window) => window.on('close', holdDuringWork));
  // Nobody may be there to answer, and a question would only get the app killed.
  powerMonitor.on('shutdown', quitWithoutAsking);
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, quitWithoutAsking);
}
