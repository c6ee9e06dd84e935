// Which columns of a table are the prices, and which are their opens, highs and lows.
import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import { companion, isOpen, isUnadjustedClose } from '../bars/columns.ts';
import { findName } from '../find-name.ts';
import { headingRank } from '../kinds.ts';
import type { Column, Table } from '../table.ts';
import { formatTime } from '../times.ts';
import { means } from '../vocabulary.ts';
import { counted, listed, quoted } from '../wording.ts';
import type { RealizedOptions, Remarks } from './options.ts';

export interface PriceSeries {
  price: Column;
  /** The bars that the price closes, where the table has them. */
  open?: Column;
  close?: Column;
  high?: Column;
  low?: Column;
}

const named = ({ columns }: Table, wanted: string): Column =>
  columns[
    findName(
      columns.map(({ name }) => name),
      wanted,
    )
  ];

/** The main column, and those of other assets: headed alike, and not a further field of one of them. */
function defaultColumns(table: Table): Column[] {
  const main = named(table, table.mainColumn);
  const rank = headingRank(main.name);
  if (rank < 0) return [main];
  const isAlike = (name: string): boolean =>
    headingRank(name) === rank || (rank === 0 && /^[A-Z.]{1,4}$/.test(name));
  const alike = table.columns.filter(({ name, kind }) => kind === main.kind && isAlike(name));
  const assets = alike.filter(({ name }) => !alike.some((other) => name.startsWith(`${other.name} `)));
  // Without headings that say so, the columns of one bar pass for assets.
  const isLettered = /^(c|Column \d+)$/i.test(main.name);
  return isLettered || !assets.includes(main) ? [main] : assets;
}

function refuseRows(
  times: Float64Array,
  isBad: (row: number) => boolean,
  say: (row: number) => string,
  remedy: string,
): void {
  let [first, count] = [-1, 0];
  for (let row = 0; row < times.length; row++) if (isBad(row) && count++ === 0) first = row;
  if (count === 0) return;
  const more = count > 1 ? `, and so in ${counted(count - 1, 'more row')}` : '';
  throw new InputError(`${say(first)} at ${formatTime(times[first])}${more}. ${remedy}`);
}

export function checkPrices(times: Float64Array, series: PriceSeries): void {
  const { price, open, high, low } = series;
  for (const { name, values } of [price, open, high, low].filter((column) => column !== undefined)) {
    refuseRows(
      times,
      (row) => values[row] <= 0,
      (row) => `A price must be above zero, but ${quoted(name)} is ${values[row]}`,
      `Correct it, or have it read as missing with ${mention('missing')}.`,
    );
  }
  if (!high || !low) return;
  refuseRows(
    times,
    (row) => high.values[row] < low.values[row],
    (row) => `${quoted(high.name)} (${high.values[row]}) is below ${quoted(low.name)} (${low.values[row]})`,
    `Correct the prices, or name the right columns with ${mention('high')} and ${mention('low')}.`,
  );
}

export function chooseSeries(table: Table, options: RealizedOptions, { notes }: Remarks): PriceSeries[] {
  const defaults = defaultColumns(table);
  const prices = options.columns ? [...new Set(options.columns.map((name) => named(table, name)))] : defaults;
  const other = prices.find(({ kind }) => kind !== 'prices');
  if (other && !options.counts) {
    throw new InputError(
      `${quoted(other.name)} was read as ${other.kind}, but realized measures need prices. ` +
        `Name the prices with ${mention('columns')}, or if these are prices, say so with ${mention('values')} prices.`,
    );
  }
  if ((options.high ?? options.low) !== undefined && prices.length > 1) {
    throw new InputError(
      `${mention('high')} and ${mention('low')} belong to one series. Name it with ${mention('columns')}.`,
    );
  }
  const candidates = table.columns.filter(({ kind }) => kind !== 'returns').map(({ name }) => name);
  const series = prices.map((price): PriceSeries => {
    const isAlone = defaults.length === 1 && (headingRank(price.name) > 0 || /^c$/i.test(price.name));
    const find = (fits: (name: string) => boolean): Column | undefined => {
      const name = companion(candidates, price.name, isAlone, fits);
      return name === undefined ? undefined : named(table, name);
    };
    const high = options.high === undefined ? find(means.high) : named(table, options.high);
    const low = options.low === undefined ? find(means.low) : named(table, options.low);
    const close = means.adjusted(price.name) ? find(isUnadjustedClose) : price;
    const open = find(isOpen);
    return { price, open, close, ...(high && low && high !== low && { high, low }) };
  });
  const used = series.flatMap((one) => Object.values(one));
  const unused = table.columns.filter((column) => column.kind !== 'counts' && !used.includes(column));
  if (unused.length > 0)
    notes.push(
      `Not used: ${listed(unused.map(({ name }) => name))}; ${mention('columns')} chooses the series`,
    );
  return series;
}
