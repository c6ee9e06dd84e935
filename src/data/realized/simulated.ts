// Simulated intraday prices as a dated table.
import { z } from 'zod';
import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import { resolveSeed } from '../../engine/models/problem.ts';
import { Random } from '../../engine/numerics/random.ts';
import { simulateIntraday, MILLER_LIRA_DESIGN } from '../../engine/realized/simulate.ts';
import { findName } from '../find-name.ts';
import { detectFrequency } from '../frequency.ts';
import type { Table } from '../table.ts';
import { DAY } from '../times.ts';
import { counted } from '../wording.ts';
import { intervalText, MINUTE, parseInterval } from './options.ts';

export const intradayRequestSchema = z.object({
  /** In days. */
  length: z.number(),
  interval: z.string().optional(),
  fixed: z.record(z.string(), z.number()).optional(),
  seed: z.number().optional(),
});

export type IntradayRequest = z.infer<typeof intradayRequestSchema>;

const rules = {
  mu: { holds: Number.isFinite, range: 'a number' },
  phi: { holds: (value: number) => Math.abs(value) < 1, range: 'strictly between -1 and 1' },
  sigma: { holds: (value: number) => value >= 0, range: 'at least 0' },
  rho: { holds: (value: number) => Math.abs(value) < 1, range: 'strictly between -1 and 1' },
  noise: { holds: (value: number) => value >= 0, range: 'at least 0' },
};
const names = Object.keys(rules) as (keyof typeof rules)[];

/** The first simulated session opens on a Monday at 09:30. */
const FIRST_OPEN = Date.UTC(2000, 0, 3, 9, 30);
const SESSION = 390 * MINUTE;
/** A longer simulation would write a CSV too large to import. */
const MAX_ROWS = 3_000_000;
const MAX_DAYS = 100_000;

export function simulatedPrices({ length, interval = '30s', fixed = {}, seed }: IntradayRequest): {
  table: Table;
  notes: string[];
} {
  const step = parseInterval(interval);
  const design = { ...MILLER_LIRA_DESIGN, returnsPerDay: SESSION / step };
  if (!Number.isInteger(design.returnsPerDay)) {
    throw new InputError(
      `${mention('interval')} ${intervalText(step)} does not divide the session of 390 minutes. Choose one like 30s, 1min or 5min.`,
    );
  }
  const perDay = design.returnsPerDay + 1;
  const maxDays = Math.min(MAX_DAYS, Math.floor(MAX_ROWS / perDay));
  if (!Number.isInteger(length) || length < 1 || length > maxDays) {
    throw new InputError(
      `With ${counted(perDay, 'price')} a day, ${mention('length')} must be a whole number of days from 1 to ${maxDays}, not ${length}.`,
    );
  }
  for (const [key, value] of Object.entries(fixed)) {
    const name = names[findName(names, key, 'parameter')];
    if (!rules[name].holds(value))
      throw new InputError(`${name} must be ${rules[name].range}, not ${value}.`);
    design[name] = value;
  }
  const drawn = simulateIntraday(design, length, Random.from(resolveSeed(seed), 'simulate-intraday'));
  const [times, price, efficient, variance] = [0, 1, 2, 3].map(() =>
    new Float64Array(length * perDay).fill(NaN),
  );
  for (let day = 0, row = 0; day < length; day++) {
    const open = FIRST_OPEN + (day + 2 * Math.floor(day / 5)) * DAY;
    for (let i = 0; i < perDay; i++, row++) {
      times[row] = open + i * step;
      price[row] = 100 * Math.exp(drawn.logPrices[row - day] / 100);
      efficient[row] = 100 * Math.exp(drawn.trueLogPrices[row - day] / 100);
    }
    variance[row - 1] = drawn.variance[day];
  }
  if (![price, efficient].every((values) => values.every((value) => value > 0 && value < Infinity))) {
    throw new InputError('With these parameters the simulated prices overflow. Choose less extreme ones.');
  }
  const values = names.map((name) => `${name} = ${Number(design[name].toPrecision(6))}`).join(', ');
  return {
    table: {
      times,
      columns: [
        { name: 'price', kind: 'prices', values: price },
        { name: 'efficient', kind: 'prices', values: efficient },
        { name: 'variance', kind: 'levels', values: variance },
      ],
      mainColumn: 'price',
      frequency: detectFrequency(times),
    },
    notes: [
      `Simulated every ${intervalText(step)} from 09:30 to 16:00, with ${values} and seed ${resolveSeed(seed)}`,
      '"efficient" is the price without noise, and "variance", at each close, the day\'s true variance in percent squared',
    ],
  };
}
