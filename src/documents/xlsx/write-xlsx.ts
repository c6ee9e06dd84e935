// A sheet for each section, then one for the series behind each chart.
import writeXlsxFile, { type CellObject, type Row } from 'write-excel-file/node';
import type { TableValues } from '../../views/table.ts';
import { formatCount } from '../../views/format.ts';
import { displayed, isTimeText } from '../../views/table.ts';
import type { Block, Report } from '../../views/section.ts';
import { printable, tones, type Written } from '../document.ts';
import { dateCell, sheetCell, textCell } from './cells.ts';

/** Keeps a workbook near 10 MB, and within a sheet's limit on rows. */
const MAX_SERIES_CELLS = 1_000_000;
const MAX_SHEET_NAME_LENGTH = 31;
/** Prose is wrapped across this many columns. */
const PROSE_COLUMNS = 7;
const CHARACTERS_PER_LINE = 110;
const LINE_HEIGHT = 15;
const MAX_ROW_HEIGHT = 409;

interface Source {
  title: string;
  subtitle?: string;
  /** The number of cells, if it is known without making the data. */
  cells?: number;
  data(): TableValues;
}

interface Sheet {
  sheet: string;
  data: Row[];
  columns: { width: number }[];
  stickyRowsCount?: number;
  showGridLines?: boolean;
}

const bold = { fontWeight: 'bold' } as const;
const muted = { textColor: '#566173' };
const header = { ...bold, backgroundColor: '#f1f3f6', wrap: true };

function prose(text: string, style: Partial<CellObject> = {}): Row {
  const lines = Math.ceil((text.length * (style.fontSize ?? 11)) / 11 / CHARACTERS_PER_LINE) || 1;
  const height = Math.min((lines * LINE_HEIGHT * (style.fontSize ?? 11)) / 11, MAX_ROW_HEIGHT);
  const cell = textCell(text, {
    ...style,
    columnSpan: PROSE_COLUMNS,
    wrap: true,
    alignVertical: 'top',
    height,
  });
  return [cell, ...new Array<null>(PROSE_COLUMNS - 1).fill(null)];
}

const titleRows = ({ title, subtitle }: { title: string; subtitle?: string }): Row[] => [
  [textCell(title, bold)],
  ...(subtitle ? [[textCell(subtitle, muted)]] : []),
];

const sourcesOf = (block: Block): Source[] =>
  block.kind === 'charts' ? block.charts : block.kind === 'sheet' ? [block] : [];

function blockRows(block: Block, sheets: Map<Source, Sheet>): Row[] {
  switch (block.kind) {
    case 'heading':
      return [[textCell(block.text, { ...bold, fontSize: 13 })]];
    case 'remark':
      return [prose(block.text, muted)];
    case 'notice': {
      const { word, ink, paper: backgroundColor } = tones[block.tone];
      const title = prose(block.title ?? word, { ...bold, textColor: ink, backgroundColor });
      return [title, ...(block.text?.split('\n') ?? []).map((line) => prose(line, { backgroundColor }))];
    }
    case 'list':
      return block.items.map((item) => prose(item));
    case 'facts':
      return block.facts.map(([label, cell]) => [textCell(label, muted), sheetCell(cell, 'left')]);
    case 'equations':
      return [...titleRows({ title: 'Equations, in TeX' }), ...block.lines.map((line) => prose(line))];
    case 'code':
      return [...titleRows(block), ...block.text.split('\n').map((line) => prose(line))];
    case 'table': {
      const { columns, rows } = displayed(block);
      const aligns = columns.map(({ isFigure }) => (isFigure ? 'right' : 'left'));
      return [
        ...titleRows(block),
        columns.map(({ heading }, column) => textCell(heading, { ...header, align: aligns[column] })),
        ...rows.map((row) => row.map((cell, column) => sheetCell(cell, aligns[column]))),
      ];
    }
    case 'charts':
    case 'sheet':
      return sourcesOf(block).map((source) => {
        const name = sheets.get(source)?.sheet;
        return prose(
          `${source.title}: ${name ? `see the sheet “${name}”` : 'left out for its size'}.`,
          muted,
        );
      });
  }
}

/** The number keeps the name unique, whatever is cut off or forbidden in a sheet's name. */
function sheetName(number: number, title: string): string {
  const name = `${number} ${title.replace(/[[\]:*?/\\'"<>&\s]+/g, ' ').trim()}`;
  return printable(name.slice(0, MAX_SHEET_NAME_LENGTH)).trim();
}

function seriesSheet(sheet: string, source: Source, { columns, rows }: TableValues): Sheet {
  const isDated = columns.map((heading, column) => heading !== 'Series' && isTimeText(rows[0]?.[column]));
  const head = [...titleRows(source), columns.map((heading) => textCell(heading, header))];
  const body = rows.map((row) =>
    row.map((value, column) => {
      if (typeof value === 'string')
        return isDated[column] && isTimeText(value) ? dateCell(value) : textCell(value);
      return Number.isFinite(value) ? value : null;
    }),
  );
  return {
    sheet,
    data: [...head, ...body],
    columns: columns.map(() => ({ width: 20 })),
    stickyRowsCount: head.length,
  };
}

/** A series is given whole or not at all. Results have the first claim on the room. */
function seriesSheets({ sections }: Report): { sheets: Map<Source, Sheet>; leftOut: number } {
  const sources = new Set(
    sections
      .toSorted((a, b) => Number(a.name === 'diagnostics') - Number(b.name === 'diagnostics'))
      .flatMap(({ blocks }) => blocks.flatMap(sourcesOf)),
  );
  const sheets = new Map<Source, Sheet>();
  let room = MAX_SERIES_CELLS;
  for (const source of sources) {
    if ((source.cells ?? 0) > room) continue;
    const data = source.data();
    const cells = data.rows.length * data.columns.length;
    if (cells > room) continue;
    room -= cells;
    sheets.set(source, seriesSheet(sheetName(sheets.size + 1, source.title), source, data));
  }
  return { sheets, leftOut: sources.size - sheets.size };
}

export async function writeXlsx(report: Report): Promise<Written> {
  const { sheets, leftOut } = seriesSheets(report);
  const warnings =
    leftOut > 0
      ? [
          `The workbook leaves out ${formatCount(leftOut, 'sheet')} of series, which would make it too large, and names ` +
            'each in its section. Export them as CSV from the run.',
        ]
      : [];
  const head: Row[] = [
    prose(report.title, { ...bold, fontSize: 16 }),
    prose(report.subtitle),
    ...[report.imprint, ...warnings].map((text) => prose(text, muted)),
    [],
  ];
  const sections = report.sections.map(({ title, blocks }, index): Sheet => {
    const data = [
      ...(index === 0 ? head : []),
      ...blocks.flatMap((block) => [...blockRows(block, sheets), []]),
    ];
    const length = data.reduce((width, row) => Math.max(width, row.length), PROSE_COLUMNS);
    const columns = Array.from({ length }, (_, column) => ({ width: column === 0 ? 34 : 18 }));
    return { sheet: title, data, columns, showGridLines: false };
  });
  const file = writeXlsxFile([...sections, ...sheets.values()], { fontFamily: 'Calibri', fontSize: 11 });
  return { bytes: new Uint8Array(await file.toBuffer()), warnings };
}
