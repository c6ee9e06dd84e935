// Simulated stand-ins for the files that the manual's commands name.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import writeXlsxFile from 'write-excel-file/node';
import { simulateModel } from '../../src/engine/models/simulate.ts';
import { Random } from '../../src/engine/numerics/random.ts';

/** From 2000 to 2022, which holds every date in the manual. */
const MONTHS = 276;
const COUNTS = 24;
const SECTORS = ['XLB', 'XLE', 'XLF', 'XLI', 'XLK'];

const random = Random.from('manual');
const simulated = (seed) => simulateModel({ fixed: { mu: 1, phi: 0.95, sigma: 0.25 }, seed }, MONTHS);
const [market, logVariance] = simulated(1).map(({ values }) => Array.from(values));
const dates = market.map((_, month) => new Date(Date.UTC(2000, month, 1)).toISOString().slice(0, 10));

function compound(returns) {
  let price = 100;
  return returns.map((value) => (price *= Math.exp(value / 100)));
}

const pricesOf = (names) =>
  Object.fromEntries(
    names.map((name, index) => [
      name,
      compound(Array.from(simulated(index + 2)[0].values, (own, t) => own + market[t])),
    ]),
  );

function poisson(mean) {
  let count = 0;
  for (let time = -Math.log(random.uniform()); time < mean; time -= Math.log(random.uniform())) count++;
  return count;
}

function tables() {
  const close = compound(market);
  const measure = (noise) => logVariance.map((h) => Math.exp(h + noise * random.normal()));
  const away = (sign) => close.map((price) => price * (1 + 0.02 * sign * random.uniform()));
  const counts = (seed) =>
    Array.from(simulated(seed)[1].values.subarray(0, COUNTS), (h) => poisson(20 * Math.exp(h)));
  const seconds = Array.from({ length: 25 * 200 }, (_, i) => 86_400 * Math.floor(i / 200) + 30 * (i % 200));
  return {
    'prices.csv': { date: dates, close, high: away(1), low: away(-1) },
    'spx.csv': {
      date: dates,
      return: market,
      rk: measure(0.4),
      vix: measure(0.2).map((v) => Math.sqrt(12 * v)),
    },
    'returns.csv': { date: dates, return: market },
    'vix.csv': { date: dates, vix: measure(0.2) },
    'ohlc.csv': { date: dates, high: away(1), low: away(-1), close },
    'nile.csv': { date: dates, flow: logVariance.map((h) => 900 + 100 * (h + random.normal())) },
    'counts.csv': { date: dates.slice(0, COUNTS), A: counts(1), B: counts(2), C: counts(3) },
    'currencies.csv': { date: dates, ...pricesOf(['CHF', 'EUR', 'GBP', 'JPY']) },
    ...Object.fromEntries(
      ['book', 'funds', 'sectors'].map((name) => [`${name}.csv`, { date: dates, ...pricesOf(SECTORS) }]),
    ),
    'trades.csv': {
      time: seconds.map((second) => new Date(Date.UTC(2020, 0, 6, 10, 0, second)).toISOString().slice(0, 19)),
      price: compound(seconds.map(() => 0.02 * random.normal())),
    },
  };
}

function rowsOf(table) {
  const columns = Object.values(table);
  return [Object.keys(table), ...columns[0].map((_, row) => columns.map((column) => column[row]))];
}

export async function writeManualFiles(folder) {
  for (const [name, table] of Object.entries(tables()))
    writeFileSync(join(folder, name), rowsOf(table).join('\n'));
  await writeXlsxFile(rowsOf({ date: dates, ...pricesOf(['DAX']) })).toFile(join(folder, 'dax.xlsx'));
}
