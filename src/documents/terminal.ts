// Sections as lines of text. A terminal has no room for charts, equations or a workbook's sheets.
import { withFlags } from '../engine/mention.ts';
import type { Block, Section } from '../views/section.ts';
import { cellTable, cellText, displayed, type Cell, type Table } from '../views/table.ts';

/** A terminal has no colour here, so a bad result is set in capitals. */
const shownText = (cell: Cell): string =>
  withFlags(
    cell.tone === 'bad' && /^\p{L}+$/u.test(cell.text)
      ? cellText({ ...cell, text: cell.text.toUpperCase() })
      : cellText(cell),
  ).replaceAll('\n', ' ');

/** The headings and the rows, without the title. */
export function alignedLines(table: Table): string[] {
  const { columns, rows } = displayed(table);
  if (rows.length === 0) return [];
  const lines = [columns.map(({ heading }) => ({ text: heading })), ...rows].map((row) => row.map(shownText));
  const widths = columns.map((_, column) =>
    lines.reduce((width, line) => Math.max(width, line[column].length), 0),
  );
  const padded = (text: string, column: number): string =>
    columns[column].isFigure ? text.padStart(widths[column]) : text.padEnd(widths[column]);
  return lines.map((line) => line.map(padded).join('  ').trimEnd());
}

/** A list that only a terminal shows. */
export const listLines = (headings: string[], rows: (Cell | string)[][]): string[] =>
  cellTable({ title: '' }, headings, rows).flatMap(alignedLines);

function paragraph(block: Block): string[] {
  switch (block.kind) {
    case 'heading':
      return [block.text.toUpperCase()];
    case 'remark':
      return [block.text];
    case 'notice':
      return [[block.title, block.text].filter(Boolean).join('. ')];
    case 'list':
      return block.items.map((item) => `- ${item}`);
    case 'facts':
      return block.facts.map(([label, cell]) => `${label}: ${cellText(cell)}`);
    case 'code':
      return [block.title, block.text];
    case 'table': {
      const lines = alignedLines(block);
      const title = [block.title, block.subtitle].filter(Boolean).join(' · ');
      return lines.length > 0 ? [title, ...lines] : [];
    }
    case 'equations':
    case 'charts':
    case 'sheet':
      return [];
  }
}

/** An empty line parts each block from the next. */
export const blockLines = (blocks: Block[]): string[] =>
  blocks
    .map(paragraph)
    .filter((lines) => lines.length > 0)
    .flatMap((lines, place) => (place === 0 ? lines : ['', ...lines]));

export const sectionLines = (sections: Section[]): string[] =>
  blockLines(sections.flatMap(({ title, blocks }) => [{ kind: 'heading', text: title }, ...blocks]));
