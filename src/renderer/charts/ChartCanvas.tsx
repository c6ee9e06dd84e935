import { useEffect, useEffectEvent, useRef, type ReactNode } from 'react';
import type { Chart, Span } from '../../charts/chart.ts';
import { packed } from '../../charts/packed.ts';
import { palettes, type Palette } from '../../charts/palette.ts';
import { useTheme } from '../frame/theme.ts';
import { init, type EChartsType } from './echarts.ts';

interface Props {
  chart: Chart;
  height: number;
  zoom?: Span;
  onZoom(zoom: Span | undefined): void;
  /** Shows a bar for zooming under the chart. */
  slider?: boolean;
}

const sliderHeight = 22;

function zoomOption(palette: Palette, [startValue, endValue]: Span, slider = false): object[] {
  const window = { startValue, endValue, filterMode: 'none', throttle: 30 };
  return [
    { ...window, type: 'inside' },
    {
      ...window,
      type: 'slider',
      show: slider,
      height: 10,
      bottom: 12,
      showDetail: false,
      showDataShadow: false,
      brushSelect: false,
      borderColor: 'transparent',
      backgroundColor: palette.gridLine,
      fillerColor: `${palette.context}55`,
      handleSize: 16,
      handleStyle: { color: palette.background, borderColor: palette.muted },
    },
  ];
}

export function ChartCanvas({ chart, height, zoom, onZoom, slider }: Props): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const instance = useRef<EChartsType>(undefined);
  const drawn = useRef<Chart>(undefined);
  const palette = palettes[useTheme()];

  const reportZoom = useEffectEvent(({ start, end }: { start: number; end: number }) => {
    if (!chart.extent) return;
    const [first, last] = chart.extent;
    const at = (percent: number): number => first + ((last - first) * percent) / 100;
    onZoom(start <= 0 && end >= 100 ? undefined : [at(start), at(end)]);
  });

  useEffect(() => {
    const element = host.current;
    if (!element) return;
    const created = init(element);
    instance.current = created;
    created.on('datazoom', (event) => {
      const moved = event as { start: number; end: number; batch?: { start: number; end: number }[] };
      reportZoom(moved.batch?.[0] ?? moved);
    });
    const observer = new ResizeObserver(() => created.resize());
    observer.observe(element);
    // The plain wheel scrolls the page; with Ctrl, or as a pinch, it zooms.
    const keepScrolling = (event: WheelEvent): void => {
      if (!event.ctrlKey && !event.metaKey) event.stopPropagation();
    };
    element.addEventListener('wheel', keepScrolling, { capture: true, passive: true });
    return () => {
      element.removeEventListener('wheel', keepScrolling, { capture: true });
      observer.disconnect();
      created.dispose();
    };
  }, []);

  useEffect(() => {
    const option = chart.option(palette, zoom);
    if (chart.extent) option.dataZoom = zoomOption(palette, zoom ?? chart.extent, slider);
    if (slider) option.grid = { ...option.grid, bottom: 28 + sliderHeight };
    // Merging keeps a drag alive while the same chart is redrawn in more detail.
    instance.current?.setOption(chart.extent ? packed(option) : option, {
      notMerge: drawn.current !== chart,
    });
    drawn.current = chart;
  }, [chart, palette, zoom, slider]);

  const description = [chart.title, chart.subtitle].filter(Boolean).join('. ');
  return (
    <div
      ref={host}
      role="img"
      aria-label={description}
      style={{ height: height + (slider ? sliderHeight : 0) }}
    />
  );
}
