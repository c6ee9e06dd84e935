import type { EChartsOption } from 'echarts';
import { pooled } from '../../engine/mcmc/summarise-draws.ts';
import { mean } from '../../engine/numerics/statistics.ts';
import {
  baseOption,
  horizontalAxis,
  tooltipHtml,
  tooltipStyle,
  verticalAxis,
  type Chart,
} from '../charts/chart.ts';
import { formatFixed, formatNumber } from '../format.ts';
import { colourOf, type Palette } from '../charts/palette.ts';

export interface NamedDraws {
  name: string;
  chains: Float64Array[];
}

const MAX_POINTS = 1200;

function correlation(a: Float64Array, b: Float64Array): number {
  const [meanA, meanB] = [mean(a), mean(b)];
  let [cross, squaresA, squaresB] = [0, 0, 0];
  for (let i = 0; i < a.length; i++) {
    cross += (a[i] - meanA) * (b[i] - meanB);
    squaresA += (a[i] - meanA) ** 2;
    squaresB += (b[i] - meanB) ** 2;
  }
  return cross / Math.sqrt(squaresA * squaresB);
}

/** The joint posterior of two parameters. The picture is thinned evenly; the correlation and the data are not. */
export function pairChart(across: NamedDraws, up: NamedDraws): Chart {
  const [x, y] = [pooled(across.chains), pooled(up.chains)];
  const shown = Math.min(x.length, MAX_POINTS);
  const points = Array.from({ length: shown }, (_, index) => {
    const draw = Math.floor((index * x.length) / shown);
    return [x[draw], y[draw]];
  });

  const option = (palette: Palette): EChartsOption => ({
    ...baseOption(palette, []),
    tooltip: {
      ...tooltipStyle(palette),
      formatter: (point) => {
        const values = [point].flat()[0].value as number[];
        return tooltipHtml(
          'Draw',
          [across, up].map(({ name }, axis) => ({ label: name, value: formatNumber(values[axis]) })),
        );
      },
    },
    xAxis: horizontalAxis(palette),
    yAxis: { ...verticalAxis(palette), scale: true },
    series: [
      {
        type: 'scatter',
        data: points,
        symbolSize: 3,
        itemStyle: { color: colourOf(palette, 0), opacity: 0.35 },
      },
    ],
  });

  return {
    title: `${up.name} against ${across.name}`,
    subtitle: `correlation ${formatFixed(correlation(x, y), 2)}`,
    option,
    data: () => ({ columns: [across.name, up.name], rows: Array.from(x, (value, draw) => [value, y[draw]]) }),
  };
}
