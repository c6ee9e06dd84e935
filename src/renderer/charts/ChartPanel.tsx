import { Download } from 'lucide-react';
import { createContext, use, useState, type ReactNode } from 'react';
import type { Chart } from '../../views/charts/chart.ts';
import { Menu } from '../ui/Menu.tsx';
import { Panel } from '../ui/Panel.tsx';
import { saveCsv } from '../ui/save.ts';
import { ChartCanvas } from './ChartCanvas.tsx';
import { savePng, saveSvg } from './save-image.ts';
import { RangeButtons, ZoomBar } from './zoom-controls.tsx';
import { Zoom } from './zoom-state.ts';
import './charts.css';

export const SharedZoom = createContext<Zoom | undefined>(undefined);

/** The charts inside zoom and pan as one. */
export function LinkedZoom({ children }: { children: ReactNode }): ReactNode {
  const [zoom] = useState(() => new Zoom());
  return <SharedZoom value={zoom}>{children}</SharedZoom>;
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
  const [ownZoom] = useState(() => new Zoom());
  const { axis } = chart;
  const zoom = (axis && use(SharedZoom)) ?? ownZoom;
  const controlled = zoomControls && axis && { axis, zoom };
  const formats = [
    { label: 'Save as PNG', action: () => savePng(chart, zoom.span) },
    { label: 'Save as SVG', action: () => saveSvg(chart, zoom.span) },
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
          {controlled && <RangeButtons {...controlled} />}
          <Menu variant="quiet" icon={Download} aria-label={`Save chart: ${chart.title}`} items={formats} />
        </>
      }
    >
      <ChartCanvas chart={chart} height={height} zoom={zoom} />
      {controlled && <ZoomBar {...controlled} />}
    </Panel>
  );
}
