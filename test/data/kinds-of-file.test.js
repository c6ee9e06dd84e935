import { afterEach, expect, test, vi } from 'vitest';
import { flagged } from '../support/messages.js';
import { kindsOfFile } from './kinds-of-file.js';
import { lines, read } from './support.js';

afterEach(() => vi.useRealTimers());

test.each(Object.entries(kindsOfFile))('%s', async (_, expected) => {
  const { content, refusal, dates, values, kind, unit, perYear } = expected;
  if (refusal) return expect(flagged(read(content))).rejects.toThrow(refusal);
  const reading = await read(content);
  expect(reading.dates).toEqual(dates);
  expect(reading.values).toEqual(values);
  expect(reading.main.unit).toBe(unit);
  if (kind) expect(reading.main.kind).toBe(kind);
  if (perYear) expect(reading.table.frequency.periodsPerYear).toBe(perYear);
});

test.each(['2001-01-01', '2090-01-01'])('two-digit years read the same on %s', async (today) => {
  vi.useFakeTimers({ now: new Date(today), toFake: ['Date'] });
  const datesOf = async (year) =>
    (await read(lines('Date,Close', `30-Jan-${year},1.5`, `31-Jan-${year},1.6`))).dates;
  expect(await datesOf(24)).toEqual(['2024-01-30', '2024-01-31']);
  expect(await datesOf(62)).toEqual(['1962-01-30', '1962-01-31']);
});
