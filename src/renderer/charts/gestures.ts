// ECharts' own zooming lays a chart out once before it tells us, and we must again to draw the new stretch in detail.
import { dragged, scaled, type ZoomAxis } from '../../views/charts/zoom.ts';
import type { EChartsType } from './echarts.ts';
import { followDrag, type Zoom } from './zoom-state.ts';

/** Of the root of a wheel event's distance, which suits both a mouse's notches and a touchpad's many small steps. */
const ZOOM_RATE = 0.016;

/** Ctrl and the wheel, or a pinch, zoom the chart, and dragging pans it. Returns what ends that. */
export function followGestures(chart: EChartsType, axis: ZoomAxis, zoom: Zoom): () => void {
  const element = chart.getDom();
  const positionAt = (pixel: number): number => chart.convertFromPixel({ xAxisIndex: 0 }, pixel);

  function scaleAround(pixel: number, factor: number): void {
    zoom.show(scaled(axis, zoom.span ?? axis.extent, positionAt(pixel), factor));
  }
  function onWheel(event: WheelEvent): void {
    // The plain wheel scrolls the page. A touchpad's pinch arrives as Ctrl and the wheel.
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    const { deltaY, offsetX } = event;
    scaleAround(offsetX, Math.exp(ZOOM_RATE * Math.sign(deltaY) * Math.sqrt(Math.abs(deltaY))));
  }
  function onPinch(event: unknown): void {
    const { pinchX, pinchScale } = event as { pinchX: number; pinchScale: number };
    scaleAround(pinchX, 1 / pinchScale);
  }
  function onPress(press: PointerEvent): void {
    const perPixel = positionAt(1) - positionAt(0);
    followDrag(press, zoom, (span, pixels) => dragged(axis, span ?? axis.extent, 'both', -pixels * perPixel));
  }

  const ended = new AbortController();
  const surface = chart.getZr();
  element.addEventListener('wheel', onWheel, { passive: false, capture: true, signal: ended.signal });
  element.addEventListener('pointerdown', onPress, { signal: ended.signal });
  surface.on('pinch', onPinch);
  return () => {
    ended.abort();
    surface.off('pinch', onPinch);
  };
}
