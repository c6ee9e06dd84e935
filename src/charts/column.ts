import type { ChartPoints, ColumnDetail } from '../workspace/views.ts';
import type { Chart } from './chart.ts';
import { capitalise } from './format.ts';
import { seriesChart } from './series-chart.ts';

/** A dataset's column as it is stored and, if it holds prices, its returns. */
export function columnCharts(
  { name, kind, unit, points, returnPoints }: ColumnDetail,
  dated: boolean,
): Chart[] {
  const axis = ({ positions }: ChartPoints): object =>
    dated ? { times: positions } : { rowNumbers: positions };
  const stored = seriesChart({
    title: name,
    subtitle: [capitalise(kind), unit].filter(Boolean).join(' · '),
    layers: [
      { name, colour: 0, values: points.values, thin: kind === 'returns', bridgesGaps: kind === 'prices' },
    ],
    suffix: unit === 'percent' ? '%' : '',
    ...axis(points),
  });
  if (!returnPoints?.values.length) return [stored];
  const returns = seriesChart({
    title: `Returns of ${name}`,
    subtitle: 'Log returns · per period · percent',
    layers: [{ name: 'Return', colour: 'context', values: returnPoints.values, thin: true }],
    suffix: '%',
    ...axis(returnPoints),
  });
  return [stored, returns];
}
