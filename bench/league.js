// One day ahead on twelve real series, against the scores of the Python package arch.
import { hasReference, OUR_GARCH, peer, play, printLeague, standing } from './support/league.js';
import { judged, skipped } from './support/report.js';

export function run() {
  if (!hasReference) return skipped('the league: it needs the reference material');
  const rival = peer('gjr-skew-t');
  const [garch, auto] = [OUR_GARCH, '--model auto'].map(play);
  printLeague({
    'arch: GJR-GARCH, skewed t': rival,
    'arch: GJR-GARCH, t': peer('gjr-t'),
    'arch: filtered historical simulation': peer('gjr-fhs'),
    'arch: EGARCH, skewed t': peer('egarch-skew-t'),
    'GJR-GARCH, skewed t': garch,
    auto,
  });
  const { fz0, won, kupiec, quantile, logScore } = standing(auto, rival);
  const gap = standing(garch, rival).fz0;
  return [
    judged(fz0 <= -0.03, `auto's mean FZ0 is ${fz0.toFixed(4)} (target -0.03 or lower)`),
    judged(won >= 11, `it wins ${won} of 12 series (11)`),
    judged(kupiec >= 22, `it passes Kupiec's test in ${kupiec} of 24 (22)`),
    judged(quantile >= 21, `it passes the dynamic quantile test at 1% in ${quantile} of 24 (21)`),
    judged(logScore > 0, `its mean log score is ${logScore.toFixed(4)} above the peer's`),
    judged(Math.abs(gap) <= 0.003, `our GARCH's mean FZ0 is ${gap.toFixed(4)} from the peer's (0.003)`),
  ].every(Boolean);
}
