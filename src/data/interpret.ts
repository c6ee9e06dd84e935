import { InputError } from '../engine/input-error.ts';
import { findName } from './find-name.ts';
import { detectFrequency } from './frequency.ts';
import type { Context } from './grid.ts';
import { guessKind, guessMainColumn, guessUnit, headingRank, type RawColumn } from './kinds.ts';
import type { Body } from './layout/read-body.ts';
import type { Column, Table } from './table.ts';
import { quoted } from './wording.ts';

/** Without names, four columns of which the second and third always enclose the others are open, high, low and close. */
function unnamedClose(columns: RawColumn[]): string | undefined {
  if (columns.length < 4 || !columns.every(({ name }) => /^Column \d+$/.test(name))) return undefined;
  const [open, high, low, close] = columns.map(({ values }) => values);
  const outside = close.filter(
    (last, i) => Math.max(open[i], last) > high[i] || Math.min(open[i], last) < low[i],
  );
  return outside.length <= 0.02 * close.length ? columns[3].name : undefined;
}

function chooseMain(columns: (Column & RawColumn)[], wanted: string | undefined): Column & RawColumn {
  const names = columns.map(({ name }) => name);
  if (wanted === undefined) return columns[names.indexOf(unnamedClose(columns) ?? guessMainColumn(columns))];
  const ofField = names.includes(wanted) ? undefined : columns.find(({ field }) => field === wanted);
  return ofField ?? columns[findName(names, wanted)];
}

/** A broken number in the main column, or a price column that could not be read at all, is too grave for a note. */
function checkMain(main: RawColumn, { sources, textColumns }: Body, isChosen: boolean): void {
  const heading = main.field ?? main.name;
  const source = sources.find(({ name }) => name === heading);
  if (source?.unreadable.withDigits) {
    throw new InputError(
      `${source.describe(source.unreadable.withDigits)} is not a number. Correct it, or have it read as missing with --missing.`,
    );
  }
  const better = textColumns.find(
    (name) =>
      headingRank(name) > Math.max(1, headingRank(heading)) ||
      (headingRank(name) > 0 && headingRank(heading) < 0),
  );
  if (better === undefined || isChosen) return;
  throw new InputError(
    `The column ${quoted(better)} should hold the prices, but most of its cells are not numbers. ` +
      'Correct them, name their mark for a missing value with --missing, or choose another --main-column.',
  );
}

/** Decides what the numbers are: prices or returns, in which unit, how often, and which column matters most. */
export function interpret(body: Body, { options, notes, guesses }: Context): Table {
  const frequency = detectFrequency(body.times);
  const guessed = body.columns.map((column) => ({ ...column, kind: guessKind(column) }));
  const main = chooseMain(guessed, options.mainColumn);
  checkMain(main, body, options.mainColumn !== undefined);
  const kind = options.values ?? main.kind;
  const mainUnit = kind === 'returns' ? guessUnit(main, frequency) : undefined;
  const columns = guessed.map((column): Column => {
    const { name, values } = column;
    const own = column.kind === main.kind ? kind : column.kind;
    if (own !== 'returns') return { name, values, kind: own };
    const guess = guessUnit(column, frequency);
    // Columns of one file usually share a unit, so a clear case settles a doubtful one.
    const unit = guess.doubtful && mainUnit && !main.percentSign ? mainUnit.unit : guess.unit;
    const followsMain = mainUnit ? unit === mainUnit.unit : !column.percentSign;
    return { name, values, kind: own, unit: (followsMain && options.unit) || unit };
  });

  const unit = mainUnit && (options.unit ?? mainUnit.unit);
  Object.assign(guesses, { mainColumn: main.name, values: kind }, unit && { unit });
  notes.push(`Main column ${quoted(main.name)}, read as ${unit ? `${unit} ` : ''}${kind}`);
  if (mainUnit?.doubtful && !options.unit) {
    notes.push(`The size of the returns leaves their unit in doubt: if they are not ${unit}, set --unit`);
  }
  if (frequency.periodsPerYear !== undefined) {
    notes.push(`Frequency ${frequency.name}, ${frequency.periodsPerYear} per year`);
  }
  return { ...(body.times && { times: body.times }), columns, mainColumn: main.name, frequency };
}
