// The entry of the utility process: the same server that `volscope serve` starts.
import { failureMessage, startServer } from '../server/start.ts';
import { watchOwnRuns } from '../workspace/runs/activity.ts';

export type ServerReport = { url: string } | { failure: string } | { runsUnderWay: number };

const report = (message: ServerReport): void => process.parentPort.postMessage(message);

watchOwnRuns((runsUnderWay) => report({ runsUnderWay }));
startServer().then(
  (server) => {
    let stopping: Promise<void> | undefined;
    const stop = (): void => void (stopping ??= server.close().finally(() => process.exit()));
    // The shell's only message asks for a stop. Ctrl-C and a shutdown signal this process as well as the shell.
    process.parentPort.once('message', stop);
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, stop);
    report({ url: server.url });
  },
  (error: unknown) => report({ failure: failureMessage(error) }),
);
