import { serialTime } from '../cells/numeric-dates.ts';
import type { Cell, Grid, RowVisitor } from '../grid.ts';
import { checkLimit } from '../limits.ts';
import { DAY, formatTime, isPlausibleTime } from '../times.ts';
import { damagedWorkbook, scanXml } from './xml.ts';

/** How a number is shown. */
export type Style = 'date' | 'percent' | 'plain';

/** What a sheet's cells refer to. */
export interface WorkbookTables {
  strings: string[];
  styles: Style[];
  uses1904: boolean;
}

/** A cell as the sheet's XML has it. */
interface StoredCell {
  type?: string;
  style: number;
  text: string;
  hasFormula: boolean;
}

function toCell({ type, style, text, hasFormula }: StoredCell, tables: WorkbookTables): Cell {
  if (text === '') return hasFormula && type !== 'str' ? 'formula without a saved result' : '';
  if (type === 's') return tables.strings[Number(text)] ?? '';
  if (type === 'b') return text === '1' ? 'TRUE' : 'FALSE';
  const value = Number(text);
  if ((type && type !== 'n') || !Number.isFinite(value)) return text.trim();
  if (tables.styles[style] !== 'date') return value;
  if (value >= 0 && value < 1) return formatTime(Math.round(value * DAY), true).slice(11);
  const time = serialTime(value, tables.uses1904);
  return isPlausibleTime(time) ? { time } : value;
}

/** From 0 for `A1`. */
function columnIndex(reference: string): number {
  let index = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) index = index * 26 + (reference.charCodeAt(i) & 31);
  return index - 1;
}

function scanSheet(xml: string, tables: WorkbookTables, visit: RowVisitor, fractions: number[]): void {
  fractions.length = 0;
  let cells: Cell[] = [];
  let row = 0;
  let column = -1;
  let stored: StoredCell = { style: 0, text: '', hasFormula: false };
  let isValue = false;
  let isPhonetic = false;
  scanXml(xml, {
    open(tag, attribute) {
      if (tag === 'c') {
        const reference = attribute('r');
        column = reference ? columnIndex(reference) : column + 1;
        stored = { type: attribute('t'), style: Number(attribute('s') ?? 0), text: '', hasFormula: false };
      } else if (tag === 'row') {
        row = Number(attribute('r') ?? row + 1);
        cells = [];
        column = -1;
      } else if (tag === 'f') stored.hasFormula = true;
      else if (tag === 'rPh') isPhonetic = true;
      isValue = tag === 'v' || (tag === 't' && !isPhonetic);
    },
    text(text) {
      if (isValue) stored.text += text;
    },
    close(tag) {
      isValue = false;
      if (tag === 'rPh') isPhonetic = false;
      if (tag === 'row') return visit(cells, row);
      const cell = tag === 'c' ? toCell(stored, tables) : '';
      if (cell !== '') {
        if (column < 0 || !Number.isInteger(row)) throw damagedWorkbook();
        checkLimit('columns', column + 1);
        while (cells.length < column) cells.push('');
        cells[column] = cell;
        if (typeof cell === 'number' && tables.styles[stored.style] === 'percent')
          fractions[column] = (fractions[column] ?? 0) + 1;
      }
      return tag !== 'sheetData';
    },
  });
}

export function sheetGrid(xml: string, tables: WorkbookTables): Grid {
  if (!/(worksheet|chartsheet)>\s*$/.test(xml.slice(-200))) throw damagedWorkbook();
  let maxRows = 0;
  for (const tag = /<(\w+:)?row[\s>/]/g; tag.test(xml);) maxRows++;
  checkLimit('rows', maxRows);
  const fractions: number[] = [];
  return {
    maxRows,
    uses1904: tables.uses1904,
    fractions,
    scan: (visit) => scanSheet(xml, tables, visit, fractions),
  };
}
