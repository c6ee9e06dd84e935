// Runs the tests, after installing and building whatever they lack. Arguments go to Vitest.
import { spawnSync } from 'node:child_process';
import { prepareProject, step } from './support/project.js';

const succeeds = (command, ...args) => spawnSync(command, args, { stdio: 'ignore' }).status === 0;

function installChromium() {
  const isRoot = process.getuid?.() === 0;
  if (!succeeds('apt-get', '--version') || !(isRoot || succeeds('sudo', '-n', 'true'))) return;
  console.error('Installing Chromium for the browser tests...');
  const apt = [...(isRoot ? [] : ['sudo', '-n']), 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq'];
  for (const args of [
    ['update'],
    ['install', '-y', '--no-install-recommends', 'chromium', 'fonts-liberation'],
  ]) {
    spawnSync(apt[0], [...apt.slice(1), ...args], { stdio: ['ignore', 'ignore', 'inherit'] });
  }
}

/** Why the browser tests could not start their browser, if they could not. */
async function browserFault() {
  // Not imported sooner: it needs the dependencies.
  const { launchBrowser } = await import('../test/support/browser.js');
  try {
    await (await launchBrowser()).close();
    return undefined;
  } catch (error) {
    return error.message;
  }
}

const node = prepareProject();
if (await browserFault()) {
  installChromium();
  const fault = await browserFault();
  if (fault) console.error(`${fault}\nThe browser tests will fail; the others run all the same.`);
}
step(node, ['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)]);
