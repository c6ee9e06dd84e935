import { strToU8, zipSync } from 'fflate';
import { readFile } from '../../src/data/read-file.ts';
import { DAY, formatTimes, weekdayOf } from '../../src/data/times.ts';

/** Reads text or bytes, and adds the dates and the main column in plain form. */
export async function read(content, options = {}) {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  const reading = await readFile(bytes, 'test', options);
  const { times, columns, mainColumn } = reading.table;
  const main = columns.find((column) => column.name === mainColumn);
  return {
    ...reading,
    main,
    names: columns.map((column) => column.name),
    dates: times && formatTimes(times),
    values: [...main.values],
    said: reading.notes.join('\n'),
  };
}

export const lines = (...rows) => `${rows.flat().join('\n')}\n`;

export function weekdays(first, count) {
  const times = [];
  for (let time = Date.parse(first); times.length < count; time += DAY) {
    if (weekdayOf(time) < 5) times.push(time);
  }
  return times;
}

export const iso = (time) => new Date(time).toISOString().slice(0, 10);

/** Deterministic noise between -1 and 1. */
export const noise = (i) => (Math.sin(i * i * 12.9898 + 1) * 43758.5453) % 1;

export function walk(count, start = 100) {
  let price = start;
  return Array.from({ length: count }, (_, i) => Number((price *= 1 + 0.02 * noise(i)).toFixed(2)));
}

/** A table of daily prices, unless a column says otherwise. */
export function tableOf(columns, times = weekdays('2024-01-01', Object.values(columns)[0].length)) {
  return {
    times: Float64Array.from(times),
    columns: Object.entries(columns).map(([name, column]) => ({
      name,
      kind: 'prices',
      ...(Array.isArray(column) ? {} : column),
      values: Float64Array.from(Array.isArray(column) ? column : column.values),
    })),
    mainColumn: Object.keys(columns)[0],
    frequency: { name: 'daily', periodsPerYear: 252 },
  };
}

function cellXml(cell, reference) {
  if (cell === null) return '';
  if (typeof cell === 'number') return `<c r="${reference}"><v>${cell}</v></c>`;
  if (typeof cell === 'string') return `<c r="${reference}" t="inlineStr"><is><t>${cell}</t></is></c>`;
  return `<c r="${reference}" ${cell.attributes ?? ''}>${cell.xml}</c>`;
}

/** A cell that shows a day number in style 1 (a built-in date) or 2 (a custom one). */
export const dated = (serial, style = 1) => ({ attributes: `s="${style}"`, xml: `<v>${serial}</v>` });

export function workbookParts(sheets, { uses1904 = false, strings = '' } = {}) {
  const names = Object.keys(sheets);
  const parts = {
    'xl/workbook.xml': `<workbook><workbookPr date1904="${Number(uses1904)}"/><sheets>${names
      .map((name, i) => `<sheet name="${name}" r:id="r${i}"/>`)
      .join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names
      .map((_, i) => `<Relationship Id="r${i}" Target="worksheets/${i}.xml"/>`)
      .join('')}</Relationships>`,
    ...(strings && { 'xl/sharedStrings.xml': `<sst>${strings}</sst>` }),
    'xl/styles.xml':
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="d\\.m\\.yyyy hh:mm"/>' +
      '<numFmt numFmtId="165" formatCode="[Red]0.00 &quot;days&quot;"/></numFmts><cellXfs><xf numFmtId="0"/>' +
      '<xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="10"/></cellXfs></styleSheet>',
  };
  names.forEach((name, i) => {
    const rows = sheets[name].map(
      (cells, r) =>
        `<row r="${r + 1}">${cells.map((cell, c) => cellXml(cell, 'ABCDEFGH'[c] + (r + 1))).join('')}</row>`,
    );
    parts[`xl/worksheets/${i}.xml`] = `<worksheet><sheetData>${rows.join('')}</sheetData></worksheet>`;
  });
  return parts;
}

export const zip = (parts) =>
  zipSync(Object.fromEntries(Object.entries(parts).map(([path, text]) => [path, strToU8(text)])), {
    mtime: '2020-01-01',
  });

export const workbook = (sheets, settings) => zip(workbookParts(sheets, settings));
