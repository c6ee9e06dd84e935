// Playwright gives its browser a process session of its own, and Linux may share the cores equally between sessions
// whatever their priorities (autogroup). This browser stays in ours, as Electron's window does with its server.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { chromium } from 'playwright-core';
import { BROWSER_FLAGS, findChromium } from '../../test/support/browser.js';

export async function launchBeside(profile) {
  const flags = ['--headless', '--no-sandbox', '--remote-debugging-port=0', `--user-data-dir=${profile}`];
  const child = spawn(findChromium(), [...flags, ...BROWSER_FLAGS], { stdio: ['ignore', 'ignore', 'pipe'] });
  const exited = once(child, 'exit');
  for await (const line of createInterface(child.stderr)) {
    const [address] = /ws:\S+/.exec(line) ?? [];
    if (!address) continue;
    child.stderr.resume();
    const browser = await chromium.connectOverCDP(address);
    return { newPage: (options) => browser.newPage(options), close: () => (child.kill(), exited) };
  }
  throw new Error('Chromium stopped before it gave its address.');
}
