// Breaches year by year, or by blocks of observations where there are no dates.
import type { BacktestResult } from '../../engine/risk/backtest-types.ts';
import { diagnose, standsOut } from '../../engine/risk/diagnosis/diagnose.ts';
import type { Year, YearCount } from '../../engine/risk/diagnosis/years.ts';
import { formatFixed } from '../format.ts';
import type { Timeline } from '../periods.ts';
import {
  column,
  exportColumn,
  figure,
  figureColumn,
  table,
  textColumn,
  type Cell,
  type Column,
  type NamedTable,
  type Table,
} from '../table.ts';
import { formatLevel } from './risk-figures.ts';

const tones = { many: 'bad', few: 'caution' } as const;

const countCell = ({ exceedances, standsOut }: YearCount): Cell => ({
  ...figure(exceedances, formatFixed),
  tone: standsOut && tones[standsOut],
});

function markCell({ levels }: Year): Cell {
  const marked =
    levels.find(({ standsOut }) => standsOut === 'many') ?? levels.find(({ standsOut }) => standsOut);
  if (!marked?.standsOut) return { text: '' };
  return { text: `Too ${marked.standsOut} at ${formatLevel(marked.level)}`, tone: tones[marked.standsOut] };
}

/** A row for each year, with the levels side by side. */
export function yearsTable({ times }: Timeline, backtest: BacktestResult): Table {
  const { levels, horizon } = backtest.options;
  const { years } = diagnose(backtest, times);
  const noun = times ? 'year' : 'block';
  const subtitle = [
    ...(times ? [] : ['The data have no dates']),
    `${years.some(standsOut) ? 'Marked where' : `No ${noun} is`} beyond chance, allowing for the number of ${noun}s`,
    ...(horizon > 1 ? ['Counts overlap, so marks rest on the forecasts that do not'] : []),
  ].join(' · ');
  return table({ title: `Breaches by ${noun}`, subtitle, savedAs: 'years' }, years, [
    textColumn(times ? 'Year' : 'Observations', ({ year }) => String(year)),
    figureColumn('Forecasts', (row) => row.levels[0].forecasts, formatFixed),
    ...levels.flatMap((level, place): Column<Year>[] => [
      column(`Beyond ${formatLevel(level)} VaR`, (row) => countCell(row.levels[place]), { isFigure: true }),
      figureColumn(
        `Expected ${formatLevel(level)}`,
        (row) => row.levels[place].expected,
        (count) => formatFixed(count, 1),
      ),
    ]),
    column('Stands out', markCell),
  ]);
}

export const yearsExport = ({ times }: Timeline, backtest: BacktestResult): NamedTable =>
  table(
    { name: 'years', title: 'Breaches by year' },
    () =>
      diagnose(backtest, times).years.flatMap(({ year, levels }) =>
        levels.map((count) => ({ year, ...count })),
      ),
    (['year', 'level', 'forecasts', 'exceedances', 'expected'] as const).map((key) =>
      exportColumn<YearCount & Pick<Year, 'year'>>(key, (row) => row[key]),
    ),
  );
