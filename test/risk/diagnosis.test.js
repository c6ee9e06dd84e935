import { describe, expect, test } from 'vitest';
import { Random } from '../../src/engine/numerics/random.ts';
import { normalCdf, normalQuantile } from '../../src/engine/numerics/special.ts';
import { diagnose, findsFault } from '../../src/engine/risk/diagnosis/diagnose.ts';
import { diagnosisSentences } from '../../src/views/backtest/diagnosis.ts';
import { yearsExport, yearsTable } from '../../src/views/backtest/years.ts';
import { displayed, tableValues } from '../../src/views/table.ts';

const LEVELS = [0.01, 0.05];
const QUANTILES = LEVELS.map(normalQuantile);
const TAIL_MEANS = QUANTILES.map((z, i) => -Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI) / LEVELS[i]);

/** Standard normal forecasts of returns that `draw` gives, summed over the horizon. */
function backtestOf(length, draw, { horizon = 1, side, seed = 1 } = {}) {
  const random = Random.from('diagnosis', seed);
  const returns = Array.from({ length: length + horizon }, (_, t) => draw(random.normal(), t, random));
  const forecasts = Array.from({ length }, (_, origin) => {
    const realized =
      returns.slice(origin + 1, origin + 1 + horizon).reduce((a, b) => a + b) / Math.sqrt(horizon);
    const logDensity = horizon === 1 ? -0.919 - realized ** 2 / 2 : undefined;
    const pit = normalCdf(realized);
    return { origin, target: origin + horizon, var: QUANTILES, es: TAIL_MEANS, realized, pit, logDensity };
  });
  return {
    forecasts,
    options: { levels: LEVELS, horizon, side },
    evaluation: { verdict: { level: 'good' } },
  };
}

/** 250 periods a year, from 2000. */
const run = {
  times: Float64Array.from({ length: 5100 }, (_, t) =>
    Date.UTC(2000 + Math.floor(t / 250), 0, 1 + (t % 250)),
  ),
};
const told = (draw, options) => diagnosisSentences(run, backtestOf(4999, draw, options)).join('\n');

test.each([
  { length: 250, horizon: 1, samples: 600 },
  { length: 2500, horizon: 1, samples: 200 },
  { length: 1500, horizon: 10, samples: 200 },
])('right forecasts are faulted at most once in twenty: %o', ({ length, horizon, samples }) => {
  const alarms = Array.from({ length: samples }, (_, seed) =>
    findsFault(
      diagnose(
        backtestOf(length, (z) => z, { horizon, seed }),
        run.times,
      ),
    ),
  );
  expect(alarms.filter(Boolean).length / samples).toBeLessThanOrEqual(0.05);
});

describe('a planted fault is named', () => {
  const skewed = (z) => (z - 0.08 * (z * z - 1)) / 1.006;

  test.each([
    ['skew to the left', skewed, /^The law lacks skew towards falls: \d+ breaches .* only \d+ .* upper tail/],
    ['skew to the right', (z) => -skewed(z), /^The law lacks skew towards rises/],
    ['a mean that is too high', (z) => z - 0.25, /^The forecasts are centred too high/],
    ['heavy tails', (z, _, random) => z * (random.uniform() < 0.15 ? 2 : 0.75), /^The tails are too thin/],
    ['too much width', (z) => 0.8 * z, /^The forecasts are too cautious/],
    ['deep losses', (z) => (z < QUANTILES[0] ? z - 0.6 : z), /^The lower tail is too thin beyond the VaR/],
    [
      'a wild year',
      (z, t) => z * (t >= 2000 && t < 2250 ? 2 : 1),
      /too many breaches in 2008 \([^)]*\), even .* 20 years/,
    ],
    ['a calm year', (z, t) => z * (t >= 750 && t < 1000 ? 0.3 : 1), /too few breaches in 2003 \(0 at 5%/],
    ['wild weeks', (z, t) => z * (t % 100 < 8 ? 2.2 : 0.85), /Breaches cluster/],
    [
      'a crash',
      (z, t) => (t === 1000 ? -20 : z),
      /One return, that of 2004-01-01, decides the mean log score/,
    ],
  ])('%s', (_, draw, sentence) => expect(told(draw)).toMatch(sentence));

  test('without blaming clusters or one return for skew', () => {
    expect(told(skewed)).toMatch(/breaches show no clusters and no freak return/i);
  });

  test('by the return’s own tails, for a short position', () => {
    expect(told(skewed, { side: 'short' })).toMatch(
      /^The law lacks skew towards rises.* return’s lower tail/,
    );
  });

  test('by its own date, where many forecasts cover a crash', () => {
    expect(told((z, t) => (t === 1000 ? -60 : z), { horizon: 10 })).toMatch(
      /One return, that of 2004-01-01, decides the mean FZ0 loss at 1%/,
    );
  });
});

describe('the table of years', () => {
  const backtest = backtestOf(600, (z, t) => (t >= 250 && t < 270 ? -9 : 0));

  test('counts each return in the year in which it ends, and marks the year that stands out', () => {
    const { columns, rows } = tableValues(yearsExport(run, backtest));
    expect(columns.join()).toBe('year,level,forecasts,exceedances,expected');
    expect(rows.filter(([, level]) => level === 0.01)).toEqual([
      [2000, 0.01, 249, 0, 2.49],
      [2001, 0.01, 250, 20, 2.5],
      [2002, 0.01, 101, 0, 1.01],
    ]);
    const marks = displayed(yearsTable(run, backtest)).rows.map((row) => row.at(-1).text);
    expect(marks).toEqual(['Too few at 5%', 'Too many at 1%', '']);
  });

  test('has blocks where there are no dates', () => {
    expect(tableValues(yearsExport({}, backtest)).rows[2]).toEqual(['252 to 501', 0.01, 250, 19, 2.5]);
  });

  test('does not take one fall, seen by ten forecasts, for ten', () => {
    const overlapping = backtestOf(600, (z, t) => (t === 300 ? -20 : 0), { horizon: 10 });
    const [count] = diagnose(overlapping, run.times).years[1].levels;
    expect([count.exceedances, count.tested.exceedances, count.standsOut]).toEqual([10, 1, undefined]);
  });
});
