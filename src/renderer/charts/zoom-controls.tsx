import { useRef, useSyncExternalStore, type PointerEvent, type ReactNode } from 'react';
import { dragged, placed, shortestSpan, type ZoomAxis } from '../../charts/zoom.ts';
import { Segmented } from '../ui/Segmented.tsx';
import { followDrag, type Zoom } from './zoom-state.ts';

interface Props {
  axis: ZoomAxis;
  zoom: Zoom;
}

const DAY = 86_400_000;
const recentSpans = [
  { label: '1D', value: DAY },
  { label: '1M', value: 31 * DAY },
  { label: '1Y', value: 366 * DAY },
  { label: '5Y', value: 1827 * DAY },
];

/** Zooming by keyboard: the latest stretch of the axis, or all of it. */
export function RangeButtons({ axis, zoom }: Props): ReactNode {
  const [first, last] = axis.extent;
  const whole = last - first;
  const choices = (axis.dated ? recentSpans : [{ label: 'Last 10%', value: Math.ceil(whole / 10) }])
    .filter(({ value }) => value < whole && value >= shortestSpan(axis))
    .slice(-2)
    .concat({ label: 'All', value: whole });
  const shown = useSyncExternalStore(zoom.subscribe, () => {
    const [from, to] = zoom.span ?? axis.extent;
    return choices.find(({ value }) => to === last && value === to - from)?.value;
  });
  return (
    <Segmented
      label="Period shown"
      value={shown}
      choices={choices}
      onChange={(length) => zoom.show(placed(axis, last - length, length))}
    />
  );
}

/** Where the stretch in view lies on the whole axis. It can be dragged, and so can its ends. */
export function ZoomBar({ axis, zoom }: Props): ReactNode {
  const track = useRef<HTMLDivElement>(null);
  const span = useSyncExternalStore(zoom.subscribe, () => zoom.span) ?? axis.extent;
  const [first, last] = axis.extent;
  const percentOf = (length: number): string => `${(100 * length) / (last - first || 1)}%`;
  function drag(part: 'from' | 'to' | 'both', press: PointerEvent<HTMLElement>): void {
    press.stopPropagation();
    const perPixel = (last - first) / Number(track.current?.clientWidth);
    followDrag(press, zoom, (_, pixels) => dragged(axis, span, part, pixels * perPixel));
  }
  return (
    <div ref={track} className="zoom-bar" aria-hidden>
      <div
        style={{ left: percentOf(span[0] - first), right: percentOf(last - span[1]) }}
        onPointerDown={(press) => drag('both', press)}
      >
        <span onPointerDown={(press) => drag('from', press)} />
        <span onPointerDown={(press) => drag('to', press)} />
      </div>
    </div>
  );
}
