import { Download } from 'lucide-react';
import { createContext, use, useState, type ReactNode } from 'react';
import type { Chart, Span } from '../../charts/chart.ts';
import { Menu } from '../ui/Menu.tsx';
import { Panel } from '../ui/Panel.tsx';
import { saveCsv } from '../ui/save.ts';
import { Segmented } from '../ui/Segmented.tsx';
import { ChartCanvas } from './ChartCanvas.tsx';
import { savePng, saveSvg } from './save-image.ts';

type ZoomState = [zoom: Span | undefined, setZoom: (zoom: Span | undefined) => void];

const SharedZoom = createContext<ZoomState | undefined>(undefined);

/** The charts inside zoom and pan as one. */
export function LinkedZoom({ children }: { children: ReactNode }): ReactNode {
  return <SharedZoom value={useState<Span>()}>{children}</SharedZoom>;
}

const FEWEST_ROWS_SHOWN = 3;
const day = 86_400_000;
const recentSpans = [
  { label: '1D', length: day },
  { label: '1M', length: 31 * day },
  { label: '1Y', length: 366 * day },
  { label: '5Y', length: 1827 * day },
];

/** Zooming by keyboard: the latest stretch of the axis, or all of it. */
function RangeButtons({
  extent: [first, last],
  dated,
  spacing = 0,
  state: [zoom, setZoom],
}: {
  extent: Span;
  dated?: boolean;
  spacing?: number;
  state: ZoomState;
}): ReactNode {
  const whole = last - first;
  const spans = dated
    ? recentSpans.filter(({ length }) => length < whole && length >= FEWEST_ROWS_SHOWN * spacing).slice(-2)
    : [{ label: 'Last 10%', length: Math.ceil(whole / 10) }];
  return (
    <Segmented
      label="Period shown"
      value={zoom ? zoom[1] - zoom[0] : whole}
      choices={[...spans, { label: 'All', length: whole }].map(({ label, length }) => ({
        label,
        value: length,
      }))}
      onChange={(length) => setZoom(length === whole ? undefined : [last - length, last])}
    />
  );
}

interface Props {
  /** Memoise it: a new chart is drawn from scratch. */
  chart: Chart;
  height?: number;
  /** Shows the range buttons and the slider; one chart of a linked set should. */
  zoomControls?: boolean;
  actions?: ReactNode;
}

export function ChartPanel({ chart, height = 170, zoomControls, actions }: Props): ReactNode {
  const ownZoom = useState<Span>();
  const state = use(SharedZoom) ?? ownZoom;
  const zoom = chart.extent && state[0];
  const formats = [
    { label: 'Save as PNG', action: () => savePng(chart, zoom) },
    { label: 'Save as SVG', action: () => saveSvg(chart, zoom) },
    { label: 'Save as CSV', action: () => saveCsv(chart.title, chart.data()) },
  ];
  return (
    <Panel
      flush
      title={chart.title}
      subtitle={chart.subtitle}
      actions={
        <>
          {actions}
          {zoomControls && chart.extent && (
            <RangeButtons extent={chart.extent} dated={chart.dated} spacing={chart.spacing} state={state} />
          )}
          <Menu variant="quiet" icon={Download} aria-label={`Save chart: ${chart.title}`} items={formats} />
        </>
      }
    >
      <ChartCanvas chart={chart} height={height} zoom={zoom} onZoom={state[1]} slider={zoomControls} />
    </Panel>
  );
}
