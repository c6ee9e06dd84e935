// Builds out/. With --if-changed, only when the sources differ from those of the last build.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './support/project.js';

const STAMP = 'out/sources.sha256';

function hashSources() {
  const within = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  const files = ['package.json', 'package-lock.json', 'tsconfig.json', 'electron.vite.config.ts']
    .concat(within('src'), within('scripts'))
    .filter((file) => statSync(file, { throwIfNoEntry: false })?.isFile());
  const hash = createHash('sha256');
  for (const file of files.sort()) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

process.chdir(root);
await import('./build-kernels.js');
const sources = hashSources();
const isCurrent = existsSync(STAMP) && readFileSync(STAMP, 'utf8') === sources;
if (!(isCurrent && process.argv.includes('--if-changed'))) {
  const { build } = await import('electron-vite');
  console.error('Building Volscope...');
  rmSync(STAMP, { force: true });
  // A caller's NODE_ENV, such as a test runner's, would otherwise select React's development build.
  process.env.NODE_ENV = 'production';
  for (const mode of ['production', 'worker'])
    await build({ mode, logLevel: 'warn', ignoreConfigWarning: true });
  writeFileSync(STAMP, sources);
}
