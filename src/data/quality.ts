import { typical } from './arrays.ts';
import type { Column, Table } from './table.ts';
import { DAY, formatTime } from './times.ts';
import { counted } from './wording.ts';

export const flagKinds = [
  ...['gap', 'duplicate', 'missing', 'unreadable', 'non-positive'],
  ...['stale', 'zero-returns', 'split', 'spike', 'jump'],
] as const;

/** Something in the data that deserves a look. A flag never changes the data. */
export interface QualityFlag {
  kind: (typeof flagKinds)[number];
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
type Finding = [kind: QualityFlag['kind'], rows: number[], message: (count: number) => string];

function timeFindings({ times, frequency }: Table): Finding[] {
  if (!times) return [];
  const step = typical(times.length - 1, (i) => times[i + 1] - times[i]);
  // Nights, weekends and a holiday beside them are no gaps.
  const closure = frequency.name === 'daily' && frequency.periodsPerYear === 365 ? 0 : 5 * DAY;
  const longest = Math.max(closure, (frequency.name === 'irregular' ? 5 : 1.7) * step);
  const gaps: number[] = [];
  const repeats: number[] = [];
  for (let row = 1; row < times.length; row++) {
    if (times[row] - times[row - 1] > longest) gaps.push(row);
    else if (times[row] === times[row - 1]) repeats.push(row);
  }
  const days = counted(Math.floor(longest / DAY), 'day');
  return [
    ['gap', gaps, (n) => `${counted(n, 'gap')} of more than ${days} between rows.`],
    ['duplicate', repeats, (n) => `${counted(n, 'row')} with the same date as the row before.`],
  ];
}

/** What one pass over a column gathers for the checks of quality. */
interface Survey {
  /** Log returns in decimals, and the row that each ends at. */
  moves: Float64Array;
  rows: Int32Array;
  /** Positions in `moves` of those beyond 5%. */
  large: number[];
  missing: number[];
  nonPositive: number[];
  zero: number[];
  stale: number[];
}

function survey({ values, kind, unit }: Column): Survey {
  const moves = new Float64Array(values.length);
  const rows = new Int32Array(values.length);
  const [large, missing, nonPositive, zero, stale]: number[][] = [[], [], [], [], []];
  const isPrice = kind === 'prices';
  const hasMoves = isPrice || kind === 'returns';
  const scale = unit === 'percent' ? 100 : 1;
  const start = values.findIndex((value) => !Number.isNaN(value));
  const end = values.findLastIndex((value) => !Number.isNaN(value));
  let count = 0;
  let zeros = 0;
  let previous = NaN;
  for (let row = Math.max(start, 0); row <= end; row++) {
    const value = values[row];
    if (Number.isNaN(value)) missing.push(row);
    else if (isPrice && value <= 0) nonPositive.push(row);
    else if (hasMoves) {
      const move = Math.log(isPrice ? value / previous : Math.max(1 + value / scale, 1e-4));
      previous = value;
      if (Number.isNaN(move)) continue;
      zeros = move === 0 ? zeros + 1 : 0;
      if (zeros > 0) zero.push(row);
      if (zeros === STALE_RUN - 1) stale.push(rows[count - zeros + 1]);
      if (Math.abs(move) > 0.05) large.push(count);
      moves[count] = move;
      rows[count++] = row;
    }
  }
  return { moves: moves.subarray(0, count), rows, large, missing, nonPositive, zero, stale };
}

/** Over 15 times most of the moves around it. Volatility clusters, so the yardstick is local. */
function isOutlier(moves: Float64Array, at: number): boolean {
  let balance = 0;
  for (let i = Math.max(0, at - 20); i <= at + 20 && i < moves.length; i++) {
    if (moves[i] !== 0 && i !== at) balance += 15 * Math.abs(moves[i]) < Math.abs(moves[at]) ? 1 : -1;
  }
  return balance >= 0 && moves.length > 2;
}

function columnFindings(column: Column): Finding[] {
  const { moves, rows, large, missing, nonPositive, zero, stale } = survey(column);
  const [splits, spikes, jumps]: number[][] = [[], [], []];
  let undone = -1;
  for (const i of large) {
    if (i === undone || !isOutlier(moves, i)) continue;
    const size = Math.abs(moves[i]);
    const isSpike = column.kind === 'prices' && Math.abs(moves[i] + moves[i + 1]) < 0.2 * size;
    const isSplit = SPLIT_RATIOS.some((ratio) => Math.abs(size - Math.log(ratio)) < 0.05);
    if (isSpike) undone = i + 1;
    (isSpike ? spikes : isSplit ? splits : jumps).push(rows[i]);
  }
  return [
    [
      'non-positive',
      nonPositive,
      (n) => `${counted(n, 'price')} at or below zero, from which no return can be computed.`,
    ],
    ['split', splits, (n) => `${counted(n, 'jump')} by a round ratio, like a split or a change of unit.`],
    ['spike', spikes, (n) => `${counted(n, 'large move')} undone in the next row, like a typo.`],
    ['jump', jumps, (n) => `${counted(n, 'move')} over 15 times the size of those nearby.`],
    ['stale', stale, (n) => `${counted(n, 'run')} of ${STALE_RUN} or more unchanged prices.`],
    ['zero-returns', zero, (n) => `${counted(n, 'return')} of exactly zero.`],
    ['missing', missing, (n) => `${counted(n, 'missing value')} between the first and the last.`],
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
        examples: rows.slice(0, EXAMPLES).map(place),
      }));
  const isMain = (column: Column): number => Number(column.name === table.mainColumn);
  const columns = table.columns.toSorted((a, b) => isMain(b) - isMain(a));
  return [
    ...flags(timeFindings(table)),
    ...columns.flatMap((column) => flags(columnFindings(column), column.name)),
  ];
}
