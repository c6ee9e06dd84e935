import { InputError, isInputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import { commonest, typical } from '../arrays.ts';
import { kindOf } from '../cells/cell-kind.ts';
import type { Context, Grid } from '../grid.ts';
import { checkLimit } from '../limits.ts';
import { quoted } from '../wording.ts';
import { countLines, NO_DELIMITER, scanDelimited, WIDE_SPACE } from './delimited.ts';

/** The delimiters that have names, in the order in which they are preferred. */
const named = new Map([
  ['tab', '\t'],
  ['semicolon', ';'],
  ['comma', ','],
  ['|', '|'],
  ['space', ' '],
  ['spaces', WIDE_SPACE],
  ['none', NO_DELIMITER],
]);
const rare = [':', '~', '^', '#', '!', '@', '&', '*', '=', '\\', '\x1f', '\x01', '，', '；', '、', '¦', '§'];

const nameOf = (delimiter: string): string =>
  [...named].find(([, mark]) => mark === delimiter)?.[0] ?? delimiter;

interface Trial {
  delimiter: string;
  /** Letters and digits in a typical row that are left outside any number or date. */
  unread: number;
  width: number;
  /** The share of rows with that width. */
  regularity: number;
  /** Whether a row of words with that width stands above them. */
  fitsHeader: boolean;
}

function isHeadings(cells: string[]): boolean {
  const kinds = cells.map((cell) => kindOf(cell));
  return kinds.includes('text') && kinds.every((kind) => kind === 'text' || kind === 'missing');
}

function tryDelimiter(text: string, delimiter: string): Trial {
  const rows: string[][] = [];
  const headerWidths: number[] = [];
  let cellsSeen = 0;
  try {
    scanDelimited(text, delimiter, (cells, row) => {
      const words = cells as string[];
      if (words.some((cell) => /\d/.test(cell))) rows.push(words);
      if (rows.length < 20 && isHeadings(words)) headerWidths.push(words.length);
      cellsSeen += cells.length;
      return rows.length < 60 && row < 2000 && (cellsSeen < 5000 || rows.length < 10);
    });
  } catch (error) {
    // The scan proper reports it, if this delimiter is the right one.
    if (!isInputError(error)) throw error;
    if (rows.length === 0) return { delimiter, unread: 0, width: Infinity, regularity: 0, fitsHeader: false };
  }
  // The later rows, because a long preamble may fill the earlier ones.
  const body = rows.slice(-Math.min(15, Math.ceil(rows.length * 0.75)));
  const unread = body.map((cells) =>
    cells.reduce(
      (sum, cell) => sum + (kindOf(cell) === 'text' ? cell.replace(/[^\p{L}\d]/gu, '').length : 0),
      0,
    ),
  );
  const width = commonest(body.map((cells) => cells.length)) ?? 1;
  return {
    delimiter,
    unread: typical(unread.length, (i) => unread[i]) || 0,
    width,
    regularity: body.filter((cells) => cells.length === width).length / body.length,
    fitsHeader: headerWidths.includes(width),
  };
}

/** The right delimiter leaves the most numbers and dates whole. */
function detectDelimiter(text: string): string {
  const head = text.slice(0, 200_000);
  const trials = [...named.values(), ...rare]
    .filter((delimiter) => delimiter === NO_DELIMITER || head.includes(delimiter))
    .map((delimiter) => tryDelimiter(text, delimiter))
    .filter(({ delimiter, width }) => width > 1 || delimiter === NO_DELIMITER);
  const sound = trials.filter(({ width }) => width < Infinity);
  const failed = trials.find(({ width }) => width === Infinity);
  if (failed && sound.every(({ width, unread }) => width === 1 && unread > 0)) return failed.delimiter;

  const minUnread = Math.min(...sound.map((trial) => trial.unread));
  const best = sound.filter((trial) => trial.unread === minUnread);
  const confirmed = best.find((trial) => trial.fitsHeader);
  if (confirmed) return confirmed.delimiter;
  const whole = best.find((trial) => trial.delimiter === NO_DELIMITER);
  const [first] = best;
  if (!whole || first === whole || minUnread > 0 || ![',', ' '].includes(first.delimiter))
    return first.delimiter;
  if (first.regularity < 1) return NO_DELIMITER;
  throw new InputError(
    `Each row could be one number, or ${first.width} cells separated by a ${nameOf(first.delimiter)}. ` +
      `Say which with ${mention('delimiter')} none or ${mention('delimiter')} ${nameOf(first.delimiter)}.`,
  );
}

function parseDelimiter(option: string): string {
  const delimiter = named.get(option === '\\t' ? 'tab' : option.toLowerCase()) ?? option;
  if (delimiter === WIDE_SPACE || /^[^"\r\n]$/.test(delimiter)) return delimiter;
  throw new InputError(
    `${mention('delimiter')} ${quoted(option)} is not comma, semicolon, tab, space, none or one character.`,
  );
}

export function openDelimited(source: string, { options, notes, guesses }: Context): Grid {
  // A spreadsheet's `sep=;` line is emptied, not removed, so that rows keep their numbers.
  const hint = /^"?sep=([^"\r\n])"?(?=[\r\n])/i.exec(source);
  let text = hint ? source.slice(hint[0].length) : source;
  if (/\r(?![\r\n])./.test(text)) text = text.replace(/\r+\n|\r/g, '\n');
  const maxRows = countLines(text);
  checkLimit('rows', maxRows);
  const given = options.delimiter ?? hint?.[1];
  const delimiter = given === undefined ? detectDelimiter(text) : parseDelimiter(given);
  guesses.delimiter = nameOf(delimiter);
  if (delimiter !== NO_DELIMITER) notes.push(`Cells separated by ${nameOf(delimiter)}`);
  return {
    maxRows,
    delimiter,
    endsAbruptly: !/[\r\n]/.test(text.slice(-1)),
    scan: (visit) => scanDelimited(text, delimiter, visit),
  };
}
