import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

export const OLDEST_NODE = 24;

export const isRecentNode = Number.parseInt(process.versions.node) >= OLDEST_NODE;

/** A Node that can run Volscope: this one, else that of the `node` dependency, else none. */
export function findRuntime() {
  if (isRecentNode) return process.execPath;
  const executable = process.platform === 'win32' ? 'node.exe' : 'node';
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('node/package.json'));
    return [join(folder, 'bin', executable)].find(existsSync);
  } catch {
    return undefined;
  }
}
