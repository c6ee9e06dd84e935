// Written by hand because SheetJS builds a whole sheet in memory, where this scans rows and can stop at a limit.
import { unzipSync, type UnzipFileInfo } from 'fflate';
import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import { kindOf } from '../cells/cell-kind.ts';
import { findNameOrNumber } from '../find-name.ts';
import { firstRows, type Context, type Grid } from '../grid.ts';
import { checkLimit } from '../limits.ts';
import { quoted } from '../wording.ts';
import { sheetGrid, type Style } from './worksheet.ts';
import { damagedWorkbook, scanXml } from './xml.ts';

interface Sheet {
  name: string;
  path: string;
  hidden: boolean;
}

const SAMPLE_ROWS = 100;

function unzip(bytes: Uint8Array, filter: (file: UnzipFileInfo) => boolean): Uint8Array[] {
  try {
    return Object.values(unzipSync(bytes, { filter }));
  } catch {
    throw damagedWorkbook();
  }
}

/** Empty where the workbook has no such part. */
function readPart(bytes: Uint8Array, path: string): string {
  const [part] = unzip(bytes, ({ name }) => name.replaceAll('\\', '/').toLowerCase() === path.toLowerCase());
  return new TextDecoder().decode(part);
}

function readSheets(bytes: Uint8Array): { sheets: Sheet[]; uses1904: boolean } {
  const paths = new Map<string | undefined, string>();
  scanXml(readPart(bytes, 'xl/_rels/workbook.xml.rels'), {
    open(_, attribute) {
      const target = attribute('Target') ?? '';
      paths.set(attribute('Id'), target.startsWith('/') ? target.slice(1) : `xl/${target}`);
    },
  });
  const sheets: Sheet[] = [];
  let uses1904 = false;
  scanXml(readPart(bytes, 'xl/workbook.xml'), {
    open(tag, attribute) {
      if (tag === 'workbookPr') uses1904 ||= ['1', 'true'].includes(attribute('date1904') ?? '');
      if (tag !== 'sheet') return;
      const hidden = /hidden/i.test(attribute('state') ?? '');
      sheets.push({ name: attribute('name') ?? '', path: paths.get(attribute('id')) ?? '', hidden });
    },
  });
  return { sheets, uses1904 };
}

function readStrings(xml: string): string[] {
  const strings: string[] = [];
  let current = '';
  let isText = false;
  // Japanese workbooks store the pronunciation beside the text.
  let isPhonetic = false;
  scanXml(xml, {
    open(tag) {
      isPhonetic ||= tag === 'rPh';
      isText = tag === 't' && !isPhonetic;
    },
    text(text) {
      if (isText) current += text;
    },
    close(tag) {
      isText = false;
      if (tag === 'rPh') isPhonetic = false;
      if (tag === 'si') {
        strings.push(current.replaceAll('_x000D_', '').trim());
        current = '';
      }
      return true;
    },
  });
  return strings;
}

/** The built-in number formats that show dates or times (ECMA-376), the East Asian ones included. */
const isBuiltInDate = (id: number): boolean =>
  (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);

const builtInStyle = (id: number): Style =>
  isBuiltInDate(id) ? 'date' : id === 9 || id === 10 ? 'percent' : 'plain';

function readStyles(xml: string): Style[] {
  const custom = new Map<number, Style>();
  const styles: Style[] = [];
  let inCellStyles = false;
  scanXml(xml, {
    open(tag, attribute) {
      inCellStyles ||= tag === 'cellXfs';
      const id = Number(attribute('numFmtId'));
      if (tag === 'xf' && inCellStyles) styles.push(custom.get(id) ?? builtInStyle(id));
      if (tag !== 'numFmt') return;
      const code = (attribute('formatCode') ?? '').replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
      const showsDate = /[ymdhs]/i.test(code) && !/#|standard/i.test(code);
      custom.set(id, showsDate ? 'date' : code.includes('%') ? 'percent' : 'plain');
    },
    close: (tag) => tag !== 'cellXfs',
  });
  return styles;
}

/** The first visible sheet with a real table: a cover sheet has a few numbers too. */
async function chooseSheet(sheets: Sheet[], open: (sheet: Sheet) => Grid): Promise<Sheet> {
  const visible = sheets.filter((sheet) => !sheet.hidden);
  if (visible.length <= 1) return visible[0] ?? sheets[0];
  const sizes: number[] = [];
  for (const sheet of visible) {
    const rows = await firstRows(open(sheet), SAMPLE_ROWS);
    sizes.push(rows.filter(({ cells }) => cells.some((cell) => kindOf(cell) === 'number')).length);
    if (sizes[sizes.length - 1] > SAMPLE_ROWS / 2) break;
  }
  return visible[sizes.findIndex((size) => size >= Math.max(...sizes) / 2)];
}

export async function openWorkbook(
  bytes: Uint8Array,
  { options, notes, guesses }: Context,
): Promise<{ grid: Grid; sheets: string[] }> {
  let unpacked = 0;
  unzip(bytes, ({ originalSize }) => {
    unpacked += originalSize;
    return false;
  });
  checkLimit('unpackedBytes', unpacked);
  const { sheets, uses1904 } = readSheets(bytes);
  if (sheets.length === 0) {
    throw new InputError(
      'The file is a zip archive but not an XLSX workbook. Unpack it, or save the sheet as .xlsx or CSV.',
    );
  }
  const strings = readStrings(readPart(bytes, 'xl/sharedStrings.xml'));
  const styles = readStyles(readPart(bytes, 'xl/styles.xml'));
  const open = (sheet: Sheet): Grid => sheetGrid(readPart(bytes, sheet.path), { strings, styles, uses1904 });
  const names = sheets.map((sheet) => sheet.name);
  const sheet =
    options.sheet === undefined
      ? await chooseSheet(sheets, open)
      : sheets[findNameOrNumber(names, options.sheet, 'sheet')];
  guesses.sheet = sheet.name;
  if (sheets.length > 1)
    notes.push(`Sheet ${quoted(sheet.name)} of ${sheets.length} read; ${mention('sheet')} picks another`);
  return { grid: open(sheet), sheets: names };
}
