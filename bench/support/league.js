// Plays the forecast league through the built command, and prints its table.
import { mean } from '../../src/engine/numerics/statistics.ts';
import { hasReference, referenceCases, referencePath } from '../../test/support/reference.js';
import { measureCommand } from './measure.js';

export { hasReference };
export const OUR_GARCH = '--model garch --errors skew-t --leverage --mean constant';
const LEVELS = ['0.01', '0.025'];
/** The recipe of `auto` was chosen with these in view, and without the other six. */
const CHOSEN_ON = ['sp500', 'dax', 'shanghai', 'apple', 'crude', 'euro'];

const signed = (value, digits = 4) => (value > 0 ? '+' : '') + value.toFixed(digits);

function scoresOf({ result: { backtest }, cpuSeconds }) {
  const levels = LEVELS.map((level) => backtest.levels[level]);
  const tests = levels.map((level) => level.nonOverlapping ?? level);
  if (backtest.failedWindows > 0) throw new Error(`${backtest.failedWindows} windows failed.`);
  return {
    fz0: levels[1].fisslerZiegelLoss,
    logScore: backtest.logScore,
    hitRate: levels[0].exceedances / backtest.forecasts,
    kupiecPasses: tests.filter(({ kupiecP }) => kupiecP > 0.05).length,
    quantilePasses: tests.filter(({ dynamicQuantileP }) => dynamicQuantileP > 0.01).length,
    cpuSeconds,
  };
}

/** The scores of one forecaster, by series. */
export function play(flags) {
  const entries = Object.entries(referenceCases('league', 'league.json').series).map(
    ([name, { file, testFrom }]) => {
      const rules = ['--test-from', testFrom, '--refit-every', '250', '--levels', LEVELS.join()];
      return [
        name,
        scoresOf(measureCommand(['backtest', referencePath('league', file), ...rules, ...flags.split(' ')])),
      ];
    },
  );
  return Object.fromEntries(entries);
}

export function peer(forecaster) {
  const entries = Object.entries(referenceCases('league', 'peer.json'));
  return Object.fromEntries(
    entries.flatMap(([name, all]) => (all[forecaster] ? [[name, all[forecaster]]] : [])),
  );
}

/** Means and counts against the rival. A figure that either side lacks is NaN. */
export function standing(scores, rival, names = Object.keys(scores)) {
  const gaps = (key) => names.map((name) => scores[name][key] - rival[name][key]);
  const total = (key) => names.reduce((sum, name) => sum + scores[name][key], 0);
  return {
    series: names.length,
    fz0: mean(gaps('fz0')),
    won: gaps('fz0').filter((gap) => gap < 0).length,
    kupiec: total('kupiecPasses'),
    quantile: total('quantilePasses'),
    hitRate: total('hitRate') / names.length,
    logScore: mean(gaps('logScore')),
    cpuSeconds: total('cpuSeconds') / names.length,
  };
}

/** The first forecaster is the rival, and the last is shown in detail. */
export function printLeague(forecasters) {
  const entries = Object.entries(forecasters);
  const [[, rival], [label, last]] = [entries[0], entries.at(-1)];
  const names = Object.keys(last);
  const row = (scores, some) => {
    const { series, fz0, won, kupiec, quantile, hitRate, logScore, cpuSeconds } = standing(
      scores,
      rival,
      some,
    );
    const cells = {
      FZ0: signed(fz0),
      'Series won': `${won} of ${series}`,
      'Kupiec passed': `${kupiec} of ${2 * series}`,
      'DQ passed': `${quantile} of ${2 * series}`,
      '1% VaR breached': `${(100 * hitRate).toFixed(2)}%`,
      'Log score': signed(logScore),
      'CPU s a series': cpuSeconds.toFixed(1),
    };
    return Object.fromEntries(Object.entries(cells).filter(([, text]) => !text.includes('NaN')));
  };
  const heldOut = names.filter((name) => !CHOSEN_ON.includes(name));
  console.table({
    ...Object.fromEntries(entries.map(([name, scores]) => [name, row(scores, names)])),
    [`${label}, where it was chosen`]: row(last, CHOSEN_ON),
    [`${label}, held out`]: row(last, heldOut),
  });
  console.table(Object.fromEntries(names.map((name) => [`${label} on ${name}`, row(last, [name])])));
}

/** Plays `auto` against our own GARCH with these further flags, and returns its standing. */
export function playAgainstGarch(flags) {
  const [garch, auto] = [OUR_GARCH, '--model auto'].map((model) => play(`${model} ${flags}`));
  printLeague({ 'GJR-GARCH, skewed t': garch, auto });
  return standing(auto, garch);
}
