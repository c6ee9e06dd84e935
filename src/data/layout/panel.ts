import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import type { LabelColumn } from '../cells/label-column.ts';
import { findNameOrNumber } from '../find-name.ts';
import type { Context } from '../grid.ts';
import { columnRank, guessKind, type RawColumn } from '../kinds.ts';
import { checkLimit, limits } from '../limits.ts';
import { means } from '../vocabulary.ts';
import { counted, listed, quoted } from '../wording.ts';
import { arrange, type Arrangement } from './arrange.ts';

/** The rows of a file in time order, where it has dates. */
export interface Timeline {
  times: Float64Array;
  order: Int32Array;
}

/** The sum of the steps between consecutive values of each series. */
function travel(values: Float64Array, order: Int32Array, series?: Uint16Array): number {
  const last = new Float64Array(limits.columns + 2).fill(NaN);
  let total = 0;
  for (const row of order) {
    if (Number.isNaN(values[row])) continue;
    const key = series ? series[row] : 0;
    total += Math.abs(values[row] - last[key]) || 0;
    last[key] = values[row];
  }
  return total;
}

/** The field that best stands for a ticker: as with the main column of a wide table. */
function mainField(fields: RawColumn[], wanted: string | undefined): RawColumn {
  const rank = (field: RawColumn): number => columnRank(field) || (guessKind(field) === 'counts' ? -1 : 0);
  const ranks = fields.map(rank);
  return fields.find((field) => field.name === wanted) ?? fields[ranks.indexOf(Math.max(...ranks))];
}

/** Several columns that only together leave no date repeated, such as a country and a measure. */
function combinedKey(
  candidates: LabelColumn[],
  { times, order }: Timeline,
  repeats: number,
): LabelColumn | undefined {
  let key: LabelColumn | undefined;
  let left = repeats;
  for (const label of candidates.filter(({ labels }) => labels.length <= limits.columns)) {
    const joined = key?.joinedWith(label) ?? label;
    const remaining = arrange(times, order, joined.codes).repeats;
    if (remaining < left) [key, left] = [joined, remaining];
  }
  // Labels that merely vary, as on a list of trades, leave most series nearly empty.
  const isFull = key !== undefined && times.length > 0.5 * key.labels.length * (times.length - repeats);
  return left === 0 && isFull ? key : undefined;
}

/** The column of tickers, if the table is long: it is headed so, or it explains repeated dates or leaping prices. */
export function findTickers(
  labels: LabelColumn[],
  fields: RawColumn[],
  { times, order }: Timeline,
  names: string[],
  option: string | undefined,
): LabelColumn | undefined {
  if (option === 'none') return undefined;
  if (option !== undefined) {
    const name = names[findNameOrNumber(names, option)];
    const given = labels.find((label) => label.name === name);
    if (given) return given;
    throw new InputError(
      `${quoted(name)} holds the dates, so it cannot be the ${mention('seriesColumn')} too.`,
    );
  }
  const candidates = labels.filter(({ labels: { length } }) => length > 1 && length <= times.length / 2);
  if (candidates.length === 0) return undefined;
  const { repeats } = arrange(times, order, undefined);
  const { values } = mainField(fields, undefined);
  const together = travel(values, order);
  const isNamed = (label: LabelColumn): boolean => means.identifier(label.name);
  const fitting = candidates
    .map((label) => ({ label, left: arrange(times, order, label.codes).repeats }))
    .filter(({ label, left }) => {
      if (label.labels.length > limits.columns) return isNamed(label) && repeats > times.length / 2;
      if (repeats > 0.2 * times.length && left < 0.1 * repeats) return true;
      return isNamed(label) || travel(values, order, label.codes) < 0.2 * together;
    });
  const best = fitting
    .sort((a, b) => a.left - b.left || Number(isNamed(b.label)) - Number(isNamed(a.label)))
    .at(0);
  if ((best?.left ?? repeats) <= 0.2 * times.length) return best?.label;
  return combinedKey(candidates, { times, order }, repeats) ?? best?.label;
}

/** A column for each ticker. Those of the main field carry just its name, and the others the field's too. */
export function widen(
  fields: RawColumn[],
  tickers: LabelColumn,
  { times, slots }: Arrangement,
  { options, notes, guesses }: Context,
): RawColumn[] {
  const names = tickers.labels.map((label) => label.normalize() || '(blank)');
  checkLimit('columns', names.length);
  checkLimit('cells', names.length * times.length);
  const main = mainField(fields, options.mainColumn);
  const others = fields.filter((field) => field !== main);
  const width = fields.length * names.length;
  const fits = width <= limits.columns && width * times.length <= limits.cells;
  if (tickers.sources.length === 1) guesses.seriesColumn = tickers.name;
  notes.push(
    `Long table: ${quoted(main.name)} spread into ${counted(names.length, 'column')}, one for each ${quoted(tickers.name)}`,
  );
  if (!fits)
    notes.push(
      `Left out for size: ${listed(others.map(({ name }) => name))}; ${mention('mainColumn')} picks one instead`,
    );

  const { codes, variants } = tickers;
  if (variants.length > 0) notes.push(`Taken as other spellings of a ticker: ${listed(variants)}`);
  return [main, ...(fits ? others : [])].flatMap((field) => {
    const columns = names.map((name) => ({
      ...field,
      name: field === main ? name : `${name} ${field.name}`,
      field: field.name,
      values: new Float64Array(times.length).fill(NaN),
    }));
    for (let row = 0; row < slots.length; row++) {
      if (slots[row] >= 0) columns[codes[row]].values[slots[row]] = field.values[row];
    }
    return columns;
  });
}
