// Opens the workstation: in Electron where that can run, else in a browser.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { relaunch } from '../bin/relaunch.js';
import {
  electronEnvironment,
  electronPackage,
  findElectron,
  hasDisplay,
  openInBrowser,
} from './support/desktop.js';
import { prepareProject, root } from './support/project.js';

const DOWNLOAD_MILLISECONDS = 300_000;
/** A failure sooner than this means that Electron cannot run here, as without its sandbox or its libraries. */
const START_UP_MILLISECONDS = 15_000;

/** Returns why there is no desktop window, or nothing once the user has closed it. */
async function runDesktop(node) {
  if (process.argv.length > 2) return 'Options are for "volscope serve"';
  if (!hasDisplay) return 'There is no display for Electron';
  if (!findElectron()) {
    console.error('Downloading Electron...');
    spawnSync(node, [join(electronPackage, 'install.js')], {
      stdio: 'ignore',
      timeout: DOWNLOAD_MILLISECONDS,
    });
  }
  if (!findElectron()) return 'Electron could not be downloaded';

  const started = Date.now();
  const electron = spawn(findElectron(), [root], { stdio: 'inherit', env: electronEnvironment() });
  const quit = () => electron.kill();
  process.on('SIGINT', quit).on('SIGTERM', quit);
  const [code] = await once(electron, 'exit').catch(() => [1]);
  process.off('SIGINT', quit).off('SIGTERM', quit);
  if (code === 0 || electron.killed) return undefined;
  if (Date.now() - started < START_UP_MILLISECONDS) return 'Electron could not start';
  process.exitCode = code ?? 1;
  return undefined;
}

function serveBrowser(node) {
  const args = [join(root, 'bin', 'volscope.js'), 'serve', ...process.argv.slice(2)];
  const server = relaunch(node, args, 'pipe');
  createInterface(server.stdout).on('line', (line) => {
    console.log(line);
    if (hasDisplay && line.startsWith('http://')) openInBrowser(line);
  });
}

/** A signal sent to npm alone ends the shell between npm and this script, and goes no further. */
function endWithNpm() {
  const parent = process.ppid;
  const watch = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(watch);
    process.kill(process.pid, 'SIGTERM');
  }, 500).unref();
}

if (process.env.npm_lifecycle_event) endWithNpm();
const node = prepareProject();
const obstacle = await runDesktop(node);
if (obstacle) {
  console.error(`${obstacle}, so Volscope is served to a browser.`);
  serveBrowser(node);
}
