import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import { extent } from '../arrays.ts';
import type { NumberColumn } from '../cells/number-column.ts';
import { settleNumbers } from '../cells/settle-numbers.ts';
import { distinctNames } from '../find-name.ts';
import type { Context } from '../grid.ts';
import type { RawColumn } from '../kinds.ts';
import { checkLimit } from '../limits.ts';
import type { QualityFlag } from '../quality.ts';
import { counted, listed } from '../wording.ts';
import { accountForRepeats, arrange, dropIdleClock, timeOrder, type Arrangement } from './arrange.ts';
import { BlockReader, type Seam } from './block-reader.ts';
import type { Layout } from './layout.ts';
import { findTickers, widen } from './panel.ts';

/** Numeric columns, oldest first. */
export interface Series {
  times?: Float64Array;
  columns: RawColumn[];
  /** The columns that told a long table's series apart. */
  keys?: string[];
}

export interface Body extends Series {
  /** The columns as the file has them, to say where a fault is. */
  sources: NumberColumn[];
  flags: QualityFlag[];
  /** The names of the columns that hold words. */
  textColumns: string[];
}

const isNumeric = (column: NumberColumn): boolean => column.numbers > column.unreadable.count;

function placed(values: Float64Array, slots: Int32Array, length: number): Float64Array {
  const result = new Float64Array(length).fill(NaN);
  for (let row = 0; row < slots.length; row++) if (slots[row] >= 0) result[slots[row]] = values[row];
  return result;
}

const placeAll = (columns: RawColumn[], { times, slots }: Arrangement): RawColumn[] =>
  columns.map((column) => ({ ...column, values: placed(column.values, slots, times.length) }));

/** Rows after a seam carry the table on if they lie outside the dates so far, or share just the boundary. */
function endOfTable(times: Float64Array, seams: Seam[]): Seam | undefined {
  let [first, last] = [Infinity, -Infinity];
  return seams.find((seam, i) => {
    const before = extent(times.subarray(seams[i - 1]?.index ?? 0, seam.index));
    [first, last] = [Math.min(first, before[0]), Math.max(last, before[1])];
    const [from, to] = extent(times.subarray(seam.index, seams[i + 1]?.index));
    return from < last && to > first;
  });
}

function blockSeries(reader: BlockReader, { grid, names }: Layout, context: Context): Series {
  const { options, notes } = context;
  const columns = reader.numbers.filter(isNumeric).map(({ name, values, percents, numbers }): RawColumn => ({
    name,
    values,
    percentSign: percents > 0,
    isFraction: (grid.fractions?.[names.indexOf(name)] ?? 0) > numbers / 2,
  }));
  if (!reader.dates) {
    if (options.seriesColumn !== undefined && options.seriesColumn !== 'none') {
      throw new InputError(
        `A long table needs dates to line its series up. Name them with ${mention('dateColumn')}.`,
      );
    }
    return { columns: columns.map((column) => ({ ...column, values: column.values.slice() })) };
  }
  let times = reader.dates.finish(context, grid.uses1904);
  let { order, up, down } = timeOrder(times);
  dropIdleClock(times, order, context);
  const tickers = findTickers(reader.labels, columns, { times, order }, names, options.seriesColumn);
  const end = tickers || options.duplicates ? undefined : endOfTable(times, reader.seams);
  if (end) {
    notes.push(
      `Another table, over the same dates, starts at row ${end.row} and was left out; ${mention('headerRow')} reads it instead`,
    );
    times = times.subarray(0, end.index);
    ({ order, up, down } = timeOrder(times));
  }
  if (down > 0 && up === 0) notes.push('The rows run from newest to oldest and were reversed');
  else if (down > 0 && !tickers)
    notes.push(`${counted(Math.min(up, down), 'row')} out of order; the rows were sorted by date`);
  const arrangement = arrange(times, order, tickers?.codes, options.duplicates);
  accountForRepeats(arrangement, context);
  return {
    times: arrangement.times,
    keys: tickers?.sources,
    columns: tickers ? widen(columns, tickers, arrangement, context) : placeAll(columns, arrangement),
  };
}

