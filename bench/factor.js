// The factor model: its efficiency beside the R package factorstochvol, and its memory and time with many assets.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasReference, referencePath } from '../test/support/reference.js';
import { inScratchFolder, measureCommand } from './support/measure.js';
import { rPackageVersion, runR } from './support/r.js';
import { judged, skipped } from './support/report.js';

const RATES = referencePath('data', 'fx_h10_daily.csv');
const TO = '2008-12-31';
const MODEL = ['--model', 'factor-sv', '--factors', '2'];
const EFFICIENCY_TARGET = 5;
const MEGABYTES_TARGET = 2000;
const DAYS = 2500;
const [FEW, MANY] = [25, 100];
/** Of the time for each asset. */
const GROWTH_TARGET = 1.3;

const csvRows = (file) =>
  readFileSync(file, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));

function percentReturns() {
  const [header, ...all] = csvRows(RATES);
  const rows = all.filter(([date]) => date <= TO);
  const names = header.slice(1);
  return {
    names,
    returns: names.map((_, i) => rows.slice(1).map((row, t) => 100 * Math.log(row[i + 1] / rows[t][i + 1]))),
  };
}

const rateText = (ess, seconds) =>
  `${(ess / seconds).toFixed(1)} (${ess.toFixed(0)} in ${seconds.toFixed(1)} s)`;

function efficiency() {
  if (!hasReference) return skipped('efficiency: the exchange rates are not in VOLSCOPE_REFERENCE');
  const { names, returns } = percentReturns();
  const selection = ['--columns', names.join(), '--values', 'prices', '--to', TO];
  const { result, cpuSeconds, ess } = inScratchFolder((folder) => {
    const workspace = ['--workspace', join(folder, 'workspace.sqlite')];
    const file = join(folder, 'covariances.csv');
    const fit = measureCommand(['fit', RATES, ...selection, ...MODEL, ...workspace]);
    measureCommand(['export', fit.result.run, '--table', 'last-covariances', '--out', file, ...workspace]);
    const [header, ...rows] = csvRows(file);
    const column = header.indexOf('ess_bulk');
    return { ...fit, ess: Math.min(...rows.map((row) => Number(row[column]))) };
  });
  if (result.observations !== returns[0].length)
    throw new Error('The two programs would fit different data.');
  console.log(
    'Smallest bulk ESS per CPU second over the last day’s covariances, ten currencies, default settings',
  );
  const ours = `Volscope ${rateText(ess, cpuSeconds)}, "${result.verdict.headline}"`;
  const peer = rPackageVersion('posterior') && rPackageVersion('factorstochvol');
  if (!peer) return skipped(`${ours}; no ratio, as R with factorstochvol and posterior is not installed`);
  const script = join(import.meta.dirname, 'support', 'factorstochvol.R');
  const [peerEss, peerSeconds] = runR(script, [`${names.length}`], returns.flat());
  const ratio = ess / cpuSeconds / (peerEss / peerSeconds);
  const theirs = `factorstochvol ${peer} ${rateText(peerEss, peerSeconds)}`;
  return judged(
    ratio >= EFFICIENCY_TARGET,
    `${ours}, ${theirs}: ${ratio.toFixed(1)}x, target ${EFFICIENCY_TARGET}x`,
  );
}

function simulatedFit(assets) {
  const names = Array.from({ length: assets }, (_, i) => `S${i + 1}`);
  const own = names.map(
    (name, i) =>
      `loading[${name}]=${1 + 0.4 * Math.cos(i)},loading2[${name}]=${0.5 * Math.sin(2 * i)},mu[${name}]=0,phi[${name}]=0.96,sigma[${name}]=0.2`,
  );
  const fixed = ['phi1=0.98,sigma1=0.2,phi2=0.96,sigma2=0.25', ...own].join();
  return inScratchFolder((folder) => {
    const file = join(folder, 'simulated.csv');
    measureCommand(['simulate', ...MODEL, '--length', `${DAYS}`, '--fix', fixed, '--out', file]);
    const fit = measureCommand([
      'fit',
      file,
      '--columns',
      names.join(),
      '--values',
      'returns',
      '--unit',
      'percent',
      ...MODEL,
    ]);
    if (fit.result.observations !== DAYS) throw new Error('The fit did not use every simulated return.');
    return fit;
  });
}

function manyAssets() {
  const [few, many] = [FEW, MANY].map(simulatedFit);
  const growth = many.cpuSeconds / MANY / (few.cpuSeconds / FEW);
  return [
    judged(
      many.peakMegabytes < MEGABYTES_TARGET,
      `${MANY} assets by ${DAYS} days: peak memory ${many.peakMegabytes.toFixed(0)} MB, target under ${MEGABYTES_TARGET} MB`,
    ),
    judged(
      growth <= GROWTH_TARGET,
      `${FEW} assets ${few.cpuSeconds.toFixed(0)} CPU s, ${MANY} assets ${many.cpuSeconds.toFixed(0)} CPU s: ` +
        `${growth.toFixed(2)}x the time for each asset, target at most ${GROWTH_TARGET}x`,
    ),
  ];
}

export function run() {
  return [efficiency(), ...manyAssets()].every(Boolean);
}
