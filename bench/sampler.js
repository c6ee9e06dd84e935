// The default sampler's efficiency: beside the R package stochvol, and as a multiple of the least that a draw could cost.
import { join } from 'node:path';
import { LatentPath } from '../src/engine/models/shared/joint-sampler/latent-path.ts';
import { Random } from '../src/engine/numerics/random.ts';
import { hasReference, referencePath } from '../test/support/reference.js';
import { realSample } from '../test/support/samples.js';
import { measureCommand } from './support/measure.js';
import { rPackageVersion, runR } from './support/r.js';
import { judged, skipped } from './support/report.js';

/** The targets are for the first. */
const SERIES = [
  { title: 'S&P 500', file: 'sp500_daily.csv', column: 'close', from: '1990-01-02', to: '2000-08-18' },
  { title: 'Nikkei 225', file: 'nikkei225_daily.csv', column: 'close', from: '1997-08-01', to: '2002-07-31' },
  { title: 'Euro', file: 'fx_h10_daily.csv', column: 'EUR', from: '1999-01-05', to: '2008-12-31' },
];
const VARIANTS = [
  { name: 'normal', flags: [], target: 150 },
  { name: 't', flags: ['--errors', 't'], target: 200 },
  { name: 'leverage', flags: ['--leverage'], target: 500 },
  { name: 't and leverage', flags: ['--errors', 't', '--leverage'], target: 150 },
];
const FLOOR_PASSES = 20_000;

/** CPU seconds for a normal draw and an exp in each period, by the sampler's own SIMD kernels. */
function floorSeconds(periods) {
  const path = new LatentPath(periods, { mean: 0, sd: 1 });
  const random = Random.from('floor');
  const before = process.threadCpuUsage();
  for (let pass = 0; pass < FLOOR_PASSES; pass++) {
    path.arrays.bulk.normals(random, path.logVariance, periods);
    path.arrays.kernel.rescale(path.arrays.path.current.pointer);
  }
  const { user, system } = process.threadCpuUsage(before);
  return (user + system) / 1e6 / FLOOR_PASSES;
}

const rateText = (ess, seconds) =>
  `${(ess / seconds).toFixed(1)} (${ess.toFixed(0)} in ${seconds.toFixed(1)} s)`;

async function efficiency({ title, file, column, from, to }, hasTargets) {
  const peer = rPackageVersion('posterior') && rPackageVersion('stochvol');
  const [returns] = (await realSample(file, { columns: [column], values: 'prices', from, to })).values;
  const floor = floorSeconds(returns.length);
  console.log(`Smallest bulk ESS per CPU second with default settings, ${title} from ${from} to ${to}`);
  console.log(`The floor for ${returns.length} returns is ${(1e6 * floor).toFixed(1)} microseconds`);
  return VARIANTS.map(({ name, flags, target }) => {
    const selection = ['--columns', column, '--values', 'prices', '--from', from, '--to', to];
    const { result, cpuSeconds } = measureCommand([
      'fit',
      referencePath('data', file),
      ...selection,
      ...flags,
    ]);
    if (result.observations !== returns.length) throw new Error('The two programs would fit different data.');
    const ess = Math.min(...Object.values(result.parameters).map(({ essBulk }) => essBulk));
    const ours = `${name}: Volscope ${rateText(ess, cpuSeconds)}, ${(cpuSeconds / ess / floor).toFixed(0)} floors a draw`;
    if (!peer) return skipped(`${ours}; no ratio, as R with stochvol and posterior is not installed`);
    const [peerEss, peerSeconds] = runR(join(import.meta.dirname, 'support', 'stochvol.R'), flags, [
      ...returns,
    ]);
    const ratio = ess / cpuSeconds / (peerEss / peerSeconds);
    const line = `${ours}, stochvol ${peer} ${rateText(peerEss, peerSeconds)}: ${ratio.toFixed(1)}x`;
    if (hasTargets) return judged(ratio >= target, `${line}, target ${target}x`);
    console.log(`        ${line}`);
    return true;
  });
}

export async function run() {
  if (!hasReference) return skipped('efficiency: the prices are not in VOLSCOPE_REFERENCE');
  const verdicts = [];
  for (const series of SERIES) verdicts.push(...(await efficiency(series, series === SERIES[0])));
  return verdicts.every(Boolean);
}
