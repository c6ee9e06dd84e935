import { randomInt } from 'node:crypto';

/** Without vowels, so that an id is never a word, and without the digits that look like letters. */
const ALPHABET = '23456789bcdfghjkmnpqrstvwxz';

/** The prefix is a letter, so that no tool takes an id for a number. */
export function newId(prefix: string): string {
  return prefix + Array.from({ length: 7 }, () => ALPHABET[randomInt(ALPHABET.length)]).join('');
}
