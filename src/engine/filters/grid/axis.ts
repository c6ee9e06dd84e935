import { mention } from '../../mention.ts';
import { normalCdf } from '../../numerics/special.ts';
import { GridLimit, type Resolution } from './grid.ts';
import { checkRoom, moveCost, type GridMemory } from './memory.ts';

/** Cell k lies at origin + k spacing, for any whole k, or with a `size` only from 0 to size - 1. */
export interface Axis {
  origin: number;
  spacing: number;
  size?: number;
}

/** Consecutive cells. Both numbers are even, since the kernel works on pairs. */
export interface Span {
  first: number;
  count: number;
}

export interface NormalLaw {
  mean: number;
  sd: number;
}

/** The fixed grid of Clements, Hurn and White (2006): N points across C stationary deviations on each side. */
export interface ForcedGrid {
  points: number;
  width: number;
}

/** Beyond this, the variance leaves the range of floating point. */
const MAX_LOG_VARIANCE = 700;
/** In cells. Below this a band's first weight underflows. */
const NARROWEST_BAND = 0.1;

/** `scales` are the widths of whatever the quadrature must resolve, such as the transition's deviation. */
export function chooseAxis(
  stationary: NormalLaw,
  scales: number[],
  resolution: Resolution,
  forced?: ForcedGrid,
): Axis {
  if (!forced) {
    return {
      origin: stationary.mean,
      spacing: resolution.spacing / Math.hypot(...scales.map((scale) => 1 / scale)),
    };
  }
  const spacing = (2 * forced.width * stationary.sd) / forced.points;
  return { origin: stationary.mean - (spacing * (forced.points - 1)) / 2, spacing, size: forced.points };
}

export function spanBetween(from: number, to: number): Span {
  const first = 2 * Math.floor(from / 2);
  const count = 2 * Math.floor(to / 2) + 2 - first;
  checkRoom(count);
  return { first, count };
}

export function checkRange({ origin, spacing }: Axis, { first, count }: Span): void {
  const start = origin + first * spacing;
  if (!(start > -MAX_LOG_VARIANCE && start + count * spacing < MAX_LOG_VARIANCE))
    throw new GridLimit(`the log-variance can pass ±${MAX_LOG_VARIANCE}`);
}

/** A normal law on the axis: its density, or on a forced grid each interval's probability, as in the paper. */
export function discretise(
  axis: Axis,
  law: NormalLaw,
  depth: number,
): { first: number; weights: Float64Array } {
  const { origin, spacing, size } = axis;
  const centre = (law.mean - origin) / spacing;
  const sd = law.sd / spacing;
  const reach = sd * Math.sqrt(2 * depth);
  const span = size ? spanBetween(0, size - 1) : spanBetween(centre - reach, centre + reach);
  checkRange(axis, span);
  const weights = new Float64Array(span.count);
  let sum = 0;
  for (let i = 0; i < (size ?? span.count); i++) {
    const z = -Math.abs(span.first + i - centre) / sd;
    sum += weights[i] = size ? normalCdf(z + 0.5 / sd) - normalCdf(z - 0.5 / sd) : Math.exp(-0.5 * z * z);
  }
  return { first: span.first, weights: weights.map((weight) => weight / sum) };
}

export function checkBand(sd: number): void {
  if (!(sd >= NARROWEST_BAND))
    throw new GridLimit(
      `its points are over ten shocks apart, so raise ${mention('gridPoints')} or leave it out`,
    );
}

/** Writes values that start at cell `first` onto the cells of a span, with zeros where they do not reach. */
export function place(out: Float64Array, span: Span, values: Float64Array, first: number): void {
  const shift = first - span.first;
  for (let i = 0; i < span.count; i++)
    out[i] = i >= shift && i - shift < values.length ? values[i - shift] : 0;
}

/** Lays a normal band around each of the first `count` centres, and returns the cells that they cover. */
export function layBands(memory: GridMemory, count: number, sd: number, depth: number): Span {
  const { kernel, centres, bands } = memory;
  checkBand(sd);
  const reach = sd * Math.sqrt(2 * depth);
  const pairs = Math.ceil(reach + 0.5);
  // The margin covers the kernel's different rounding of where each band starts.
  const span = spanBetween(
    kernel.smallest(centres.pointer, count) - reach + 0.999,
    kernel.largest(centres.pointer, count) - reach + 2 * pairs - 0.999,
  );
  memory.cellsMoved += count * moveCost(reach);
  kernel.layBands(bands.pointer, count, centres.pointer, sd, reach, pairs, span.first);
  return span;
}

/** About the ratio of a law's largest weight to its average one. */
const PEAK = 4;

/** Narrows a span, whose weights start at `offset`, by the cells at its ends that hold a negligible share. */
export function trim(span: Span & { offset: number }, weights: Float64Array, negligible: number): void {
  const least = (PEAK * negligible) / span.count;
  let from = span.offset;
  let to = from + span.count;
  while (to - from > 2 && weights[from] + weights[from + 1] < least) from += 2;
  while (to - from > 2 && weights[to - 1] + weights[to - 2] < least) to -= 2;
  span.first += from - span.offset;
  span.count = to - from;
  span.offset = from;
}
