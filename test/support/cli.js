import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';
import { simulateModel } from '../../src/engine/models/simulate.ts';

const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** It starts several times faster than its source. */
export const builtWorker = fromRoot('out/main/worker.cjs');

/** A folder that lasts as long as the test file. Call it outside any test. Returns a function that names a path in it. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'volscope-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (...names) => join(folder, ...names);
}

/** Simulated daily prices from 2020-01-01. A longer file with the same seed starts with a shorter one's rows. */
export function writePrices(file, { rows = 200, seed = 1, column = 'Close' } = {}) {
  const [returns] = simulateModel({ fixed: { mu: 0, phi: 0.95, sigma: 0.3 }, seed }, rows);
  let price = 100;
  const lines = Array.from(returns.values, (value, day) => {
    price *= Math.exp(value / 100);
    return `${new Date(Date.UTC(2020, 0, 1 + day)).toISOString().slice(0, 10)},${price.toFixed(4)}\n`;
  });
  writeFileSync(file, `Date,${column}\n${lines.join('')}`);
  return file;
}

/** Starts Node on a script of the project. `output` grows as it prints, and `exited` gives it with the status. */
export function startScript(script, args, env = {}) {
  const child = spawn(process.execPath, [fromRoot(script), ...args], {
    // The cache spares each launch the stripping of types.
    env: { ...process.env, NODE_COMPILE_CACHE: fromRoot('node_modules/.cache/node'), ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output))
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  return { child, output, exited: once(child, 'close').then(([status]) => ({ status, ...output })) };
}

/** The built `volscope` command, which starts several times faster than its source, on one workspace. */
export function commandLine(workspaceFile) {
  const start = (...args) => startScript('bin/volscope.js', args, { VOLSCOPE_WORKSPACE: workspaceFile });
  const run = (...args) => start(...args).exited;
  async function json(...args) {
    const { status, stdout, stderr } = await run(...args, '--json');
    if (status !== 0) throw new Error(`volscope ${args.join(' ')} exited with ${status}: ${stderr}`);
    return JSON.parse(stdout);
  }
  return { start, run, json };
}

/** Polls until `find` returns something, and returns that. */
export async function until(find) {
  for (;;) {
    const found = await find();
    if (found) return found;
    await new Promise((resolve) => setTimeout(resolve, 25));
  }
}
