import { InputError } from '../engine/input-error.ts';
import { mention } from '../engine/mention.ts';
import { extent, typical } from './arrays.ts';
import { findName } from './find-name.ts';
import { detectFrequency } from './frequency.ts';
import type { Context } from './grid.ts';
import { guessKind, guessMainColumn, guessUnit, headingRank, type RawColumn } from './kinds.ts';
import type { Body } from './layout/read-body.ts';
import type { Column, Table } from './table.ts';
import { means } from './vocabulary.ts';
import { quoted } from './wording.ts';

/** Where headings do not tell: four prices of which the second and third closely enclose the others end in the close. */
function closeOfBar(columns: RawColumn[], guess: string): string | undefined {
  const names = columns.map(({ name }) => name);
  const lettered = ['o', 'h', 'l', 'c'].map((letter) => names.find((name) => name.toLowerCase() === letter));
  if (lettered.every(Boolean)) return lettered[3];
  const bar = columns.slice(names.indexOf(guess), names.indexOf(guess) + 4);
  if (bar.length < 4 || bar.some(({ field }) => field) || headingRank(guess) > 0) return undefined;
  const [open, high, low, close] = bar.map(({ values }) => values);
  const outside = close.filter(
    (last, i) => Math.max(open[i], last) > high[i] || Math.min(open[i], last) < low[i],
  );
  const isNarrow = typical(close.length, (i) => high[i] / low[i] || 1) < 1.5;
  const [least, most] = extent(close);
  return isNarrow && least < most && outside.length <= 0.02 * close.length ? bar[3].name : undefined;
}

const basisPoints = /(?<![a-z])(?:bps?|basis points?)(?![a-z])/i;

/** Returns are kept in percent or as decimals. The heading changes too, so that an export is not divided again. */
function withoutBasisPoints(column: Column & RawColumn, notes: string[]): Column & RawColumn {
  const { name, field, kind, values, percentSign } = column;
  const heading = field ?? name;
  const isInBasisPoints =
    kind === 'returns' && !percentSign && means.returns(heading) && basisPoints.test(heading);
  // "BP" alone is as likely to be the company.
  if (!isInBasisPoints || /^BP\b|^BP_|[ _]BP$/.test(heading)) return column;
  notes.push(`${quoted(heading)} converted from basis points to percent`);
  return {
    ...column,
    name: name.endsWith(heading) ? name.replace(basisPoints, '%') : name,
    values: values.map((value) => value / 100),
    percentSign: true,
  };
}

function chooseMain(columns: (Column & RawColumn)[], wanted: string | undefined): Column & RawColumn {
  const names = columns.map(({ name }) => name);
  if (wanted === undefined) {
    const guess = guessMainColumn(columns);
    return columns[names.indexOf(closeOfBar(columns, guess) ?? guess)];
  }
  const ofField = names.includes(wanted) ? undefined : columns.find(({ field }) => field === wanted);
  return ofField ?? columns[findName(names, wanted)];
}

/** A broken number in the main column, or a price column that could not be read at all, is too grave for a note. */
function checkMain(main: RawColumn, { sources, textColumns }: Body, isChosen: boolean): void {
  const heading = main.field ?? main.name;
  const source = sources.find(({ name }) => name === heading);
  if (source?.unreadable.withDigits) {
    throw new InputError(
      `${source.describe(source.unreadable.withDigits)} is not a number. Correct it, or have it read as missing with ${mention('missing')}.`,
    );
  }
  const better = textColumns
    .filter((name) => !means.date(name) && !means.otherDate(name) && !/type|flag|source|status/i.test(name))
    .find(
      (name) =>
        headingRank(name) > Math.max(1, headingRank(heading)) ||
        (headingRank(name) > 0 && headingRank(heading) < 0),
    );
  if (better === undefined || isChosen) return;
  throw new InputError(
    `The column ${quoted(better)} should hold the prices, but most of its cells are not numbers. ` +
      `Correct them, name their mark for a missing value with ${mention('missing')}, or choose another ${mention('mainColumn')}.`,
  );
}

/** Decides what the numbers are: prices or returns, in which unit, how often, and which column matters most. */
export function interpret(body: Body, { options, notes, guesses }: Context): Table {
  const frequency = detectFrequency(body.times);
  const guessed = body.columns.map((column) =>
    withoutBasisPoints({ ...column, kind: guessKind(column) }, notes),
  );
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
    notes.push(
      `The size of the returns leaves their unit in doubt: if they are not ${unit}, set ${mention('unit')}`,
    );
  }
  if (frequency.periodsPerYear !== undefined) {
    notes.push(`Frequency ${frequency.name}, ${frequency.periodsPerYear} per year`);
  }
  return { ...(body.times && { times: body.times }), columns, mainColumn: main.name, frequency };
}