/** Tables side by side, on every date that any of them has. */
function lineUp(parts: Series[]): Series {
  const lengths = parts.map((part) => part.times?.length ?? 0);
  const starts = [0];
  for (const length of lengths) starts.push(starts[starts.length - 1] + length);
  const all = new Float64Array(starts[parts.length]);
  const keys = new Uint16Array(all.length);
  parts.forEach((part, i) => {
    all.set(part.times ?? [], starts[i]);
    keys.fill(i, starts[i], starts[i + 1]);
  });
  const { times, slots, repeats } = arrange(all, timeOrder(all).order, keys);
  checkLimit('cells', times.length * parts.flatMap((part) => part.columns).length);
  const columns = parts.flatMap((part, i) =>
    placeAll(part.columns, { times, repeats, slots: slots.subarray(starts[i], starts[i + 1]) }),
  );
  return { times, columns };
}

function refuseWithoutNumbers(columns: NumberColumn[], words: string[]): never {
  const flawed = columns.find(({ unreadable }) => unreadable.count > 0);
  const cause = flawed
    ? `${flawed.describe(flawed.unreadable.examples[0])} is not a number.`
    : words.length > 0
      ? `${listed(words)} ${words.length === 1 ? 'holds' : 'hold'} text.`
      : 'There are only dates and missing values.';
  throw new InputError(
    `No column of numbers was found. ${cause} Check the file, and its ${mention('delimiter')} or ${mention('headerRow')}.`,
  );
}

/** The one scan of the whole file. */
export async function readBody(layout: Layout, context: Context): Promise<Body> {
  const all = layout.blocks.map((block) => new BlockReader(layout, block, context));
  await layout.grid.scan((cells, row) => {
    if (row < layout.firstRow) return true;
    let isOpen = false;
    for (let i = 0; i < all.length; i++) {
      if (all[i].isOpen) all[i].add(cells, row);
      isOpen ||= all[i].isOpen;
    }
    return isOpen;
  });
  for (const reader of all) reader.finish();

  const numbers = all.flatMap((reader) => reader.numbers);
  const labels = all.flatMap((reader) => reader.labels);
  const sources = numbers.filter(isNumeric);
  const spoilt = numbers.filter((column) => !isNumeric(column) && column.unreadable.count > 0);
  const wordy = [...spoilt, ...labels].map(({ name }) => name);
  if (sources.length === 0)
    refuseWithoutNumbers(
      numbers,
      labels.map(({ name, labels: words }) => `${name}: ${words[0]}`),
    );
  const flags = settleNumbers(sources, layout.grid.delimiter, context);
  const parts = all
    .filter((reader) => reader.numbers.some(isNumeric))
    .map((reader) => blockSeries(reader, layout, context));
  const { times, columns } = parts.length > 1 ? lineUp(parts) : parts[0];

  const textColumns = wordy.filter((name) => !parts.some(({ keys }) => keys?.includes(name)));
  const empty = numbers.filter(
    (column) => column.numbers + column.unreadable.count === 0 && !/^Column \d+$/.test(column.name),
  );
  if (textColumns.length > 0) context.notes.push(`Left out as text: ${listed(textColumns)}`);
  if (empty.length > 0) context.notes.push(`Left out as empty: ${listed(empty.map(({ name }) => name))}`);
  const filled = columns.filter((column) => !column.values.every(Number.isNaN));
  if (filled.length === 0) refuseWithoutNumbers([], []);
  const names = distinctNames(filled.map(({ name }) => name));
  return {
    times,
    columns: filled.map((column, i) => ({ ...column, name: names[i] })),
    sources,
    flags,
    textColumns,
  };
}
