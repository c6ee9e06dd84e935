import { InputError } from '../engine/input-error.ts';
import { mention } from '../engine/mention.ts';
import { take } from './arrays.ts';
import { distinctNames } from './find-name.ts';
import { detectFrequency } from './frequency.ts';
import type { Column, Table } from './table.ts';
import { formatTime } from './times.ts';
import { counted, quoted } from './wording.ts';

export interface NamedTable {
  /** The file's name. */
  name: string;
  table: Table;
}

/** What the user calls the things that are joined. */
type Source = 'file' | 'dataset';

function joinableTimes({ name, table: { times } }: NamedTable, source: Source): Float64Array {
  if (!times)
    throw new InputError(
      `${quoted(name)} has no dates to join on. ${source === 'file' ? 'Import' : 'Use'} it on its own.`,
    );
  const repeated = times.find((time, row) => time === times[row - 1]);
  if (repeated === undefined) return times;
  throw new InputError(
    `${quoted(name)} has ${formatTime(repeated)} more than once, so it cannot be joined on date. ` +
      `${source === 'file' ? 'Choose a row' : 'Import it again'} with ${mention('duplicates')} first or ${mention('duplicates')} last.`,
  );
}

/** For each of `wanted`, its row in `times`, or -1. Both are in order. */
function matchRows(times: Float64Array, wanted: Float64Array): Int32Array {
  let row = 0;
  return Int32Array.from(wanted, (time) => {
    while (times[row] < time) row++;
    return times[row] === time ? row : -1;
  });
}

/** A return, or a count, belongs to one period. Beside a row that was dropped it no longer covers the step. */
function droppedNotes(
  { name, table }: NamedTable,
  times: Float64Array,
  shared: Float64Array,
  source: Source,
): string[] {
  const kept = matchRows(shared, times);
  const dropped = times.filter((_, row) => kept[row] < 0);
  if (dropped.length === 0) return [];
  const inside = dropped.filter((time) => time > shared[0] && time < shared[shared.length - 1]);
  const examples = Array.from(inside.subarray(0, 3), (time) => formatTime(time)).join(', ');
  const notes = [
    `${quoted(name)}: dropped ${counted(dropped.length, 'row')} of ${times.length} that another ${source} lacks: ` +
      `${dropped.length - inside.length} outside the shared period and ${inside.length} inside it` +
      (examples && ` (${examples}${inside.length > 3 ? ', ...' : ''})`),
  ];
  if (inside.length > 0 && table.columns.some((column) => column.kind === 'returns')) {
    notes.push(`${quoted(name)}: the returns of the dropped rows are lost, not added to the next row`);
  }
  return notes;
}

/** Keeps the dates that every file has. A name that several files use gets its file's name in front. */
export function joinTables(
  sources: NamedTable[],
  source: Source = 'file',
): { table: Table; notes: string[] } {
  if (sources.length === 1) return { table: sources[0].table, notes: [] };
  const axes = sources.map((named) => joinableTimes(named, source));
  const shared = axes.reduce((common, times) => {
    const rows = matchRows(times, common);
    return common.filter((_, i) => rows[i] >= 0);
  });
  if (shared.length === 0) {
    const spans = sources.map(
      ({ name }, i) =>
        `${quoted(name)} runs from ${formatTime(axes[i][0])} to ${formatTime(axes[i][axes[i].length - 1])}`,
    );
    throw new InputError(
      `The ${source}s have no date in common: ${spans.join('; ')}. ${source === 'file' ? 'Import' : 'Use'} them separately.`,
    );
  }

  const uses = new Map<string, number>();
  for (const { name } of sources.flatMap(({ table }) => table.columns))
    uses.set(name, (uses.get(name) ?? 0) + 1);
  const labels = distinctNames(
    sources.map(({ name }) => name.replace(/^.*[\\/]/, '').replace(/\.[a-z]\w{1,6}$/i, '')),
  );
  const labelled = sources.flatMap(({ table }, i): Column[] => {
    const rows = matchRows(axes[i], shared);
    return table.columns.map((column) => ({
      ...column,
      name: uses.get(column.name) === 1 ? column.name : `${labels[i]} ${column.name}`,
      values: take(column.values, rows),
    }));
  });
  const names = distinctNames(labelled.map((column) => column.name));
  const [{ table: first }] = sources;
  const frequencies = new Set(sources.map(({ table }) => table.frequency.name));
  return {
    table: {
      times: shared,
      columns: labelled.map((column, i) => ({ ...column, name: names[i] })),
      mainColumn: names[first.columns.findIndex((column) => column.name === first.mainColumn)],
      frequency: detectFrequency(shared),
    },
    notes: [
      `Joined ${sources.length} ${source}s on the ${counted(shared.length, 'date')} that they share`,
      ...(frequencies.size > 1 ? [`The ${source}s differ in frequency: ${[...frequencies].join(', ')}`] : []),
      ...sources.flatMap((named, i) => droppedNotes(named, axes[i], shared, source)),
    ],
  };
}
