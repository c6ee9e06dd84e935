import { presentRows, rowsWhere, take, typical } from './arrays.ts';
import type { Column, Table } from './table.ts';
import { DAY, formatTime } from './times.ts';
import { counted } from './wording.ts';

/** Something in the data that deserves a look. A flag never changes the data. */
export interface QualityFlag {
  kind:
    | 'gap'
    | 'duplicate'
    | 'missing'
    | 'unreadable'
    | 'non-positive'
    | 'stale'
    | 'zero-returns'
    | 'split'
    | 'spike'
    | 'jump';
  /** Absent where the flag is about the dates. */
  column?: string;
  count: number;
  /** A whole sentence, without the column's name. */
  message: string;
  /** Where: the first few dates, or observation numbers in undated data. */
  examples: string[];
}

const EXAMPLES = 5;
const STALE_RUN = 5;
const SPLIT_RATIOS = [1.5, 2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 40, 50, 100, 1000];

/** Rows of the table, and what is wrong with them. */
type Finding = [kind: QualityFlag['kind'], rows: ArrayLike<number>, message: (count: number) => string];

function timeFindings({ times, frequency }: Table): Finding[] {
  if (!times) return [];
  const step = typical(times.length - 1, (i) => times[i + 1] - times[i]);
  // Nights, weekends and a holiday beside them are no gaps.
  const closure = frequency.name === 'daily' && frequency.periodsPerYear === 365 ? 0 : 5 * DAY;
  const longest = Math.max(closure, (frequency.name === 'irregular' ? 5 : 1.7) * step);
  return [
    [
      'gap',
      rowsWhere(times.length, (row) => times[row] - times[row - 1] > longest),
      (count) =>
        `${counted(count, 'gap')} of more than ${counted(Math.floor(longest / DAY), 'day')} between rows.`,
    ],
    [
      'duplicate',
      rowsWhere(times.length, (row) => times[row] === times[row - 1]),
      (count) => `${counted(count, 'row')} with the same date as the row before.`,
    ],
  ];
}

/** Moves far larger than those around them, as positions in `moves`. Volatility clusters, so the yardstick is local. */
function outliers(moves: Float64Array, least: number): number[] {
  const found: number[] = [];
  for (let i = 0; i < moves.length; i++) {
    if (!(Math.abs(moves[i]) > least)) continue;
    const around = moves.subarray(Math.max(0, i - 20), i + 21).filter((move) => move !== 0);
    if (Math.abs(moves[i]) > 15 * typical(around.length, (j) => Math.abs(around[j]))) found.push(i);
  }
  return found;
}

/** `moves[i]` is the log return, in decimals, that ends at `rows[i]`. */
function moveFindings(moves: Float64Array, rows: Int32Array, isPrice: boolean): Finding[] {
  const found: Record<'stale' | 'spike' | 'split' | 'jump', number[]> = {
    stale: [],
    spike: [],
    split: [],
    jump: [],
  };
  let zeros = 0;
  for (let i = 0; i < moves.length; i++) {
    zeros = moves[i] === 0 ? zeros + 1 : 0;
    if (zeros === STALE_RUN - 1) found.stale.push(rows[i - zeros + 1]);
  }
  const usual = typical(moves.length, (i) => Math.abs(moves[i]));
  let undone = -1;
  for (const i of outliers(moves, Math.max(0.05, 5 * usual))) {
    if (i === undone) continue;
    const size = Math.abs(moves[i]);
    const isSpike = isPrice && Math.abs(moves[i] + moves[i + 1]) < 0.2 * size;
    const isSplit = SPLIT_RATIOS.some((ratio) => Math.abs(size - Math.log(ratio)) < 0.05);
    if (isSpike) undone = i + 1;
    found[isSpike ? 'spike' : isSplit ? 'split' : 'jump'].push(rows[i]);
  }
  const zeroRows = rowsWhere(moves.length, (i) => moves[i] === 0).map((i) => rows[i]);
  return [
    [
      'split',
      found.split,
      (n) => `${counted(n, 'jump')} by a round ratio, like a split or a change of unit.`,
    ],
    ['spike', found.spike, (n) => `${counted(n, 'large move')} undone in the next row, like a typo.`],
    ['jump', found.jump, (n) => `${counted(n, 'move')} over 15 times the size of those nearby.`],
    ['stale', found.stale, (n) => `${counted(n, 'run')} of ${STALE_RUN} or more unchanged prices.`],
    ['zero-returns', zeroRows, (n) => `${counted(n, 'return')} of exactly zero.`],
  ];
}

function columnFindings({ values, kind, unit }: Column): Finding[] {
  const present = presentRows(values);
  const inside = (row: number): boolean => row > present[0] && row < present[present.length - 1];
  const missing: Finding = [
    'missing',
    rowsWhere(values.length, (row) => Number.isNaN(values[row]) && inside(row)),
    (count) => `${counted(count, 'missing value')} between the first and the last.`,
  ];
  if (kind === 'returns') {
    const scale = unit === 'percent' ? 100 : 1;
    const moves = take(values, present).map((value) => Math.log1p(Math.max(value / scale, -0.9999)));
    return [...moveFindings(moves, present, false), missing];
  }
  if (kind !== 'prices') return [missing];
  const positive = rowsWhere(values.length, (row) => values[row] > 0);
  const moves = new Float64Array(Math.max(0, positive.length - 1));
  for (let i = 0; i < moves.length; i++) moves[i] = Math.log(values[positive[i + 1]] / values[positive[i]]);
  return [
    [
      'non-positive',
      rowsWhere(values.length, (row) => values[row] <= 0),
      (count) => `${counted(count, 'price')} at or below zero, from which no return can be computed.`,
    ],
    ...moveFindings(moves, positive.subarray(1), true),
    missing,
  ];
}

/** Flags for the dates, then the main column, then the other columns. */
export function checkQuality(table: Table): QualityFlag[] {
  const place = (row: number): string =>
    table.times ? formatTime(table.times[row]) : `observation ${row + 1}`;
  const flags = (findings: Finding[], column?: string): QualityFlag[] =>
    findings
      .filter(([, rows]) => rows.length > 0)
      .map(([kind, rows, message]) => ({
        kind,
        ...(column !== undefined && { column }),
        count: rows.length,
        message: message(rows.length),
        examples: Array.from({ length: Math.min(EXAMPLES, rows.length) }, (_, i) => place(rows[i])),
      }));
  const isMain = (column: Column): number => Number(column.name === table.mainColumn);
  const columns = table.columns.toSorted((a, b) => isMain(b) - isMain(a));
  return [
    ...flags(timeFindings(table)),
    ...columns.flatMap((column) => flags(columnFindings(column), column.name)),
  ];
}
