import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import { countSteps, rowsWhere } from '../arrays.ts';
import type { Context } from '../grid.ts';
import { DAY, dayOf, formatTime, hasClock } from '../times.ts';
import { counted } from '../wording.ts';

/** Where each row of the file goes on the table's time axis. */
export interface Arrangement {
  times: Float64Array;
  /** For each row of the file, its row in the table, or -1 if it is dropped. */
  slots: Int32Array;
  /** Rows that repeat a time of their own series. */
  repeats: number;
}

/** The file's rows, oldest first. Rows with the same time keep their order, reversed in a newest-first file. */
export function timeOrder(times: Float64Array): { order: Int32Array; up: number; down: number } {
  const { up, down } = countSteps(times);
  const order = rowsWhere(times.length, () => true);
  if (down > up) order.reverse();
  if (up > 0 && down > 0) order.sort((a, b) => times[a] - times[b]);
  return { order, up, down };
}

/** Series share a row where they share a time. A time that one series repeats gets a row for each repeat. */
export function arrange(
  times: Float64Array,
  order: Int32Array,
  series: Uint16Array | undefined,
  rule: 'keep' | 'first' | 'last' = 'keep',
): Arrangement {
  const axis = new Float64Array(times.length);
  const slots = new Int32Array(times.length);
  const latest = new Int32Array(series ? 2 ** 16 : 1).fill(-1);
  let length = 0;
  let start = 0;
  let repeats = 0;
  for (let i = 0; i < order.length; i++) {
    const row = order[i];
    const key = series ? series[row] : 0;
    if (length === 0 || times[row] !== axis[start]) start = length;
    const previous = latest[key];
    const isRepeat = previous >= 0 && times[previous] === times[row];
    if (isRepeat) repeats++;
    if (isRepeat && rule === 'first') {
      slots[row] = -1;
      continue;
    }
    slots[row] = isRepeat && rule === 'keep' ? slots[previous] + 1 : start;
    if (isRepeat && rule === 'last') slots[previous] = -1;
    if (slots[row] === length) axis[length++] = times[row];
    latest[key] = row;
  }
  return { times: length === axis.length ? axis : axis.slice(0, length), slots, repeats };
}

/** A daily close stamped 16:00 belongs to its date, and must join with files that give only that. */
export function dropIdleClock(times: Float64Array, order: Int32Array, { notes }: Context): void {
  if (!hasClock(times)) return;
  for (let i = 1; i < order.length; i++) {
    const [time, before] = [times[order[i]], times[order[i - 1]]];
    if (time !== before && dayOf(time) === dayOf(before)) return;
  }
  if (times.every((time) => time === times[0])) return;
  for (let i = 0; i < times.length; i++) times[i] = dayOf(times[i]) * DAY;
  notes.push('Times of day left out, because no day has more than one');
}

/** A few repeated dates are flagged. Many mean that the rows are not one series, and returns across them would be nonsense. */
export function accountForRepeats(
  { times, slots, repeats }: Arrangement,
  { options, notes, guesses }: Context,
): void {
  if (repeats === 0) return;
  const rule = options.duplicates;
  if (!rule && repeats > Math.max(2, 0.2 * slots.length) && !hasClock(times)) {
    const example = times.find((time, i) => time === times[i - 1]) as number;
    throw new InputError(
      `${counted(repeats, 'row')} of ${slots.length} repeat a date, such as ${formatTime(example)}. If they belong to ` +
        `different series, name the column that tells them apart with ${mention('seriesColumn')}. ` +
        `Otherwise choose ${mention('duplicates')} first, last or keep.`,
    );
  }
  guesses.duplicates = rule ?? 'keep';
  notes.push(
    rule && rule !== 'keep'
      ? `${counted(repeats, 'row')} with a duplicate date dropped, keeping the ${rule} of each`
      : `${counted(repeats, 'row')} with a duplicate date kept; ${mention('duplicates')} first or last drops them`,
  );
}
