import { InputError } from '../input-error.ts';

export function countOrWord<Word extends string>(
  flag: string,
  value: number | string,
  word: Word,
): number | Word {
  if (value === word) return word;
  const count = typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value;
  if (typeof count === 'number' && Number.isSafeInteger(count) && count > 0) return count;
  throw new InputError(`${flag} must be a whole number of periods above 0, or "${word}", not "${value}".`);
}
