import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { readFile } from '../../src/data/read-file.ts';
import { realize } from '../../src/data/realized/realize.ts';
import { simulatedPrices } from '../../src/data/realized/simulated.ts';
import { formatTimes } from '../../src/data/times.ts';
import { mean, variance } from '../../src/engine/numerics/statistics.ts';
import { previousTicks } from '../../src/engine/realized/previous-tick.ts';
import { tasks } from '../../src/workers/realized.ts';
import { hasReference, referencePath } from '../support/reference.js';
import { flagged } from '../support/messages.js';

const read = async (bytes) => (await readFile(Buffer.from(bytes), 'prices.csv')).table;
const measure = async (lines, options, header = 'time,price') =>
  realize(await read([header, ...lines].join('\n')), options);
const column = ({ table }, name) => [...table.columns.find((found) => found.name === name).values];
const near = (values) => values.map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 7)));
/** The price that lies this many percent, in logs, above 100. */
const at = (percent) => 100 * Math.exp(percent / 100);
const stamp = (start, minutes) =>
  new Date(Date.parse(`${start}Z`) + minutes * 60_000).toISOString().slice(0, 19);
/** Prices that move by 0.1% at every step, so that rv is 0.01 for each. */
const bars = (start, steps, minutes = 5, level = 0) =>
  Array.from({ length: steps + 1 }, (_, i) => `${stamp(start, i * minutes)},${at(level + 0.1 * (i % 2))}`);

test('previous ticks agree with a search for each grid point', () => {
  const instants = fc.array(fc.nat(60), { minLength: 2, maxLength: 30 });
  fc.assert(
    fc.property(instants, fc.integer({ min: 1, max: 9 }), (drawn, interval) => {
      const times = Float64Array.from(drawn).sort();
      const expected = [0];
      for (let point = times[0] + 1; point < times.at(-1); point += interval)
        expected.push(times.findLastIndex((time) => time <= point));
      const found = previousTicks(
        times,
        times.map((_, i) => i),
        times[0] + 1,
        interval,
      );
      expect([...found]).toEqual([...expected, times.length - 1]);
    }),
  );
});

describe('irregular trades, some at one time', () => {
  const trades = [
    ['30:02', 0],
    ['33:10', 5],
    ['35:00', 7],
    ['35:00', 1],
    ['36:00', 2],
    ['39:59', 3],
    ['41:00', 0],
    ['45:00', 1],
  ];
  const lines = trades.map(([clock, level]) => `2024-03-04 09:${clock},${at(level)}`);

  test('are sampled at the last price by each time', async () => {
    const result = await measure(lines);
    expect(column(result, 'rv')).toEqual(near([1 + 4 + 4]));
    expect(column(result, 'bv')).toEqual(near([(Math.PI / 2) * 1.5 * (2 + 4)]));
    expect(column(result, 'parkinson')).toEqual(near([49 / (4 * Math.LN2)]));
  });

  test('warn of the intervals that they leave empty', async () => {
    expect((await measure(lines, { interval: '2min' })).warnings.join()).toContain(
      '38% of the intervals hold no new price',
    );
  });

  test('are all counted, with zeros between them', async () => {
    expect(column(await measure(lines, { counts: true }), 'trades')).toEqual([2, 4, 2]);
    const minutes = column(await measure(lines, { counts: true, interval: '1min' }), 'trades');
    expect(minutes).toEqual([1, 0, 0, 1, 0, 2, 1, 0, 0, 1, 0, 1, 0, 0, 1]);
  });

  test('give the same from long and wide files, and read back as they were made', async () => {
    const cells = lines.map((line) => line.split(','));
    const long = await measure(
      cells.flatMap(([time, price]) => [`${time},AAA,${price},5`, `${time},LOW,${price * price},7`]),
      {},
      'time,symbol,price,size',
    );
    const wide = await measure(
      cells.map(([time, price]) => `${time},${price},${price * price}`),
      {},
      'time,AAA,LOW',
    );
    expect(long.table).toEqual(wide.table);
    expect(column(long, 'LOW rv')).toEqual(near([36]));
    expect((await read(tasks.csv(long.table))).columns).toEqual(long.table.columns);
  });
});

