// The entry of the utility process: the same server that `volscope serve` starts.
import { startServer } from '../server/start.ts';

export type ServerReport = { url: string } | { failure: string };

const report = (message: ServerReport): void => process.parentPort.postMessage(message);

startServer().then(
  (server) => {
    // The shell's only message asks for a stop.
    process.parentPort.once('message', () => void server.close().finally(() => process.exit()));
    report({ url: server.url });
  },
  (error: unknown) => report({ failure: error instanceof Error ? error.message : String(error) }),
);
