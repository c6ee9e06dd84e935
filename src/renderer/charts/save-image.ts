import type { EChartsOption } from 'echarts';
import type { Chart } from '../../views/charts/chart.ts';
import { palettes } from '../../views/charts/palette.ts';
import type { Span } from '../../views/charts/zoom.ts';
import { saveFile } from '../ui/save.ts';
import { init } from './echarts.ts';

const size = { width: 960, height: 440 };

/** A saved image goes into a document, so it is light and carries its own title. */
function standaloneOption(chart: Chart, zoom?: Span): EChartsOption {
  const palette = palettes.light;
  const option = chart.option(palette, zoom);
  return {
    ...option,
    backgroundColor: palette.background,
    title: {
      text: chart.title,
      subtext: chart.subtitle,
      left: 12,
      top: 10,
      itemGap: 9,
      textStyle: { color: palette.text, fontSize: 15 },
      subtextStyle: { color: palette.muted, fontSize: 12 },
    },
    legend: { ...option.legend, top: 36 },
    grid: { ...option.grid, top: 68, bottom: 44 },
  };
}

export function savePng(chart: Chart, zoom?: Span): void {
  const canvas = document.createElement('canvas');
  const instance = init(canvas, null, { ...size, devicePixelRatio: 2 });
  instance.setOption(standaloneOption(chart, zoom));
  canvas.toBlob((image) => image && saveFile(chart.title, 'png', image));
  instance.dispose();
}

export function saveSvg(chart: Chart, zoom?: Span): void {
  const instance = init(null, null, { ...size, renderer: 'svg', ssr: true });
  instance.setOption(standaloneOption(chart, zoom));
  saveFile(chart.title, 'svg', new Blob([instance.renderToSVGString()], { type: 'image/svg+xml' }));
  instance.dispose();
}
