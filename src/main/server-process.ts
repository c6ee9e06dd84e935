import { join } from 'node:path';
import { app, utilityProcess } from 'electron';
import type { ServerReport } from './server.ts';

/** Time for runs under way to reach a checkpoint. */
const STOP_MILLISECONDS = 10_000;

export interface ServerProcess {
  /** Rejects with the reason if the server cannot start. */
  url: Promise<string>;
  runsUnderWay(): number;
  stop(): Promise<void>;
}

/** `onLost` is called if the server ends unasked after it has started. */
export function forkServer(onLost: (reason: string) => void): ServerProcess {
  const entry = join(app.getAppPath(), 'out', 'main', 'server.js');
  const child = utilityProcess.fork(entry, [], { serviceName: 'Volscope server' });
  const exited = new Promise<number>((resolve) => child.once('exit', resolve));
  let isServing = false;
  let runsUnderWay = 0;
  let fatality = '';
  // Unheard, this event would be thrown in the shell. The exit follows it.
  child.on('error', (_type, location) => (fatality = ` It may have run out of memory (${location}).`));

  const url = new Promise<string>((resolve, reject) => {
    child.on('message', (report: ServerReport) => {
      if ('runsUnderWay' in report) return void (runsUnderWay = report.runsUnderWay);
      isServing = 'url' in report;
      if ('url' in report) resolve(report.url);
      else reject(new Error(report.failure));
    });
    void exited.then((code) => {
      const reason = `Its server stopped with exit code ${code}.${fatality}`;
      if (isServing) onLost(reason);
      else reject(new Error(reason));
    });
  });

  async function stop(): Promise<void> {
    if (isServing) {
      isServing = false;
      child.postMessage('stop');
      await Promise.race([exited, new Promise((resolve) => setTimeout(resolve, STOP_MILLISECONDS))]);
    }
    child.kill();
  }
  return { url, runsUnderWay: () => runsUnderWay, stop };
}
