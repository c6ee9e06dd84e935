// Zooming and panning a chart. An undefined span stands for the whole axis.

/** A stretch of the horizontal axis. */
export type Span = [from: number, to: number];

export interface ZoomAxis {
  extent: Span;
  /** Whether it holds dates. */
  dated: boolean;
  /** The mean distance between neighbouring rows. */
  spacing: number;
}

const MIN_ROWS_SHOWN = 3;

export const shortestSpan = ({ spacing }: ZoomAxis): number => MIN_ROWS_SHOWN * spacing;

/** The stretch of this length that starts at `from`, or as near as the axis allows. */
export function placed({ extent: [first, last] }: ZoomAxis, from: number, length: number): Span | undefined {
  if (length >= last - first) return undefined;
  const start = Math.min(Math.max(from, first), last - length);
  return [start, start + length];
}

/** Scales the stretch, while the position `around` stays where it is. */
export function scaled(axis: ZoomAxis, [from, to]: Span, around: number, factor: number): Span | undefined {
  const length = Math.max((to - from) * factor, shortestSpan(axis));
  const share = Math.min(Math.max((around - from) / (to - from), 0), 1);
  return placed(axis, from + share * (to - from - length), length);
}

/** Moves one end of the stretch, or both. */
export function dragged(
  axis: ZoomAxis,
  [from, to]: Span,
  part: 'from' | 'to' | 'both',
  by: number,
): Span | undefined {
  if (part === 'both') return placed(axis, from + by, to - from);
  const [first, last] = axis.extent;
  const start = part === 'from' ? Math.max(first, Math.min(from + by, to - shortestSpan(axis))) : from;
  const end = part === 'to' ? Math.min(last, Math.max(to + by, from + shortestSpan(axis))) : to;
  return placed(axis, start, end - start);
}
