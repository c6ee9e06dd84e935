// Shared by the scripts that must run on a fresh clone, so it uses nothing but Node 20.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findRuntime } from '../../bin/runtime.js';

export const root = fileURLToPath(new URL('../..', import.meta.url));

export function fail(message) {
  console.error(message);
  process.exit(1);
}

/** Runs a step in the project's folder, and ends this script if it fails. */
export function step(command, args, options = {}) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: 'inherit', ...options });
  if (error) fail(`Could not run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** The command and arguments that run npm. On Windows, `npm` itself can only be started through a shell. */
export function npmCommand(args) {
  const script = process.env.npm_execpath;
  return script?.endsWith('npm-cli.js') ? [process.execPath, [script, ...args]] : ['npm', args];
}

const packagesIn = (lockFile) => JSON.parse(readFileSync(join(root, lockFile), 'utf8')).packages;

function installDependencies() {
  // Without this, npm would run node-gyp for better-sqlite3, which needs Python although its binaries are ready-made.
  const flags = ['--ignore-scripts', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error'];
  const record = 'node_modules/.package-lock.json';
  const isStale = (installed) =>
    Object.entries(packagesIn('package-lock.json')).some(([path, { version, optional }]) =>
      installed[path] ? installed[path].version !== version : path !== '' && !optional,
    );
  if (!existsSync(join(root, record))) {
    console.error('Installing dependencies...');
    step(...npmCommand(['ci', ...flags]));
  } else if (isStale(packagesIn(record))) {
    console.error('Updating dependencies...');
    // Unlike `npm ci`, this does not delete the Node that is running this script, which Windows would refuse.
    step(...npmCommand(['install', '--no-save', ...flags]));
  }
  if (!existsSync(join(root, 'node_modules/node/bin/node')))
    step(...npmCommand(['rebuild', 'node', '--loglevel=error']));
}

/** Installs and builds whatever is missing or out of date. Returns the Node to go on with. */
export function prepareProject() {
  installDependencies();
  const node = findRuntime() ?? fail('The Node that Volscope brings along is missing. Run "npm ci".');
  step(node, ['scripts/build.js', '--if-changed']);
  return node;
}
