import type { ChartPoints, TableView } from '../../workspace/datasets/types.ts';
import type { Chart } from '../charts/chart.ts';
import { seriesChart } from '../charts/series-chart.ts';
import { capitalise } from '../format.ts';

/** A dataset's column as it is stored and, if it holds prices, its returns. */
export function columnCharts({ column, dated, rows }: Pick<TableView, 'column' | 'dated' | 'rows'>): Chart[] {
  const { name, kind, unit, points, returnPoints } = column;
  const thinned = points.values.length < rows && 'thinned to highs and lows';
  const axis = ({ positions }: ChartPoints): object =>
    dated ? { times: positions } : { rowNumbers: positions };
  const stored = seriesChart({
    title: name,
    subtitle: [capitalise(kind), unit, thinned].filter(Boolean).join(' · '),
    layers: [
      { name, colour: 0, values: points.values, thin: kind === 'returns', bridgesGaps: kind === 'prices' },
    ],
    suffix: unit === 'percent' ? '%' : '',
    ...axis(points),
  });
  if (!returnPoints?.values.length) return [stored];
  const returns = seriesChart({
    title: `Returns of ${name}`,
    subtitle: ['Log returns', 'per period', 'percent', thinned].filter(Boolean).join(' · '),
    layers: [{ name: 'Return', colour: 'context', values: returnPoints.values, thin: true }],
    suffix: '%',
    ...axis(returnPoints),
  });
  return [stored, returns];
}
