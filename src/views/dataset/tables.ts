// Datasets in tables and sentences, before and after their import.
import type { Inspection } from '../../data/describe.ts';
import type { QualityFlag } from '../../data/quality.ts';
import type { DatasetSummary, ImportResult, TableView } from '../../workspace/datasets/types.ts';
import {
  absent,
  capitalise,
  decimalsInUse,
  formatCount,
  formatFixed,
  formatNumber,
  formatProbability,
} from '../format.ts';
import { dateSpan } from '../periods.ts';
import { facts, type Block } from '../section.ts';
import {
  column,
  exportColumn,
  figureColumn,
  table,
  textColumn,
  type Cell,
  type Column,
  type Table,
} from '../table.ts';

export const MAX_COLUMNS_SHOWN = 50;

const holds = ({ unit, kind }: Inspection['columns'][number]): string => (unit ? `${unit} ${kind}` : kind);

export function describeSize(
  { rows, frequency, inspection }: TableView,
  dates: Parameters<typeof dateSpan>[0],
): string {
  const size = [formatCount(rows, 'row'), formatCount(inspection.columns.length, 'column')];
  return [capitalise(frequency.name), ...(dates.firstDate ? [dateSpan(dates)] : []), ...size].join(' · ');
}

export function importText({ dataset, outcome }: Pick<ImportResult, 'dataset' | 'outcome'>): string {
  const verb = outcome === 'unchanged' ? 'Already stored as' : 'Stored';
  const size = `${formatCount(dataset.rows, 'row')}, ${formatCount(dataset.columns.length, 'column')}`;
  return `${verb} "${dataset.name}", version ${dataset.version}: ${size}, ${dateSpan(dataset, 'undated')}`;
}

export const datasetColumns: Column<DatasetSummary>[] = [
  textColumn('Name', ({ name }) => name),
  textColumn('Main column', ({ mainColumn }) => mainColumn),
  textColumn('Frequency', ({ frequency }) => capitalise(frequency.name), {
    value: ({ frequency }) => frequency.name,
  }),
  textColumn('Dates', dateSpan, { isFigure: true, only: 'display' }),
  exportColumn('first_date', ({ firstDate }) => firstDate),
  exportColumn('last_date', ({ lastDate }) => lastDate),
  figureColumn('Rows', ({ rows }) => rows, formatFixed),
  figureColumn('Columns', ({ columns }) => columns.length, formatFixed),
  figureColumn('Version', ({ version }) => version, String),
  exportColumn('imported', ({ createdAt }) => createdAt),
];

/** Values are shown as they were read, so that they can be checked against the file. */
export const inspectedColumnsTable = ({ columns }: Inspection): Table =>
  table({ title: 'Columns' }, columns, [
    textColumn('Column', ({ name }) => name),
    textColumn('Holds', holds),
    figureColumn('Values', ({ rows }) => rows, formatFixed),
    textColumn('From', ({ firstDate }) => firstDate),
    textColumn('To', ({ lastDate }) => lastDate),
    figureColumn('First', ({ firstValue }) => firstValue, String),
    figureColumn('Last', ({ lastValue }) => lastValue, String),
  ]);

export function statisticsFacts({ statistics, kind, unit }: TableView['column']): Block[] {
  if (!statistics) return [];
  const inUnit = (value?: number, help?: string): Cell => ({
    text:
      value === undefined
        ? absent
        : formatNumber(value) + (kind === 'prices' || unit === 'percent' ? '%' : ''),
    help,
  });
  const { ljungBox, ljungBoxSquares, skewness, kurtosis } = statistics;
  const annualising = 'The standard deviation times the square root of the periods in a year.';
  const correlated = `A small p says that values are correlated with the ${ljungBox?.lags ?? 'few'} before them.`;
  const clustered = 'A small p says that volatility clusters, which is what these models describe.';
  return [
    facts([
      ['Observations', formatFixed(statistics.n)],
      ['Missing', formatFixed(statistics.missing)],
      ['Zeros', formatFixed(statistics.zeros)],
      ['Mean', inUnit(statistics.mean)],
      ['Standard deviation', inUnit(statistics.sd)],
      [
        'Annualised volatility',
        (kind === 'prices' || kind === 'returns') && inUnit(statistics.annualisedSd, annualising),
      ],
      ['Minimum', inUnit(statistics.min)],
      ['Maximum', inUnit(statistics.max)],
      ['Skewness', { text: formatFixed(skewness, 2), help: 'Below zero, large falls outweigh large rises.' }],
      [
        'Kurtosis',
        { text: formatFixed(kurtosis, 2), help: 'It is 3 for a normal law, and more for heavier tails.' },
      ],
      ['Ljung–Box p', { text: formatProbability(ljungBox?.p), help: correlated }],
      ['Ljung–Box p, squares', { text: formatProbability(ljungBoxSquares?.p), help: clustered }],
    ]),
  ];
}

export function qualityText({ column: name, message, examples, count }: QualityFlag): string {
  const where =
    examples.length === 0 ? '' : ` See ${examples.join(', ')}${count > examples.length ? ', ...' : '.'}`;
  return `${name === undefined ? '' : `${name}: `}${message}${where}`;
}

export const qualityTable = ({ quality }: TableView['column']): Table =>
  table({ title: 'Quality flags' }, quality, [
    column(
      'Flag',
      ({ kind }) => ({ text: capitalise(kind.replace('zero-', 'zero\u00a0')), tone: 'caution' }),
      {
        value: ({ kind }) => kind,
      },
    ),
    column('Finding', ({ message, examples, count }) => ({
      text: message,
      note: examples.join(', ') + (count > examples.length ? ', …' : ''),
      isNoteBelow: true,
    })),
    exportColumn('count', ({ count }) => count),
    exportColumn('examples', ({ examples }) => examples.join(', ')),
  ]);

export function firstRowsTable({ firstRows, inspection, dated }: TableView): Table {
  const shown = inspection.columns.slice(0, MAX_COLUMNS_SHOWN);
  const subtitle =
    shown.length < inspection.columns.length ? `as read, first ${shown.length} columns` : 'as read';
  return table(
    { title: 'Oldest rows', subtitle, keepsEmptyColumns: true },
    [...firstRows.keys()],
    [
      column(dated ? 'Date' : 'Row', (row) => ({
        text: firstRows[row].date ?? String(row + 1),
        isDate: dated,
      })),
      ...shown.map((described, place) => {
        const decimals = decimalsInUse(firstRows.map(({ values }) => values[place]));
        return figureColumn<number>(
          described.name,
          (row) => firstRows[row].values[place],
          (value) => formatFixed(value, decimals),
          {
            key: described.name,
            help: `Read as ${holds(described)}; ${formatCount(described.rows, 'value')}.`,
          },
        );
      }),
    ],
  );
}
