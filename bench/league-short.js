// The short side on the league's series, against our own GARCH with skewed t errors.
import { hasReference, playAgainstGarch } from './support/league.js';
import { judged, skipped } from './support/report.js';

export function run() {
  if (!hasReference) return skipped('the league: it needs the reference material');
  const { fz0 } = playAgainstGarch('--side short');
  return judged(fz0 <= 0, `auto's mean FZ0 is ${fz0.toFixed(4)} against GARCH's (target 0 or lower)`);
}
