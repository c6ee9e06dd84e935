// Tables that never run off the page: text wraps, and columns that still do not fit go on in a table below.
import type { Content, CustomTableLayout, Style, TableCell } from 'pdfmake/interfaces.js';
import { tones } from '../document.ts';
import { cellText, type Cell, type DisplayedTable } from '../../views/table.ts';
import { textWidth } from '../fonts.ts';
import { BLOCK_GAP, caption, equation, features, ink, TEXT_WIDTH, type Reword } from './page.ts';

const SIZE = 7.8;
const PADDING = 4;
/** Sets text apart from the figures on its left. */
const INDENT = 8;
const SYMBOL_WIDTH = 40;
/** A longer word is broken. */
const MAX_WORD_WIDTH = 130;
/** Text is not squeezed narrower than this. */
const MIN_TEXT_WIDTH = 84;

interface Extent {
  minWidth: number;
  fullWidth: number;
}

const indentOf = ({ columns }: DisplayedTable, column: number): number =>
  columns[column - 1]?.isFigure && !columns[column].isFigure ? INDENT : 0;

function extentOf(table: DisplayedTable, column: number): Extent {
  const { columns, rows } = table;
  const { heading, isFigure } = columns[column];
  const extents = [{ text: heading, isStrong: true } as Cell, ...rows.map((row) => row[column])].map(
    ({ text, tone, isStrong, isTex, isDate }, index) => {
      if (isTex) return { minWidth: SYMBOL_WIDTH, fullWidth: SYMBOL_WIDTH };
      const width = (part: string): number =>
        textWidth(part, SIZE, tone || isStrong ? 'bold' : 'regular') + 2 + indentOf(table, column);
      const fullWidth = width(text);
      const word = Math.max(...text.split(' ').map(width));
      const isHeading = index === 0;
      const minWidth = isHeading
        ? word
        : isDate || isFigure
          ? fullWidth
          : Math.max(word, Math.min(fullWidth, MIN_TEXT_WIDTH));
      return { minWidth: Math.min(minWidth, MAX_WORD_WIDTH), fullWidth: Math.min(fullWidth, TEXT_WIDTH) };
    },
  );
  return {
    minWidth: Math.max(...extents.map(({ minWidth }) => minWidth)),
    fullWidth: Math.max(...extents.map(({ fullWidth }) => fullWidth)),
  };
}

const totalWidth = (widths: number[]): number => widths.reduce((sum, width) => sum + width, 0);

const roomFor = (columns: number): number => TEXT_WIDTH - 2 * PADDING * columns;

/** The first column names the rows, with the second where it repeats itself, as a run does at each level. */
const namingColumns = ({ columns, rows }: DisplayedTable): number[] =>
  columns.length > 2 && new Set(rows.map(([{ text }]) => text)).size < rows.length ? [0, 1] : [0];

/** Each group starts with the columns that name the rows. */
function columnGroups(extents: Extent[], naming: number[]): number[][] {
  const groups = [naming];
  for (let column = naming.length; column < extents.length; column++) {
    const wider = [...groups[groups.length - 1], column];
    if (totalWidth(wider.map((index) => extents[index].minWidth)) <= roomFor(wider.length))
      groups[groups.length - 1] = wider;
    else groups.push([...naming, column]);
  }
  return groups;
}

/** Columns that want little more get it first, so that only the longest text wraps. */
function widthsOf(extents: Extent[]): number[] {
  const widths = extents.map(({ minWidth }) => minWidth);
  let spare = roomFor(extents.length) - totalWidth(widths);
  const wants = extents.map(({ minWidth, fullWidth }, index) => ({ index, want: fullWidth - minWidth }));
  for (const [served, { index, want }] of wants.sort((a, b) => a.want - b.want).entries()) {
    const given = Math.min(want, spare / (wants.length - served));
    widths[index] += given;
    spare -= given;
  }
  return widths.map((width) => width + spare / widths.length);
}

const layout: CustomTableLayout = {
  hLineWidth: (line) => (line < 2 ? 0 : line === 2 ? 0.7 : 0.4),
  hLineColor: (line) => (line === 2 ? ink.axisLine : ink.gridLine),
  vLineWidth: () => 0,
  paddingLeft: () => PADDING,
  paddingRight: () => PADDING,
  paddingTop: (row) => (row === 0 ? 0 : 2.2),
  paddingBottom: () => 1.6,
};

/** The title and the headings are repeated on each page. */
export function tableContent(given: DisplayedTable, reword: Reword): Content[] {
  const table = {
    ...given,
    columns: given.columns.map((column) => ({ ...column, heading: reword(column.heading) })),
    rows: given.rows.map((row) =>
      row.map((cell) => (cell.isTex ? cell : { ...cell, text: reword(cellText(cell)) })),
    ),
  };
  const { columns, rows } = table;
  const extents = columns.map((_, column) => extentOf(table, column));
  const placed = (column: number): Style => ({
    alignment: columns[column].isFigure ? 'right' : 'left',
    margin: [indentOf(table, column), 0, 0, 0],
  });

  function cellContent({ text, tone, isStrong, isTex }: Cell, column: number): TableCell {
    if (isTex) return equation(text, SIZE + 1.5, SYMBOL_WIDTH, reword);
    return {
      text,
      ...placed(column),
      ...(columns[column].isFigure && { fontFeatures: features(true) }),
      bold: isStrong,
      ...(tone && { bold: true, color: tones[tone].ink }),
    };
  }

  return columnGroups(extents, namingColumns(table)).map((group, index) => {
    const words = index === 0 ? table : { title: `${table.title}, further columns` };
    const body: TableCell[][] = [
      [
        { stack: caption(words, reword), colSpan: group.length, margin: [-PADDING, 0, 0, 0] },
        ...group.slice(1).map(() => ({})),
      ],
      group.map((column) => ({
        text: columns[column].heading,
        ...placed(column),
        bold: true,
        color: ink.muted,
      })),
      ...rows.map((row) => group.map((column) => cellContent(row[column], column))),
    ];
    const widths = widthsOf(group.map((column) => extents[column]));
    return {
      table: { headerRows: 2, keepWithHeaderRows: 1, dontBreakRows: true, widths, body },
      layout,
      fontSize: SIZE,
      margin: [0, 0, 0, BLOCK_GAP + 2],
    };
  });
}
