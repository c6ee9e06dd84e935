import { z } from 'zod';

export const valueKinds = ['prices', 'returns', 'counts', 'levels'] as const;
export const units = ['percent', 'decimal'] as const;
const decimalMarks = ['point', 'comma'] as const;
const dateOrders = ['dmy', 'mdy', 'ymd'] as const;
const duplicateRules = ['keep', 'first', 'last'] as const;
const periods = ['weekly', 'monthly'] as const;

const text = z.string().min(1);

/** Overrides for reading a file. Whatever is left out is worked out from the file and stated. */
export const readOptionsSchema = z
  .strictObject({
    sheet: text,
    encoding: text,
    delimiter: text,
    decimal: z.enum(decimalMarks),
    headerRow: z.number().int().min(0),
    dateColumn: text,
    dateOrder: z.enum(dateOrders),
    seriesColumn: text,
    mainColumn: text,
    missing: text,
    values: z.enum(valueKinds),
    unit: z.enum(units),
    duplicates: z.enum(duplicateRules),
    resample: z.enum(periods),
  })
  .partial();

export type ReadOptions = z.infer<typeof readOptionsSchema>;
export type DecimalMark = (typeof decimalMarks)[number];
export type DateOrder = (typeof dateOrders)[number];
export type Period = (typeof periods)[number];

/** Flags (`dateOrder` is `--date-order`) and the preview's form derive from these. None has a default. */
export type ReadOptionDefinition = { name: keyof ReadOptions; label: string; help: string } & (
  { type: 'choice'; choices: { value: string; label: string }[] } | { type: 'text' | 'integer' }
);

function choice<Value extends string>(
  values: readonly Value[],
  labels: Record<Value, string>,
): { type: 'choice'; choices: { value: string; label: string }[] } {
  return { type: 'choice', choices: values.map((value) => ({ value, label: labels[value] })) };
}

function textOption(name: keyof ReadOptions, label: string, help: string): ReadOptionDefinition {
  return { name, label, help, type: 'text' };
}

export const readOptionDefinitions: ReadOptionDefinition[] = [
  textOption('sheet', 'Sheet', "A workbook's sheet, by name or number."),
  textOption('encoding', 'Encoding', 'The text encoding, such as utf-8, windows-1252, shift_jis or gbk.'),
  textOption(
    'delimiter',
    'Separator',
    'What separates cells: comma, semicolon, tab, space, none, or any one character.',
  ),
  {
    name: 'decimal',
    label: 'Decimal mark',
    help: 'The mark before the decimals.',
    ...choice(decimalMarks, { point: 'Point (1,234.5)', comma: 'Comma (1.234,5)' }),
  },
  {
    name: 'headerRow',
    label: 'Header row',
    help: 'The row that names the columns, counted from 1; 0 if there is none.',
    type: 'integer',
  },
  textOption('dateColumn', 'Date column', 'The column of dates, by name or number; none for undated data.'),
  {
    name: 'dateOrder',
    label: 'Date order',
    help: 'The order of day, month and year in dates such as 01/02/03.',
    ...choice(dateOrders, { dmy: 'Day, month, year', mdy: 'Month, day, year', ymd: 'Year, month, day' }),
  },
  textOption(
    'seriesColumn',
    'Ticker column',
    'In a long table, the column that says which series a row belongs to; none if there is only one.',
  ),
  textOption('mainColumn', 'Main column', 'The column to use when none is named.'),
  textOption(
    'missing',
    'Missing marks',
    'Further cells to read as missing, separated by |, such as "0|closed".',
  ),
  {
    name: 'values',
    label: 'Values',
    help: 'What the main column, and the columns like it, hold.',
    ...choice(valueKinds, { prices: 'Prices', returns: 'Returns', counts: 'Counts', levels: 'Levels' }),
  },
  {
    name: 'unit',
    label: 'Unit of returns',
    help: 'The unit that columns of returns are in.',
    ...choice(units, { percent: 'Percent (1.5)', decimal: 'Decimal (0.015)' }),
  },
  {
    name: 'duplicates',
    label: 'Repeated dates',
    help: 'Which rows stay when a date is repeated.',
    ...choice(duplicateRules, { keep: 'Keep all', first: 'Keep the first', last: 'Keep the last' }),
  },
  {
    name: 'resample',
    label: 'Resample',
    help: 'Keep one row for each week or month.',
    ...choice(periods, { weekly: 'Weekly', monthly: 'Monthly' }),
  },
];
