import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { InputError } from '../engine/input-error.ts';
import { mention, withFlags } from '../engine/mention.ts';
import { rendererFolder } from '../workspace/locations.ts';
import { Workspace } from '../workspace/workspace.ts';
import { createApp } from './app.ts';
import { LOOPBACK, newSecret } from './security.ts';
import { Uploads } from '../workspace/datasets/uploads.ts';

export interface ServerOptions {
  workspaceFile?: string;
  /** A free one by default. */
  port?: number;
  workers?: number;
  /** The folder of the built screens. */
  pages?: string;
}

export interface RunningServer {
  /** With the secret. */
  url: string;
  /** Runs under way stop at a checkpoint and can be resumed. */
  close(): Promise<void>;
}

export async function startServer(options: ServerOptions = {}): Promise<RunningServer> {
  const { workspaceFile: file, port = 0, workers, pages = rendererFolder() } = options;
  const workspace = new Workspace({ file, workers, spareWorker: true });
  const uploads = new Uploads();
  const secret = newSecret();
  const app = createApp({ workspace, uploads, secret, pages });
  const server = createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false }));
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    await workspace.close();
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'EADDRINUSE' && code !== 'EACCES') throw error;
    throw new InputError(
      `Port ${port} is in use or reserved. Choose another, or leave out ${mention('port')} for a free one.`,
    );
  }
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/${secret}/`,
    async close() {
      server.close();
      server.closeAllConnections();
      await workspace.close();
      uploads.close();
    },
  };
}

/** Why the server did not start, for the desktop shell's dialog. No form exists yet, so options are named as flags. */
export function failureMessage(error: unknown): string {
  return withFlags(error instanceof Error ? error.message : String(error));
}
