// Where things are, whether this code runs from src/workspace or from a chunk that is built under out/main.
import { existsSync, globSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const thisFile = fileURLToPath(import.meta.url);
const fromSource = thisFile.endsWith('.ts');

function outFolder(): string {
  if (fromSource) return resolve(thisFile, '../../../out');
  for (let folder = dirname(thisFile); folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, 'worker.cjs'))) return dirname(folder);
  }
  throw new Error(
    'This installation of Volscope lacks its worker. Install it again, or run "npm run build".',
  );
}

export function workerFile(): string {
  return fromSource ? resolve(thisFile, '../../workers/entry.ts') : join(outFolder(), 'main', 'worker.cjs');
}

/** The files that fix what a worker computes. The built worker names each of its chunks by a hash of its content. */
export function workerCode(): string[] {
  if (!fromSource) return [workerFile()];
  const cwd = resolve(thisFile, '../..');
  return globSync('{engine,data,workers}/**/*.ts', { cwd })
    .sort()
    .map((file) => join(cwd, file));
}

export function rendererFolder(): string {
  return join(outFolder(), 'renderer');
}

export function sampleFile(): string {
  const folder = fromSource ? '../node_modules/vega-datasets/data' : 'sample';
  return join(outFolder(), folder, 'sp500-2000.csv');
}

function userDataFolder(): string {
  const { env, platform } = process;
  if (platform === 'win32') return join(env.LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'Volscope');
  if (platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Volscope');
  return join(env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'volscope');
}

export function defaultWorkspaceFile(): string {
  return resolve(process.env.VOLSCOPE_WORKSPACE || join(userDataFolder(), 'workspace.sqlite'));
}
