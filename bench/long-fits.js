// The default sampler on long fits: its gain from a second core, and its memory.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { inScratchFolder, measureCommand } from './support/measure.js';
import { judged, skipped } from './support/report.js';

const SPEED_UP_TARGET = 1.7;
const MEGABYTES_TARGET = 500;

/** Fits four chains to simulated returns, once for each list of flags. */
function longFits(length, draws, flagLists) {
  return inScratchFolder((folder) => {
    const file = join(folder, 'simulated.csv');
    measureCommand(['simulate', '--length', `${length}`, '--fix', 'mu=0,phi=0.98,sigma=0.15', '--out', file]);
    return flagLists.map((flags) => {
      const fit = measureCommand(['fit', file, '--chains', '4', '--draws', `${draws}`, ...flags]);
      if (fit.result.observations !== length) throw new Error('The fit did not use every simulated return.');
      return fit;
    });
  });
}

function twoWorkers(draws) {
  const [one, two] = longFits(10_000, draws, [
    ['--workers', '1'],
    ['--workers', '2'],
  ]).map(({ wallSeconds }) => wallSeconds);
  const text =
    `4 x ${draws.toLocaleString('en')} draws on 10,000 returns: one worker ${one.toFixed(1)} s, ` +
    `two ${two.toFixed(1)} s: ${(one / two).toFixed(2)}x`;
  return { ratio: one / two, text };
}

/** The shorter fit shows the weight of starting, summarising and storing, which use one core. */
function speedUp() {
  if (availableParallelism() < 2) return skipped('two workers against one: this machine has one core');
  console.log(twoWorkers(10_000).text);
  const { ratio, text } = twoWorkers(40_000);
  return judged(ratio >= SPEED_UP_TARGET, `${text}, target ${SPEED_UP_TARGET}x`);
}

function memory() {
  const [{ peakMegabytes }] = longFits(25_000, 10_000, [[]]);
  return judged(
    peakMegabytes < MEGABYTES_TARGET,
    `4 x 10,000 draws on 25,000 returns: peak memory ${peakMegabytes.toFixed(0)} MB, target under ${MEGABYTES_TARGET} MB`,
  );
}

export function run() {
  return [speedUp(), memory()].every(Boolean);
}