describe('sessions', () => {
  const two = [...bars('2024-03-04T09:30', 78), ...bars('2024-03-05T09:30', 78, 5, 2)];

  test('leave the overnight return out, unless asked', async () => {
    expect(column(await measure(two), 'rv')).toEqual(near([0.78, 0.78]));
    expect(column(await measure(two, { overnight: true }), 'rv')).toEqual(near([NaN, 4.78]));
    expect(column(await measure(two, { unit: 'decimal' }), 'rv')[0] * 1e4).toBeCloseTo(0.78, 7);
  });

  test('leave out, and count, the prices outside given hours', async () => {
    const result = await measure(two, { session: '10:00-11:00' });
    expect(column(result, 'rv')).toEqual(near([0.12, 0.12]));
    expect(result.notes).toContain('132 prices outside the session left out');
  });

  test.each([undefined, '18:00-17:00'])('cross midnight, given as %s', async (session) => {
    const lines = ['03', '04', '05', '06', '07', '10'].flatMap((day, i) =>
      bars(`2024-03-${day}T18:00`, 276, 5, i),
    );
    const result = await measure(lines, { session });
    expect(formatTimes(result.table.times).map((date) => date.slice(8))).toEqual([
      '04',
      '05',
      '06',
      '07',
      '08',
      '11',
    ]);
    expect(column(result, 'rv')).toEqual(near(Array(6).fill(2.76)));
    expect(result.notes[0]).toMatch(/18:00-17:00.*crosses midnight/);
  });

  test('lose no return where trading never stops', async () => {
    const result = await measure(bars('2024-03-04T00:00', 71, 60));
    expect(column(result, 'rv')).toEqual(near([0.23, 0.24, 0.24]));
  });

  test("open at a bar's open, and take the range from its high and low", async () => {
    const lines = bars('2024-03-04T09:30', 77).map((line) => `${line},${at(-1)},${at(1)},${at(-2)}`);
    const result = await measure(lines, {}, 'time,Close,Open,High,Low');
    expect(column(result, 'rv')).toEqual(near([1.77]));
    expect(column(result, 'parkinson')).toEqual(near([9 / (4 * Math.LN2)]));
  });

  test('name each short, half-empty, gapped, flat or spiked day', async () => {
    const lines = [
      ...two,
      ...bars('2024-03-06T09:30', 42),
      ...bars('2024-03-07T09:30', 20),
      ...bars('2024-03-08T09:30', 78).toSpliced(10, 30),
      ...bars('2024-03-11T09:30', 78).map((line) => line.replace(/,.*/, ',100')),
      ...bars('2024-03-12T09:30', 78).with(1, `2024-03-12T09:35:00,${at(10)}`),
    ];
    const result = await measure(lines);
    expect(column(result, 'rv')).toEqual(near([0.78, 0.78, 0.42, NaN, 0.48, NaN, 200.76]));
    for (const words of [
      'short session on 1 day (2024-03-06)',
      'no measures on 1 day (2024-03-07)',
      'gaps on 1 day (2024-03-08)',
      ' rv is zero or negative on 1 day (2024-03-11)',
      '1 price (2024-03-12T09:35:00)',
    ])
      expect(result.warnings.join('\n')).toContain(words);
    expect(result.table.columns.every(({ values }) => !values.some((value) => value <= 0))).toBe(true);
    expect(column(await measure(lines, { minCoverage: 0 }), 'rv')[3]).toBeCloseTo(0.2, 7);
  });
});

test('daily highs and lows give the range, and a split is no overnight move', async () => {
  const lines = [`2024-03-04,200,${2 * at(2)},200,200,100`, `2024-03-05,${at(1)},${at(3)},100,100,100`];
  const header = 'Date,Open,High,Low,Close,Adj Close';
  expect(column(await measure(lines, {}, header), 'parkinson')).toEqual(
    near([1 / Math.LN2, 2.25 / Math.LN2]),
  );
  expect(column(await measure(lines, { overnight: true }, header), 'parkinson')).toEqual(
    near([NaN, 1 + 2.25 / Math.LN2]),
  );
});

const day = bars('2024-03-04T09:30', 78);
const daily = ['2024-03-04,10,11,9', '2024-03-05,10,9,11'];
test.each([
  [['2024-03-04,10', '2024-03-05,11'], {}, /at most one price a day/],
  [daily, { interval: '5min' }, /--interval needs intraday prices/, 'date,close,high,low'],
  [daily, {}, /"high" \(9\) is below "low" \(11\) at 2024-03-05/, 'date,close,high,low'],
  [day, { interval: '1min' }, /finer than the data.*5min apart/],
  [day, { interval: '8h' }, /longer than the session/],
  [day, { interval: 'soon' }, /not a length of time/],
  [day, { session: '9-5' }, /not a pair of times/],
  [day, { session: '01:00-02:00' }, /no prices in the session/],
  [day, { minCoverage: 50 }, /share from 0 to 1/],
  [day, { counts: true, overnight: true }, /--overnight does not apply/],
  [day.with(3, '2024-03-04T09:45:00,0'), {}, /above zero.*2024-03-04T09:45:00/],
])('refuses bad input %#', async (lines, options, message, header) => {
  await expect(flagged(measure(lines, options, header))).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});

