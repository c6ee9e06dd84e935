// Starts a fit, and kills its own process as soon as a checkpoint holds draws.
import { fileURLToPath } from 'node:url';
import { startFit } from '../../src/workspace/fits.ts';
import { Workspace } from '../../src/workspace/workspace.ts';

const [file, request] = process.argv.slice(2);
const workerFile = fileURLToPath(new URL('faulty-worker.js', import.meta.url));
const workspace = new Workspace({ file, workers: 1, workerFile, pace: { checkpointSeconds: 0.01 } });
const { run } = await startFit(workspace, JSON.parse(request));
setInterval(() => {
  const chunks = workspace.store.runs.parts(run, 'checkpoint', 'chunks 0');
  if (chunks.some(({ draws }) => draws.length > 0)) process.kill(process.pid, 'SIGKILL');
}, 5);
