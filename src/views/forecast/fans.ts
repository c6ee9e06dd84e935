// Fan charts of a forecast.
import type { Sample } from '../../engine/models/types.ts';
import { describeQuantity } from '../../engine/quantities.ts';
import type { FitResult } from '../../engine/result.ts';
import type { FanPeriod, OutlookFan, Spread } from '../../engine/risk/forecast.ts';
import type { RunForecast } from '../../workspace/runs/types.ts';
import type { Chart } from '../charts/chart.ts';
import { formatPercent } from '../format.ts';
import { seriesChart, type Layer } from '../charts/series-chart.ts';

/** The quantiles are symmetric about the median, so they pair off from the outside in. */
function fanLayers(probabilities: number[], spreads: Pick<Spread, 'quantiles'>[], scale = 1): Layer[] {
  const at = (index: number): Float64Array =>
    Float64Array.from(spreads, ({ quantiles }) => scale * quantiles[index]);
  const middle = (probabilities.length - 1) / 2;
  const bands = probabilities.slice(0, middle).map((probability, index) => ({
    name: formatPercent(1 - 2 * probability),
    colour: 0,
    lower: at(index),
    upper: at(2 * middle - index),
    opacity: 0.12 + 0.1 * index,
  }));
  return [...bands, { name: 'Median', colour: 0, values: at(middle) }];
}

const fanAxis = ({ unit }: RunForecast, positions: number[]): object => ({
  rowNumbers: Float64Array.from(positions),
  rowName: 'Periods ahead',
  suffix: unit === 'percent' ? '%' : '',
});

/** Annualised where `periodsPerYear` is given. */
export function volatilityFan(forecast: RunForecast, periods: FanPeriod[], periodsPerYear?: number): Chart {
  // A band needs width, so a lone period is drawn from its start to its end.
  const drawn = periods.length > 1 ? periods : [{ ...periods[0], ahead: 0 }, ...periods];
  const spreads = drawn.map(({ volatility }) => volatility);
  const chart = seriesChart({
    title: 'Volatility by period ahead',
    subtitle: `${periodsPerYear ? 'Annualised' : 'Per period'} · ${forecast.unit}`,
    layers: fanLayers(forecast.probabilities, spreads, Math.sqrt(periodsPerYear ?? 1)),
    fromZero: true,
    ...fanAxis(
      forecast,
      drawn.map(({ ahead }) => ahead),
    ),
  });
  return { ...chart, axis: undefined };
}

/** How many past periods are drawn before a forecast. */
const PAST = { perPeriodAhead: 2, min: 20 };

export type Named = Pick<Sample, 'names' | 'unit'>;

/** Where the data are returns, a "value" would be taken for a price. */
export const outlookTitle = ({ quantity, subject }: OutlookFan, { names, unit }: Named): string =>
  describeQuantity({ quantity: quantity === 'value' && unit ? 'return' : quantity }).title(subject, names[0]);

export const outlookUnit = (outlook: OutlookFan, { unit }: Named): Sample['unit'] =>
  describeQuantity(outlook).hasUnit && unit;

/** The fan runs on from the last of the data, or of the fit's own smoothed series. */
export function outlookFan(
  outlook: OutlookFan,
  probabilities: number[],
  sample: Sample,
  fit: FitResult,
): Chart {
  const { quantity, subject, periods } = outlook;
  const smoothed = fit.series.find((series) => series.quantity === quantity && series.subject === subject);
  const known = smoothed?.mean ?? sample.values[sample.names.indexOf(subject)];
  const past = known.slice(-Math.max(PAST.perPeriodAhead * periods.length, PAST.min));
  const flat = (value: number): Pick<Spread, 'quantiles'> => ({ quantiles: probabilities.map(() => value) });
  const spreads = [...Array.from(past, (value, t) => flat(t === past.length - 1 ? value : NaN)), ...periods];
  const values = Float64Array.from(spreads, (_, t) => past[t] ?? NaN);
  const unit = outlookUnit(outlook, sample);
  const chart = seriesChart({
    title: outlookTitle(outlook, sample),
    subtitle: `Forecast by period ahead${unit ? ` · ${unit}` : ''}`,
    layers: [
      { name: smoothed ? 'Smoothed' : 'Observed', colour: 'context', values },
      ...fanLayers(probabilities, spreads),
    ],
    rowNumbers: values.map((_, t) => t + 1 - past.length),
    rowName: 'Periods ahead',
    suffix: unit === 'percent' ? '%' : '',
    fromZero: describeQuantity(outlook).fromZero,
  });
  return { ...chart, axis: undefined };
}

export function returnFan(forecast: RunForecast, periods: FanPeriod[]): Chart {
  const { probabilities, unit, returns, side } = forecast;
  const start = { quantiles: probabilities.map(() => 0) };
  const chart = seriesChart({
    title: 'Cumulative return by period ahead',
    subtitle: `${unit === 'percent' ? 'Percent' : 'Decimal'} · ${side ? 'short side: minus the ' : ''}${returns} return`,
    layers: fanLayers(probabilities, [start, ...periods.map(({ cumulativeReturn }) => cumulativeReturn)]),
    ...fanAxis(forecast, [0, ...periods.map(({ ahead }) => ahead)]),
  });
  return { ...chart, axis: undefined };
}
