import { useRef, useSyncExternalStore, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import { formatFixed } from '../../views/format.ts';
import { dragged, placed, scaled, shortestSpan, type Span, type ZoomAxis } from '../../views/charts/zoom.ts';
import { formatTime } from '../../data/times.ts';
import { Segmented } from '../ui/Segmented.tsx';
import { followDrag, type Zoom } from './zoom-state.ts';

interface Props {
  axis: ZoomAxis;
  zoom: Zoom;
}

const DAY = 86_400_000;
const KEY_ZOOM = 1.5;
const recentSpans = [
  { label: '1D', value: DAY },
  { label: '1M', value: 31 * DAY },
  { label: '1Y', value: 366 * DAY },
  { label: '5Y', value: 1827 * DAY },
];

/** The latest stretch of the axis, or all of it. */
export function RangeButtons({ axis, zoom }: Props): ReactNode {
  const [first, last] = axis.extent;
  const whole = last - first;
  const suits = ({ value }: { value: number }): boolean => value < whole && value >= shortestSpan(axis);
  const recent = axis.dated ? recentSpans.filter(suits).slice(-2) : [];
  const choices = [
    ...(recent.length > 0 ? recent : [{ label: 'Last 10%', value: Math.ceil(whole / 10) }].filter(suits)),
    { label: 'All', value: whole },
  ];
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

/** Where the stretch in view lies on the whole axis. It can be dragged, as can its ends, or moved with the arrow keys. */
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
  function onKeyDown(event: KeyboardEvent): void {
    const [length, middle] = [span[1] - span[0], (span[0] + span[1]) / 2];
    const moves: Record<string, Span | undefined> = {
      ArrowLeft: dragged(axis, span, 'both', -length / 4),
      ArrowRight: dragged(axis, span, 'both', length / 4),
      ArrowUp: scaled(axis, span, middle, 1 / KEY_ZOOM),
      ArrowDown: scaled(axis, span, middle, KEY_ZOOM),
      Home: placed(axis, first, length),
      End: placed(axis, last, length),
    };
    if (!(event.key in moves)) return;
    event.preventDefault();
    zoom.show(moves[event.key]);
  }
  const tick = axis.spacing < DAY ? 1000 : DAY;
  const named = (position: number): string =>
    axis.dated ? formatTime(Math.round(position / tick) * tick) : formatFixed(position);
  return (
    <div
      ref={track}
      className="zoom-bar"
      role="slider"
      tabIndex={0}
      aria-label="Zoom. Up and down scale the period, left and right move it"
      aria-valuenow={Math.round((100 * (span[0] - first)) / (last - first || 1))}
      aria-valuetext={span.map(named).join(' to ')}
      onKeyDown={onKeyDown}
    >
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
