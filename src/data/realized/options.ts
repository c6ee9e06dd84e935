import { z } from 'zod';
import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import { units } from '../read-options.ts';
import type { Table } from '../table.ts';
import { DAY } from '../times.ts';
import { quoted } from '../wording.ts';

const SECOND = 1000;
export const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;

export const DEFAULT_COVERAGE = 0.5;

/** Whatever is left out is worked out from the data and stated. */
export const realizedOptionsSchema = z
  .strictObject({
    columns: z.array(z.string()).min(1),
    /** Such as `30s`, `5min` or `1h`. */
    interval: z.string(),
    /** Such as `09:30-16:00`. */
    session: z.string(),
    overnight: z.boolean(),
    minCoverage: z.number(),
    unit: z.enum(units),
    high: z.string(),
    low: z.string(),
    /** Counts trades in each interval, instead of measuring each day. */
    counts: z.boolean(),
  })
  .partial();

export type RealizedOptions = z.infer<typeof realizedOptionsSchema>;

/** The square root of the mean daily realized variance, at each interval. */
export interface Signature {
  intervals: string[];
  series: { name: string; volatility: number[] }[];
}

export interface Realized {
  table: Table;
  /** Sentences that say how the table was made. */
  notes: string[];
  /** What was left missing, or may mislead. */
  warnings: string[];
  signature?: Signature;
}

export type Remarks = Pick<Realized, 'notes' | 'warnings'>;

const lengths: Record<string, number> = { s: SECOND, m: MINUTE, h: HOUR };

/** In milliseconds. A bare number means minutes. */
export function parseInterval(text: string): number {
  const [, number, unit = 'm'] =
    /^(\d*\.?\d+) *(s|secs?|seconds?|m|mins?|minutes?|h|hours?)?$/.exec(text.trim().toLowerCase()) ?? [];
  const interval = Math.round(Number(number) * lengths[unit[0]]);
  if (interval >= SECOND / 10 && interval <= DAY) return interval;
  throw new InputError(
    `${mention('interval')} ${quoted(text)} is not a length of time from 0.1s to 24h. Write it like 30s, 5min or 1h.`,
  );
}

export function intervalText(interval: number): string {
  if (interval % HOUR === 0) return `${interval / HOUR}h`;
  return interval % MINUTE === 0
    ? `${interval / MINUTE}min`
    : `${Number((interval / SECOND).toPrecision(6))}s`;
}

export const ROUND_INTERVALS = [
  ...[1, 2, 5, 10, 15, 30].map((seconds) => seconds * SECOND),
  ...[1, 2, 3, 5, 10, 15, 20, 30, 45, 60, 90, 120, 180, 240].map((minutes) => minutes * MINUTE),
];