describe('properties', () => {
  const PER_DAY = 79;
  const draw = (seed) => simulatedPrices({ length: 5, interval: '5min', seed }).table;
  const withPrices = (table, change) => ({
    ...table,
    columns: [{ ...table.columns[0], values: table.columns[0].values.map(change) }],
  });
  const measures = (table) =>
    realize(table, { interval: '15min' })
      .table.columns.slice(1)
      .map(({ values }) => [...values]);

  test("a price's currency changes nothing, and a power scales the measures by its square", () => {
    fc.assert(
      fc.property(
        fc.nat(1000),
        fc.integer({ min: 1, max: 9999 }),
        fc.integer({ min: 1, max: 3 }),
        (seed, rate, power) => {
          const table = draw(seed);
          const expected = measures(table).map((values) => near(values.map((value) => value * power ** 2)));
          expect(measures(withPrices(table, (price) => rate * price ** power))).toEqual(expected);
        },
      ),
      { numRuns: 20 },
    );
  });

  test('shuffling days shuffles their measures', () => {
    fc.assert(
      fc.property(fc.nat(1000), fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 }), (seed, order) => {
        const table = draw(seed);
        const shuffled = withPrices(
          table,
          (_, row, all) => all[order[Math.floor(row / PER_DAY)] * PER_DAY + (row % PER_DAY)],
        );
        expect(measures(shuffled)).toEqual(
          measures(table).map((values) => order.map((from) => values[from])),
        );
      }),
      { numRuns: 20 },
    );
  });

  test("the machine's time zone changes nothing", async () => {
    const found = [];
    for (const zone of ['America/New_York', 'Pacific/Kiritimati']) {
      vi.stubEnv('TZ', zone);
      const result = await measure(['08', '09', '10'].flatMap((date) => bars(`2024-03-${date}T18:00`, 276)));
      found.push({ offset: new Date(0).getTimezoneOffset(), csv: String(tasks.csv(result.table)) });
    }
    vi.unstubAllEnvs();
    expect(found[0].offset).not.toBe(found[1].offset);
    expect(found[0].csv).toBe(found[1].csv);
  });
});

test('the signature of simulated prices shows the noise, and tsrv the true variance', () => {
  const { table } = simulatedPrices({ length: 200 });
  const truth = table.columns[2].values.filter((value) => value > 0);
  const result = realize(table);
  const { intervals, series } = result.signature;
  for (const [interval, n] of [
    ['30s', 780],
    ['5min', 78],
  ])
    expect(
      series[0].volatility[intervals.indexOf(interval)] ** 2 / (mean(truth) + 2 * n * 0.08 ** 2),
    ).toBeCloseTo(1, 1);
  expect(mean(column(result, 'tsrv')) / mean(truth)).toBeCloseTo(1, 1);
});

describe.skipIf(!hasReference)('market data', () => {
  const shared = (name) => read(readFileSync(referencePath('data', name)));

  test('two-minute counts equal the reference', async () => {
    const { table } = realize(await shared('trades_3assets_2014-09-17.csv'), {
      counts: true,
      interval: '2min',
    });
    expect(table).toEqual(await shared('trade_counts_2min_2014-09-17.csv'));
  });

  test("rv from 15-minute closes tracks the Oxford-Man library's, and reads back", async () => {
    const result = realize(await shared('sp500_15min.csv'), { unit: 'decimal' });
    const library = { table: await shared('sp500_realized.csv') };
    const theirs = new Map(column(library, 'rv5').map((value, row) => [library.table.times[row], value]));
    const pairs = column(result, 'rv')
      .map((value, row) => [value, theirs.get(result.table.times[row])].map(Math.log))
      .filter(([a, b]) => a + b < 0);
    const [a, b, gaps] = [([x]) => x, ([, y]) => y, ([x, y]) => x - y].map((pick) => pairs.map(pick));
    expect(pairs.length).toBeGreaterThan(3000);
    expect(
      (variance(a) + variance(b) - variance(gaps)) / (2 * Math.sqrt(variance(a) * variance(b))),
    ).toBeGreaterThan(0.9);
    // The file has no opens, so ours lacks each day's first quarter of an hour.
    expect(Math.exp(mean(gaps))).toSatisfy((ratio) => ratio > 0.6 && ratio < 1);
    expect(await read(tasks.csv(result.table))).toEqual(result.table);
  });
});
