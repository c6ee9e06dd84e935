// Reads reports back, with none of the code that wrote them.
import { strFromU8, unzipSync } from 'fflate';
import { getDocumentProxy } from 'unpdf';

/** Each page's width and height, its pieces of text with their places, and that text in drawing order. */
export async function readPdf(bytes) {
  const pdf = await getDocumentProxy(new Uint8Array(bytes));
  const pages = [];
  for (let number = 1; number <= pdf.numPages; number++) {
    const page = await pdf.getPage(number);
    const pieces = (await page.getTextContent()).items
      .filter(({ str }) => str.trim())
      .map(({ str, transform, width }) => ({
        text: str,
        x: transform[4],
        y: transform[5],
        width,
        isLevel: !transform[1],
      }));
    pages.push({
      width: page.view[2],
      height: page.view[3],
      pieces,
      text: pieces.map(({ text }) => text).join(' '),
    });
  }
  return { pages, text: pages.map(({ text }) => text).join(' ') };
}

/** Lines wrap and words part where the reader pleases, so text is compared without its spaces. */
export const squeezed = (text) => text.replace(/\s+/g, '');

const entities = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'", '#39': "'" };
const unescaped = (text) => text.replace(/&(\w+|#39);/g, (_, name) => entities[name]);
const matches = (text, pattern) => [...text.matchAll(pattern)];

/** The text of each cell in each row of each table. */
export const htmlRows = (html) =>
  matches(html, /<tr>(.*?)<\/tr>/gs).map(([, row]) =>
    matches(row, /<t[dh][^>]*>(.*?)<\/t[dh]>/gs).map(([, cell]) =>
      unescaped(cell.replace(/<span class="date">(.*?)<\/span>/g, '$1')),
    ),
  );

export const svgTexts = (svg) =>
  matches(svg, /<text[^>]*>(.*?)<\/text>/g).map(([, text]) => unescaped(text).trim());

/** By sheet, rows of strings and numbers. `formats` has each number's format in the same place. */
export function readXlsx(bytes) {
  const files = Object.fromEntries(
    Object.entries(unzipSync(bytes)).map(([name, file]) => [name, strFromU8(file)]),
  );
  const strings = matches(files['xl/sharedStrings.xml'], /<si><t[^>]*>(.*?)<\/t><\/si>/gs).map(([, text]) =>
    unescaped(text),
  );
  const styles = files['xl/styles.xml'];
  const codes = new Map(
    matches(styles, /<numFmt numFmtId="(\d+)" formatCode="(.*?)"/g).map(([, id, code]) => [
      id,
      unescaped(code),
    ]),
  );
  const cellFormats = matches(/<cellXfs.*<\/cellXfs>/s.exec(styles)[0], /<xf\b[^>]*>/g).map(([tag]) =>
    codes.get(/numFmtId="(\d+)"/.exec(tag)?.[1]),
  );
  const [sheets, formats] = [{}, {}];
  for (const [index, [, name]] of matches(files['xl/workbook.xml'], /<sheet [^>]*name="(.*?)"/g).entries()) {
    const rows = matches(
      files[`xl/worksheets/sheet${index + 1}.xml`],
      /<row\b[^>]*(?<!\/)>(.*?)<\/row>/gs,
    ).map(([, row]) => matches(row, /<c ([^>]*)><v>(.*?)<\/v>/g));
    sheets[unescaped(name)] = rows.map((row) =>
      row.map(([, tag, value]) => (tag.includes('t="s"') ? strings[value] : Number(value))),
    );
    formats[unescaped(name)] = rows.map((row) =>
      row.map(([, tag]) => cellFormats[/\bs="(\d+)"/.exec(tag)?.[1]]),
    );
  }
  return { sheets, formats, hasFormula: Object.values(files).some((xml) => /<f[ >]/.test(xml)) };
}

/** Whether a workbook's value is what a screen shows as this text: the same words, or a number that rounds to it. */
export function isShownAs(value, text) {
  const [, digits, decimals = ''] = /^\(?(−?[\d,]+(\.\d+)?)%?\)?$/.exec(text) ?? [];
  if (text === '<0.001') return value < 0.001;
  if (digits === undefined) return value === text;
  const shown = Number(digits.replace('−', '-').replaceAll(',', ''));
  return (
    typeof value === 'number' && Math.abs(value - shown) <= 0.5001 * 10 ** -Math.max(0, decimals.length - 1)
  );
}
