// A forecast in tables and sentences.
import { describeQuantity } from '../../engine/quantities.ts';
import type { FanPeriod, OutlookFan } from '../../engine/risk/forecast.ts';
import type { RunForecast } from '../../workspace/runs/types.ts';
import { formatLevel } from '../backtest/risk-figures.ts';
import { formatCount, formatFixed, formatPercent, spreadFormat } from '../format.ts';
import { figureColumn, table, type Column, type Table } from '../table.ts';
import { outlookTitle, outlookUnit, type Named } from './fans.ts';

const DIGITS = 4;
const VOLATILITY_BAND = [0.05, 0.95];

const aheadColumn: Column<{ ahead: number }> = figureColumn(
  'Periods ahead',
  ({ ahead }) => ahead,
  formatFixed,
);

export function riskTable(
  { unit, returns, levels, probabilities, side }: RunForecast,
  periods: FanPeriod[],
  subject?: string,
): Table {
  const format = spreadFormat(
    periods.map(({ volatility }) => volatility.mean),
    DIGITS,
  );
  const column = (
    heading: string,
    key: string,
    help: string,
    value: (period: FanPeriod) => number,
  ): Column<FanPeriod> => figureColumn(heading, value, format, { key, help });
  const words = {
    title: `${subject ? `${subject}, by` : 'By'} period ahead, in ${unit}${side ? ', short side' : ''}`,
    subtitle: `Volatility is per period; the ${returns} return, VaR and ES are cumulative`,
  };
  return table(words, periods, [
    aheadColumn,
    column(
      'Volatility',
      'volatility',
      'The mean forecast of that period’s volatility.',
      ({ volatility }) => volatility.mean,
    ),
    ...VOLATILITY_BAND.map((probability) =>
      column(
        formatPercent(probability),
        `volatility_${probability}`,
        'This quantile of that period’s volatility.',
        ({ volatility }) => volatility.quantiles[probabilities.indexOf(probability)],
      ),
    ),
    column('Return', 'mean_return', 'The mean cumulative return.', (period) => period.cumulativeReturn.mean),
    column(
      'SD',
      'sd',
      'The standard deviation of the cumulative return.',
      (period) => period.cumulativeReturn.sd,
    ),
    ...levels.flatMap((level, place) => [
      column(
        `VaR ${formatLevel(level)}`,
        `var_${level}`,
        'The cumulative return falls below this with that probability.',
        (period) => period.cumulativeReturn.var[place],
      ),
      column(
        `ES ${formatLevel(level)}`,
        `es_${level}`,
        'The mean cumulative return if it falls below the VaR.',
        (period) => period.cumulativeReturn.es[place],
      ),
    ]),
  ]);
}

export function outlookTable({ probabilities }: RunForecast, outlook: OutlookFan, sample: Named): Table {
  type Period = OutlookFan['periods'][number];
  const format = spreadFormat(
    outlook.periods.map(({ sd }) => sd),
    DIGITS,
  );
  const words = {
    title: `${outlookTitle(outlook, sample)} by period ahead, with its quantiles`,
    subtitle: outlookUnit(outlook, sample),
  };
  const quantileFormat = describeQuantity(outlook).isWhole ? formatFixed : format;
  return table(words, outlook.periods, [
    aheadColumn,
    figureColumn<Period>('Mean', ({ mean }) => mean, format),
    figureColumn<Period>('SD', ({ sd }) => sd, format),
    ...probabilities.map((probability, place) =>
      figureColumn<Period>(formatPercent(probability), ({ quantiles }) => quantiles[place], quantileFormat, {
        key: `quantile_${probability}`,
      }),
    ),
  ]);
}

/** What the figures rest on. */
export function forecastBasis({
  parameterUncertainty,
  outlooks,
  paths,
  side,
  calibration,
}: RunForecast): string {
  const uncertainty = `Parameter uncertainty is ${parameterUncertainty ? 'included, by mixing posterior draws' : 'not included'}.`;
  const calibrated = calibration ? `The figures have ${calibration} calibration. ` : '';
  return outlooks
    ? `Each row is of that one period. ${uncertainty}`
    : `${side ? 'Short side: the figures are those of minus the return. ' : ''}A loss is negative. ${calibrated}${uncertainty} The first return needs no simulation; the rest comes from ${formatCount(paths, 'simulated path')}.`;
}
