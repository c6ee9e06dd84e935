// Runs every example command in the README and the docs, each page in its own order, on one workspace.
import { spawnSync } from 'node:child_process';
import { globSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { judged } from '../bench/support/report.js';
import { findModel } from '../src/engine/models/catalogue.ts';
import { root } from '../scripts/support/project.js';
import { writeManualFiles } from './support/manual-files.js';

/** Each command's words. `serve` never ends, and the browser tests start it. */
function commandsIn(page) {
  const text = readFileSync(join(root, page), 'utf8').replaceAll('\\\n', ' ');
  return [...text.matchAll(/^(?: {4})?volscope ([^#\n]*)/gm)]
    .map(([, line]) => line.match(/"[^"]*"|'[^']*'|\S+/g).map((word) => word.replace(/^(["'])(.*)\1$/, '$2')))
    .filter(([command]) => command !== 'serve');
}

/** Flags that make a command quick. The last of a repeated flag counts. */
function shortening(words) {
  const [command] = words;
  if (command === 'study') return ['--replications', '2', '--length', '200'];
  if (!['fit', 'backtest', 'batch'].includes(command)) return [];
  const valueOf = (flag) => (words.includes(flag) ? words[words.indexOf(flag) + 1] : undefined);
  const { methods } = findModel(valueOf('--model'));
  const { settings } = methods.find(({ name }) => name === valueOf('--method')) ?? methods[0];
  const takesDefaults = valueOf('--like') || valueOf('--models') === 'sv-and-baselines';
  const lengths = takesDefaults ? [] : settings.filter(({ name }) => name === 'draws' || name === 'warmup');
  return [
    ...lengths.flatMap(({ name, min }) => [`--${name}`, String(Math.max(min, 20))]),
    ...(words.includes('--test-from') ? ['--refit-every', 'never'] : []),
  ];
}

/** The first RUN of a command is the page's latest fit, and any others are ordinary fits. */
function runPage(page, folder, ordinaryFits) {
  let latest = ordinaryFits[0];
  return commandsIn(page).map((words) => {
    const runs = [latest, ...ordinaryFits.slice(1)];
    const withRuns = words.map((word) => (/^RUN(\d|\.\.\.)?$/.test(word) ? runs.shift() : word));
    const { status, stdout, stderr } = volscope(folder, [...withRuns, ...shortening(words)]);
    if (status === 0 && words[0] === 'fit') latest = JSON.parse(stdout).run ?? latest;
    return judged(status === 0, `${page}: volscope ${words.join(' ')}${status === 0 ? '' : `\n${stderr}`}`);
  });
}

function volscope(folder, words) {
  const env = { ...process.env, VOLSCOPE_WORKSPACE: join(folder, 'workspace.sqlite') };
  const command = [join(root, 'bin', 'volscope.js'), ...words, '--json'];
  return spawnSync(process.execPath, command, { cwd: folder, env, encoding: 'utf8', maxBuffer: Infinity });
}

export async function run() {
  const folder = mkdtempSync(join(tmpdir(), 'volscope-'));
  try {
    await writeManualFiles(folder);
    const set = volscope(folder, ['fit', 'prices.csv', '--models', 'sv,sv+leverage,garch', '--draws', '200']);
    const ordinaryFits = JSON.parse(set.stdout).map(({ run: id }) => id);
    const pages = ['README.md', ...globSync('docs/**/*.md', { cwd: root }).sort()];
    return pages.flatMap((page) => runPage(page, folder, ordinaryFits)).every(Boolean);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
