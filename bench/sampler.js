// The default sampler: its efficiency beside the R package stochvol, its gain from a second core, and its memory.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { hasReference } from '../test/support/reference.js';
import { inScratchFolder, measureCommand } from './support/measure.js';
import { rPackageVersion, runR } from './support/r.js';
import { judged, skipped } from './support/report.js';
import { datedReturns, PRICES } from './support/sp500.js';

const [FROM, TO] = ['1990-01-02', '2000-08-18'];
const VARIANTS = [
  { name: 'normal', flags: [], target: 30 },
  { name: 't', flags: ['--errors', 't'], target: 50 },
  { name: 'leverage', flags: ['--leverage'], target: 100 },
  { name: 't and leverage', flags: ['--errors', 't', '--leverage'], target: 20 },
];
const SPEED_UP_TARGET = 1.7;
const MEGABYTES_TARGET = 500;

const rateText = (ess, seconds) =>
  `${(ess / seconds).toFixed(1)} (${ess.toFixed(0)} in ${seconds.toFixed(1)} s)`;

function efficiency() {
  if (!hasReference) return [skipped('efficiency: the S&P 500 prices are not in VOLSCOPE_REFERENCE')];
  const peer = rPackageVersion('posterior') && rPackageVersion('stochvol');
  const returns = datedReturns(FROM, TO).map(({ value }) => value);
  console.log(`Smallest bulk ESS per CPU second with default settings, S&P 500 from ${FROM} to ${TO}`);
  return VARIANTS.map(({ name, flags, target }) => {
    const selection = ['--columns', 'close', '--values', 'prices', '--from', FROM, '--to', TO];
    const { result, cpuSeconds } = measureCommand(['fit', PRICES, ...selection, ...flags]);
    if (result.observations !== returns.length) throw new Error('The two programs would fit different data.');
    const ess = Math.min(...Object.values(result.parameters).map(({ essBulk }) => essBulk));
    const ours = `${name}: Volscope ${rateText(ess, cpuSeconds)}`;
    if (!peer) return skipped(`${ours}; no ratio, as R with stochvol and posterior is not installed`);
    const [peerEss, peerSeconds] = runR(join(import.meta.dirname, 'support', 'stochvol.R'), flags, returns);
    const ratio = ess / cpuSeconds / (peerEss / peerSeconds);
    const theirs = `stochvol ${peer} ${rateText(peerEss, peerSeconds)}`;
    return judged(ratio >= target, `${ours}, ${theirs}: ${ratio.toFixed(1)}x, target ${target}x`);
  });
}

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
  return [...efficiency(), speedUp(), memory()].every(Boolean);
}
