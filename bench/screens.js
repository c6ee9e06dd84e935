// The screens with 1,000 stored runs and every core busy, beside the same screens with ten runs and nothing going on.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { root } from '../scripts/support/project.js';
import { decode, encode } from '../src/engine/wire.ts';
import { judged } from './support/report.js';
import { filledCopy, stockWorkspace } from './support/stocked-workspace.js';

const TARGET = 2;
const ZOOM_FRAMES = 40;
const CHAINS = 4;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function serve(workspace) {
  const child = spawn(
    process.execPath,
    [join(root, 'bin', 'volscope.js'), 'serve', '--workspace', workspace],
    {
      stdio: ['ignore', 'pipe', 'ignore'],
    },
  );
  const closed = once(child, 'close');
  const [output] = await Promise.race([once(child.stdout, 'data'), closed]);
  const [address] = /http:\S+/.exec(output);
  async function call(name, input) {
    const headers = { Origin: new URL(address).origin };
    const response = await fetch(`${address}api/${name}`, { method: 'POST', body: encode(input), headers });
    if (!response.ok) throw new Error(`${name}: ${await response.text()}`);
    return decode(new Uint8Array(await response.arrayBuffer()));
  }
  return { address, call, stop: () => (child.kill(), closed) };
}

/** Runs in the page: milliseconds from following a link until the frame that shows `selector` is painted. */
async function timeToOpen([hash, selector]) {
  const { document, location, requestAnimationFrame } = globalThis;
  const started = performance.now();
  location.hash = hash;
  do await new Promise(requestAnimationFrame);
  while (!document.querySelector(selector) && performance.now() - started < 30_000);
  await new Promise((painted) => setTimeout(painted));
  if (!document.querySelector(selector)) throw new Error(`${hash} did not open.`);
  return performance.now() - started;
}

/** Runs in the page: the mean milliseconds of a frame, while Ctrl and the wheel zoom the linked charts in. */
async function timeToZoom(frames) {
  const { document, requestAnimationFrame, WheelEvent } = globalThis;
  const canvas = document.querySelector('main canvas');
  const { x, y, width, height } = canvas.getBoundingClientRect();
  const wheel = { bubbles: true, cancelable: true, ctrlKey: true, deltaY: -40, wheelDeltaY: 120 };
  const started = await new Promise(requestAnimationFrame).then(() => performance.now());
  for (let frame = 0; frame < frames; frame++) {
    canvas.dispatchEvent(
      new WheelEvent('wheel', { ...wheel, clientX: x + width / 2, clientY: y + height / 2 }),
    );
    await new Promise(requestAnimationFrame);
  }
  if (document.querySelector('[aria-label="Period shown"] :last-child').ariaPressed !== 'false')
    throw new Error('The chart did not zoom.');
  return (performance.now() - started) / frames;
}

/** Each visit starts from a fresh page, so that nothing is remembered from the last. */
async function visit(page, { address }, { usual, zoomed }) {
  await page.goto('about:blank');
  await page.goto(`${address}#/data`);
  await page.locator('main tbody tr').first().waitFor();
  const list = await page.evaluate(timeToOpen, ['#/runs', '.library tbody tr']);
  await sleep(300);
  const dashboard = await page.evaluate(timeToOpen, [`#/runs/${usual}`, 'main canvas']);
  await page.evaluate(timeToOpen, ['#/runs', '.library tbody tr']);
  await page.evaluate(timeToOpen, [`#/runs/${zoomed}`, 'main canvas']);
  await sleep(300);
  return { list, dashboard, zoom: await page.evaluate(timeToZoom, ZOOM_FRAMES) };
}

/** Calls `work` while long fits keep all of the server's workers busy. */
async function whileBusy({ call }, work) {
  const { workers } = await call('about', {});
  const request = { dataset: '25000 periods', settings: { chains: CHAINS, warmup: 100_000, draws: 100 } };
  const fits = await Promise.all(
    Array.from({ length: Math.ceil(workers / CHAINS) }, () => call('startFit', request)),
  );
  const areRunning = async () => (await call('runList', { status: 'running' })).matching === fits.length;
  for (let waited = 0; waited < 100 && !(await areRunning()); waited++) await sleep(100);
  const result = await work();
  if (!(await areRunning())) throw new Error('The cores were not kept busy.');
  await call('purgeRuns', { runs: fits.map((fit) => fit.run) });
  return result;
}

async function compare(browser, [quiet, crowded], { usual, long }, rounds) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  const [idle, busy] = [[], []];
  // They take turns, so that a drift of the machine's speed falls on both. The first round only warms them up.
  for (let round = 0; round <= rounds; round++) {
    idle.push(await visit(page, quiet, { usual, zoomed: usual }));
    busy.push(await whileBusy(crowded, () => visit(page, crowded, { usual, zoomed: long })));
  }
  const lines = {
    list: 'opening the run list',
    dashboard: 'opening the dashboard of 2,500 periods',
    zoom: 'a frame of zooming, 25,000 points over 2,500',
  };
  return Object.entries(lines).map(([name, what]) => {
    const [before, after] = [idle, busy].map((visits) => median(visits.slice(1).map((times) => times[name])));
    const figures = `${after.toFixed(0)} ms over ${before.toFixed(0)} ms`;
    return judged(
      after / before <= TARGET,
      `${what}: ${figures}, ${(after / before).toFixed(2)}x, target ${TARGET}x at most`,
    );
  });
}

/** The sizes can be reduced for a trial. */
export async function run({ stored = 1000, rounds = 9 } = {}) {
  const { launchBrowser } = await import('../test/support/browser.js');
  const { launchBeside } = await import('./support/browser-beside.js');
  const folder = mkdtempSync(join(tmpdir(), 'volscope-'));
  const launchers = {
    'started with the server': () => launchBeside(join(folder, 'profile')),
    'started apart': launchBrowser,
  };
  const servers = [];
  const verdicts = [];
  try {
    const stock = await stockWorkspace(join(folder, 'stock'));
    for (const total of [10, stored])
      servers.push(
        await serve(filledCopy(join(folder, 'stock'), join(folder, `${total}`), stock.short, total)),
      );
    console.log(`Medians of ${rounds} visits: ${stored} runs with every core busy, over 10 runs and idle`);
    for (const [arrangement, launch] of Object.entries(launchers)) {
      console.log(`In a browser ${arrangement}`);
      const browser = await launch();
      verdicts.push(...(await compare(browser, servers, stock, rounds).finally(() => browser.close())));
    }
    return verdicts.every(Boolean);
  } finally {
    await Promise.all(servers.map(({ stop }) => stop()));
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
