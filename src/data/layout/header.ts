import { textOf } from '../cells/cell-kind.ts';
import { headingRank } from '../kinds.ts';
import { means } from '../vocabulary.ts';
import type { SampleRow } from './find-table.ts';

export interface Header {
  /** One for each column; '' where it has none. */
  headings: string[];
  /** The rows of the file that the names were read from. */
  rows: SampleRow[];
}

const headingsOf = ({ cells }: SampleRow): string[] =>
  cells.map((cell, i) => {
    const heading = textOf(cell)
      .replace(/[\p{Cc}\s]+/gu, ' ')
      .replace(/\p{Cf}/gu, '')
      .normalize()
      .trim();
    return i === 0 ? heading.replace(/^#+ *(?=.)/, '') : heading;
  });

/** Whether a heading is no column's name, but a unit or a malformed first value. */
const isNoName = (heading: string): boolean => /^%$|^[([].*[)\]]$|^-?inf(inity)?$|\d[.,]\d\d/i.test(heading);

/** A merged cell is stored in its first column only. */
function spreadRight(headings: string[], width: number): string[] {
  let last = '';
  return Array.from({ length: width }, (_, i) => (last = headings[i] || last));
}

/**
 * Picks the row that names the columns of `values` from those above the data: the one that tells them apart
 * and speaks of dates and prices, else the lowest. Where it cannot tell them apart, other rows join it.
 */
export function findHeader(above: SampleRow[], values: number[], width: number): Header {
  const distinct = (headings: string[]): number =>
    new Set(values.map((i) => headings[i]).filter(Boolean)).size;
  const candidates = above.slice(-60).flatMap((row) => {
    const headings = headingsOf(row);
    const named = values.filter((i) => /[\p{L}\d%]/u.test(headings[i] ?? ''));
    if (named.length < values.length / 2 || named.length === 0) return [];
    const merit = [
      row.cells.length <= width + 1 || row === above.at(-1) ? 8 : 0,
      distinct(headings) === values.length ? 3 : 0,
      headings.some((heading, i) => !values.includes(i) && heading.length < 25 && means.date(heading))
        ? 2
        : 0,
      named.some((i) => headings[i].length < 25 && headingRank(headings[i]) > 0) ? 1 : 0,
      named.every((i) => row.kinds[i] === 'text') ? 2.5 : 0,
      named.every((i) => isNoName(headings[i])) ? -3 : 0,
    ];
    return [{ row, headings, merit: merit.reduce((a, b) => a + b) }];
  });
  const best = candidates.findLast(({ merit }) => candidates.every((other) => other.merit <= merit));
  if (!best) {
    // R gives its row names no heading, so a lone name stands over the wrong column.
    const last = above.at(-1);
    return width === 2 && last?.kinds.join() === 'text' && !means.date(textOf(last.cells[0]))
      ? { headings: ['', ...headingsOf(last)], rows: [last] }
      : { headings: [], rows: [] };
  }

  let { headings } = best;
  const rows = [best.row];
  for (const row of above.slice(-6).reverse()) {
    if (row === best.row || distinct(headings) === values.length) continue;
    const extra = spreadRight(headingsOf(row), width);
    const own = spreadRight(headings, width);
    const joined = extra.map((word, i) => {
      if (!values.includes(i)) return headings[i] ?? '';
      const pair = [own[i], word];
      return (row.number < best.row.number ? pair.reverse() : pair).join(' ').trim();
    });
    if (distinct(joined) <= distinct(headings) || distinct(extra) < 2) continue;
    headings = joined;
    rows.push(row);
  }
  return { headings, rows };
}

export const givenHeader = (row: SampleRow): Header => ({ headings: headingsOf(row), rows: [row] });

/** The date's heading may stand in a row of its own, below the others. */
export function withDateHeading({ headings, rows }: Header, lowest: SampleRow | undefined): Header {
  const [first, ...others] = lowest ? headingsOf(lowest) : [''];
  const isAlone = rows.length > 0 && means.date(first) && !others.some(Boolean) && headings.length > 1;
  return { headings: isAlone ? headings.with(0, first) : headings, rows };
}
