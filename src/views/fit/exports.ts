// The tables that a fit exports. No row is made until it is read.
import { formatTimes } from '../../data/times.ts';
import type { Sample } from '../../engine/models/types.ts';
import { describeQuantity, isOverall, specialExports } from '../../engine/quantities.ts';
import type { Draws, FitResult, TimeSeries } from '../../engine/result.ts';
import { capitalise } from '../format.ts';
import { exportColumn, storedTable, table, type Column, type NamedTable } from '../table.ts';
import { parameterTable } from './parameters.ts';
import type { Observed } from './results.ts';

type Words = Pick<NamedTable, 'name' | 'title'>;
type Dated = [period: number, date: string | number];

/** Data without dates has observation numbers in their place. */
export function dateCells({ times, sample }: Observed): (string | number)[] {
  return times ? formatTimes(times) : Array.from(sample.values[0], (_, period) => period + 1);
}

/** A row for each date. */
const wideTable = (
  words: Words,
  observed: Observed,
  { names, values }: Pick<Sample, 'names' | 'values'>,
): NamedTable =>
  table(words, () => dateCells(observed).entries(), [
    exportColumn<Dated>('date', ([, date]) => date),
    ...names.map((name, place) => exportColumn<Dated>(name, ([period]) => values[place][period])),
  ]);

/** A row for each date and series. */
function longTable(
  words: Words,
  observed: Observed,
  group: TimeSeries[],
  figures: Record<string, 'mean' | 'lower' | 'upper'>,
): NamedTable {
  type Row = [...Dated, series: TimeSeries];
  function* rows(): Iterable<Row> {
    for (const [period, date] of dateCells(observed).entries())
      for (const series of group) yield [period, date, series];
  }
  return table(words, rows, [
    exportColumn<Row>('date', ([, date]) => date),
    exportColumn<Row>('series', ([, , { subject }]) => subject),
    ...Object.entries(figures).map(([key, field]) =>
      exportColumn<Row>(key, ([period, , series]) => series[field]?.[period]),
    ),
  ]);
}

/** The second has the column names by which R's posterior package tells chains apart. */
function drawTables({ names, values }: Draws): NamedTable[] {
  type Row = { chain: number; draw: number; place: number };
  function* rows(): Iterable<Row> {
    let place = 0;
    for (const [chain, { length }] of values[0].entries())
      for (let draw = 0; draw < length; draw++) yield { chain, draw, place: place++ };
  }
  const count = (key: string, field: keyof Row): Column<Row> => exportColumn(key, (row) => row[field] + 1);
  const parameters = names.map((name, index) =>
    exportColumn<Row>(name, ({ chain, draw }) => values[index][chain][draw]),
  );
  return [
    table({ name: 'draws', title: 'Draws' }, rows, [
      count('chain', 'chain'),
      count('draw', 'draw'),
      ...parameters,
    ]),
    table({ name: 'posterior', title: 'Draws for R’s posterior' }, rows, [
      count('.chain', 'chain'),
      count('.iteration', 'draw'),
      count('.draw', 'place'),
      ...parameters,
    ]),
  ];
}

/** `volatility` is the smoothed one, or the only one; the others are `filtered-volatility` and so on. */
function seriesTables({ series }: FitResult, observed: Observed): NamedTable[] {
  const all = series.filter((one) => !describeQuantity(one).export);
  const groups = Map.groupBy(all, ({ quantity, timing }) => {
    const isPlain =
      timing === 'smoothed' || all.every((other) => other.quantity !== quantity || other.timing === timing);
    return (isPlain ? quantity : `${timing} ${quantity}`).replaceAll(' ', '-');
  });
  return Array.from(groups, ([name, group]) => {
    const title = capitalise(`${group[0].timing} ${group[0].quantity}`);
    return longTable({ name, title }, observed, group, { mean: 'mean', lower: 'lower', upper: 'upper' });
  });
}

const specialSeriesTables = (result: FitResult, observed: Observed): NamedTable[] =>
  specialExports.flatMap(({ quantity, layout, ...words }) => {
    const group = result.series.filter((series) => series.quantity === quantity);
    if (group.length === 0) return [];
    if (layout === 'without-band') return longTable(words, observed, group, { [words.name]: 'mean' });
    const overall = group.find((series) => isOverall(series, group));
    const ordered = group.toSorted((a, b) => Number(b === overall) - Number(a === overall));
    const names = ordered.map((series) => (series === overall ? 'probability' : series.subject));
    return wideTable(words, observed, { names, values: ordered.map(({ mean }) => mean) });
  });

export const fitExports = (result: FitResult, observed: Observed): NamedTable[] => [
  parameterTable(result),
  ...(result.draws?.names.length ? drawTables(result.draws) : []),
  ...seriesTables(result, observed),
  ...specialSeriesTables(result, observed),
  ...result.tables.map(storedTable),
];

export const sampleTable = (observed: Observed): NamedTable =>
  wideTable({ name: 'data', title: 'Data as fitted' }, observed, observed.sample);
