/** What a number's marks say about the decimal mark. */
export const Marks = {
  /** `1234`, `1 234` */
  none: 0,
  /** `12.5`, `1,234,567` */
  point: 1,
  /** `12,5`, `1.234.567` */
  comma: 2,
  /** `1.234`: a thousand times as much if the decimal mark is the comma. */
  pointInDoubt: 3,
  /** `1,234`: a thousand times as much if the decimal mark is the point. */
  commaInDoubt: 4,
} as const;

export interface ParsedNumber {
  /** The number, with an ambiguous point or comma read as the decimal mark. */
  value: number;
  marks: (typeof Marks)[keyof typeof Marks];
  percent: boolean;
}

const inDoubt = /^[1-9]\d{0,2}[.,]\d{3}$/;
const simple = /^(?:\d+[.,]?\d*|[.,]\d+)$/;
/** Groups of three, or of two before the last as in India, then perhaps decimals after another mark. */
const grouped = /^([1-9]\d{0,2}([., '])(?:(?:\d{3}\2)*|(?:\d\d\2)+)\d{3})(?:(?!\2)([.,])(\d*))?$/;
const parts = /^(\D*?)([.,]?\d(?:[\d., ']*\d)?(?:[.,]$)?)(?:[eE]([+-]?\d+))?(\D*)$/;

const powers = new Map(
  Object.entries({ K: 3, k: 3, M: 6, Mio: 6, B: 9, Bn: 9, bn: 9, Mrd: 9, T: 12, 千: 3, 万: 4, 億: 8, 亿: 8 }),
);
const currencySign =
  /[A-Z]{0,3}\p{Sc}|^(?:kr|Kr|zł|Kč|Ft|Fr|Rs|Rp|RM|R|TL|GBp|GBX|RMB|lei|руб|円|元|원|\\)\.?$/u;
let currencyCodes: Set<string> | undefined;

function isCurrency(text: string): boolean {
  if (text.replace(currencySign, '') === '') return true;
  return /^[A-Z]{3}$/.test(text) && (currencyCodes ??= new Set(Intl.supportedValuesOf('currency'))).has(text);
}

/** One spelling for the many spaces, dashes, digits and quotation marks that people and programs write. */
export function normalise(text: string): string {
  const ascii = /^[ -~]*$/.test(text)
    ? text
    : text
        .replace(/[’´]/g, "'")
        .replace(/(?<=\d)[¹²³]$/, '?')
        .normalize('NFKC')
        .replace(/\p{Cf}/gu, '')
        .replace(/[\u2010-\u2015\u2212]/g, '-')
        .replace(/[\u0660-\u0669\u06f0-\u06f9]/g, (digit) => String(digit.charCodeAt(0) & 15))
        .replaceAll('\u066b', '.')
        .replaceAll('\u066c', "'")
        .trim();
  // Spreadsheets keep text from being converted with ="..." or a leading apostrophe.
  return /^['=]/.test(ascii) ? ascii.replace(/^="(.*)"$|^'(.*?)'?$/, '$1$2') : ascii;
}

function readDigits(text: string): { digits: string; marks: ParsedNumber['marks'] } | undefined {
  if (simple.test(text)) {
    const digits = text.replace(',', '.');
    const doubt = inDoubt.test(text);
    if (text.includes(',')) return { digits, marks: doubt ? Marks.commaInDoubt : Marks.comma };
    return { digits, marks: doubt ? Marks.pointInDoubt : text.includes('.') ? Marks.point : Marks.none };
  }
  const [, whole, groupMark, decimalMark, fraction = ''] = grouped.exec(text) ?? [];
  if (!whole) return undefined;
  const isComma = decimalMark === ',' || groupMark === '.';
  const isPoint = decimalMark === '.' || groupMark === ',';
  const marks = isComma ? Marks.comma : isPoint ? Marks.point : Marks.none;
  return { digits: `${whole.replaceAll(groupMark, '')}.${fraction}`, marks };
}

function parseDecorated(text: string): ParsedNumber | undefined {
  const [, before, body, exponent, after] = parts.exec(normalise(text)) ?? [];
  const number = body === undefined ? undefined : readDigits(body);
  if (!number) return undefined;
  const around = `${before}#${after}`.replaceAll(' ', '');
  const signs = around.replace(/[^-+()]/g, '');
  if (!['', '+', '-', '()'].includes(signs) || (signs === '()' && !/\(.*#.*\)/.test(around)))
    return undefined;
  const [prefix, suffix = ''] = around.replace(/[-+()]/g, '').split(/#(.*)/);
  const percent = prefix + suffix === '%';
  const power = powers.get(suffix);
  if (!percent && !(isCurrency(prefix) && (power || isCurrency(suffix)))) return undefined;
  const size = Number(`${number.digits}e${Number(exponent ?? 0) + (power ?? 0)}`);
  if (!Number.isFinite(size)) return undefined;
  // Nobody groups the thousands of 1.234e5.
  const marks =
    exponent && number.marks > Marks.comma ? (body.includes(',') ? Marks.comma : Marks.point) : number.marks;
  return { value: signs === '-' || signs === '()' ? -size : size, marks, percent };
}

const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

/** Reads a number with any thousands mark, sign, currency, percent sign or suffix such as M. */
export function parseNumber(text: string): ParsedNumber | undefined {
  if (text.length > 80) return undefined;
  // Nearly every cell is plain digits with a point, and this loop reads those without a pattern.
  const start = text.charCodeAt(0) === 45 ? 1 : 0;
  let whole = 0;
  let point = -1;
  for (let i = start; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit >= 0 && digit <= 9) whole = whole * 10 + digit;
    else if (digit === -2 && point < 0 && i > start) point = i;
    else return parseDecorated(text);
  }
  if (text.length === start) return undefined;
  const decimals = point < 0 ? 0 : text.length - point - 1;
  const doubt = decimals === 3 && point - start <= 3 && text.charCodeAt(start) !== 48;
  return {
    // Up to fifteen digits are exact, so the one division rounds correctly.
    value: text.length > 15 ? Number(text) : (start === 1 ? -whole : whole) / POWERS_OF_TEN[decimals],
    marks: point < 0 ? Marks.none : doubt ? Marks.pointInDoubt : Marks.point,
    percent: false,
  };
}

const missingMark =
  /^(?:[-.:?*_/\\ ]*|#[^\d]*|#div\/0!|<?n[./]?[adcv]\.?>?|-?nan(?:\(ind\))?|nat|null|nil|none|missing|k\.? ?a\.?|s\/?d|н\/д|\\n|\.[a-z])$/i;

/** NA, N/A, null, a dot or a dash, a spreadsheet's error value and the like. */
export const isMissingMark = (text: string): boolean => text.length < 80 && missingMark.test(normalise(text));
