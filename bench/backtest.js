// A leverage backtest with the default sampler: its CPU time for each forecast day, beside stochvol's svsample_roll.
import { join } from 'node:path';
import { hasReference } from '../test/support/reference.js';
import { measureCommand } from './support/measure.js';
import { rPackageVersion, runR } from './support/r.js';
import { judged, skipped } from './support/report.js';
import { datedReturns, PRICES } from './support/sp500.js';

const FROM = '2000-01-03';
const REFIT_EVERY = 20;
const TARGET = 100;

/** The sizes can be reduced for a trial. */
export function run({ training = 1500, days = 1000, peerDays = 3 } = {}) {
  if (!hasReference) return skipped('backtest: the S&P 500 prices are not in VOLSCOPE_REFERENCE');
  const returns = datedReturns(FROM, '9999').slice(0, training + days);
  const { result, cpuSeconds } = measureCommand([
    ...[
      'backtest',
      PRICES,
      '--columns',
      'close',
      '--values',
      'prices',
      '--from',
      FROM,
      '--to',
      returns.at(-1).date,
    ],
    ...[
      '--leverage',
      '--method',
      'joint',
      '--test-from',
      returns[training].date,
      '--refit-every',
      `${REFIT_EVERY}`,
    ],
  ]);
  if (result.backtest.forecasts !== days) throw new Error('The backtest did not forecast every day.');
  console.log(
    `CPU time per forecast day: ${days} days of the S&P 500 after ${training}, refitted every ${REFIT_EVERY}`,
  );
  const ours = `Volscope ${(cpuSeconds / days).toFixed(4)} s (${cpuSeconds.toFixed(1)} s in all)`;
  const peer = rPackageVersion('stochvol');
  if (!peer) return skipped(`${ours}; no ratio, as R with stochvol is not installed`);

  // Its cost grows with the window, so it is timed on the days in the middle of the test.
  const halfway = returns.slice(0, training + Math.floor((days + peerDays) / 2)).map(({ value }) => value);
  const [forecast, seconds] = runR(
    join(import.meta.dirname, 'support', 'stochvol-roll.R'),
    [`${peerDays}`],
    halfway,
  );
  const ratio = seconds / forecast / (cpuSeconds / days);
  const theirs = `stochvol ${peer} ${(seconds / forecast).toFixed(2)} s (over ${forecast} days)`;
  return judged(ratio >= TARGET, `${ours}, ${theirs}: ${ratio.toFixed(0)}x, target ${TARGET}x`);
}
