import { analyse } from 'chardet';
import { means } from '../vocabulary.ts';
import { decodeAs } from './decode.ts';

const codePages = [
  'windows-1252',
  'shift_jis',
  'gb18030',
  'windows-1251',
  'windows-1250',
  'euc-kr',
  'big5',
  'windows-1254',
  'windows-1253',
  'windows-1255',
  'windows-1256',
  'windows-1257',
  'euc-jp',
  'koi8-r',
  'macintosh',
];

/** Amounts of money, and headings whose accents tell one Latin code page from another. */
const telltale = /\d ?(円|元|원|zł|Kč|руб|年)|zamknięcie|najwyższ|závěr|kapanış/giu;

const isBreak = (byte: number): boolean => byte < 0x20 || byte === 0x2c || byte === 0x3b;

/** The first cells that are not ASCII, a line each. The digits around them would drown the evidence. */
function foreignCells(bytes: Uint8Array): Uint8Array {
  const sample: number[] = [];
  for (let i = 0; i < bytes.length && sample.length < 4000; i++) {
    if (bytes[i] < 0x80) continue;
    let start = i;
    while (start > 0 && i - start < 40 && !isBreak(bytes[start - 1])) start--;
    while (i < bytes.length && i - start < 4000 && !isBreak(bytes[i])) i++;
    sample.push(...bytes.subarray(start, i), 0x0a);
  }
  return Uint8Array.from(sample);
}

/** How many cells spell a known heading with the letters that are not ASCII. */
function sense(text: string): number {
  const tests = Object.values(means);
  return (
    [...new Set(text.split('\n'))].filter((cell) => {
      const masked = cell.replace(/[^ -~]/g, 'x');
      return tests.some((test) => test(cell) && !test(masked));
    }).length + (text.match(telltale)?.length ?? 0)
  );
}

/** Nearly any bytes are valid as half-width kana, and real text is rarely mostly that. */
const isGarbled = (text: string): boolean =>
  (text.match(/[\uff61-\uff9f]/g)?.length ?? 0) > 0.7 * text.replace(/[\n -~]/g, '').length;

/** Everyday Chinese and Korean characters are pairs of high bytes, and Hangul starts with the lower ones. */
function pairedCodePage(sample: Uint8Array): string | undefined {
  const text = String.fromCharCode(...sample);
  const pairs = text.match(/[\xa1-\xd7][\xa1-\xfe]/g) ?? [];
  const high = sample.filter((byte) => byte >= 0x80);
  // Cyrillic capitals pair up too, but are never below 0xc0.
  if (2 * pairs.length < 0.9 * high.length || high.every((byte) => byte >= 0xc0)) return undefined;
  return pairs.every((pair) => pair < '\xc9') ? 'euc-kr' : 'gb18030';
}

/** A table has too few words for letter statistics alone, so known headings decide first. */
export function guessCodePage(bytes: Uint8Array): string {
  const sample = foreignCells(bytes);
  const readings = codePages.flatMap((name) => {
    const text = decodeAs(sample, name);
    return text === undefined || isGarbled(text) ? [] : [{ name, sense: sense(text) }];
  });
  const best = Math.max(...readings.map((reading) => reading.sense));
  const names = readings.filter((reading) => reading.sense === best).map((reading) => reading.name);
  // Accents and signs stand alone among Latin letters; other scripts come in runs.
  const hasRuns = sample.some((byte, i) => byte >= 0x80 && sample[i + 1] >= 0x80 && sample[i + 2] >= 0x80);
  if (!hasRuns || best > 0) return names[0];
  const paired = pairedCodePage(sample);
  if (paired && names.includes(paired)) return paired;
  return (
    analyse(sample)
      .map(({ name }) => name.toLowerCase())
      .find((name) => names.includes(name)) ?? names[0]
  );
}
