import { useEffect, useRef, type ReactNode } from 'react';
import type { Chart } from '../../views/charts/chart.ts';
import { packed } from '../../views/charts/packed.ts';
import { palettes } from '../../views/charts/palette.ts';
import { useTheme } from '../frame/theme.ts';
import { init, type EChartsType } from './echarts.ts';
import { followGestures } from './gestures.ts';
import { followZoom, type Zoom } from './zoom-state.ts';

/** The share of a chart's detail that is drawn while it moves. */
const MOVING_DETAIL = 0.2;

interface Props {
  chart: Chart;
  height: number;
  zoom: Zoom;
}

export function ChartCanvas({ chart, height, zoom }: Props): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const instance = useRef<EChartsType>(undefined);
  const palette = palettes[useTheme()];

  useEffect(() => {
    if (!host.current) return;
    const created = init(host.current);
    instance.current = created;
    const observer = new ResizeObserver(() => created.resize());
    observer.observe(host.current);
    return () => {
      observer.disconnect();
      created.dispose();
    };
  }, []);

  useEffect(() => {
    const drawn = instance.current;
    const { axis } = chart;
    if (!drawn || !axis) return drawn?.setOption(chart.option(palette), { notMerge: true });
    drawn.setOption(packed(chart.option(palette, zoom.span)), { notMerge: true });
    const stops = [
      followGestures(drawn, axis, zoom),
      followZoom(drawn.getDom(), zoom, (isMoving) => {
        const { xAxis, series } = packed(chart.option(palette, zoom.span, isMoving ? MOVING_DETAIL : 1));
        // A tooltip would be measured again at each frame.
        drawn.setOption({ xAxis, series, tooltip: { show: !isMoving } });
      }),
    ];
    return () => stops.forEach((stop) => stop());
  }, [chart, palette, zoom]);

  const description = [chart.title, chart.subtitle].filter(Boolean).join('. ');
  return <div ref={host} role="img" aria-label={description} className="chart" style={{ height }} />;
}
