// Reading the values of flags.
import { InvalidArgumentError } from 'commander';

export function parseNumber(text: string): number {
  const value = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(text) ? Number(text) : NaN;
  if (Number.isFinite(value)) return value;
  throw new InvalidArgumentError(`"${text}" is not a number. Write it like 250, -0.5 or 1e-4.`);
}

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = parseNumber(text);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}

/** Names between commas. One with a comma of its own goes in double quotes, as in CSV. */
export function parseNames(text: string, earlier: string[] = []): string[] {
  const items = [...`${text},`.matchAll(/\s*"((?:[^"]|"")*)"\s*,|([^,]*),/g)];
  const names = items.map(([, quoted, plain]) => quoted?.replaceAll('""', '"') ?? plain.trim());
  if (names.includes('')) throw new InvalidArgumentError('It has an empty name. Write it like Open,Close.');
  return [...earlier, ...names];
}

/** A name, perhaps with anything in brackets; `=`; and a value, perhaps with commas in parentheses. */
const ASSIGNMENT = /\s*([^=,[\s][^=,[]*?(?:\[.*?\](?:\^2)?)?)\s*=((?:\([^)]*\)|[^,])+)(?:,|$)/gy;

/** Reads `name=value,...`, and adds to what the same flag said before. */
export function assignments<Value>(
  parseValue: (text: string) => Value,
  example: string,
): (text: string, earlier?: Record<string, Value>) => Record<string, Value> {
  return (text, earlier = {}) => {
    const matches = [...text.matchAll(ASSIGNMENT)];
    if (matches.length === 0 || matches.map(([whole]) => whole).join('') !== text) {
      throw new InvalidArgumentError(`Write it like ${example}.`);
    }
    const values = new Map(Object.entries(earlier));
    for (const [, name, value] of matches) {
      if (values.has(name)) throw new InvalidArgumentError(`${name} is given twice. Give it once.`);
      values.set(name, parseValue(value.trim()));
    }
    return Object.fromEntries(values);
  };
}
