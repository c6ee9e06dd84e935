import { distance } from 'fastest-levenshtein';
import { InputError } from '../engine/input-error.ts';
import { listed, quoted } from './wording.ts';

const folded = (name: string): string => name.normalize('NFKC').trim().toLowerCase();

/** The position of a name: exact, else the only one that differs just in case, else an error with the nearest. */
export function findName(names: string[], wanted: string, noun = 'column'): number {
  if (names.includes(wanted)) return names.indexOf(wanted);
  const alike = names.filter((name) => folded(name) === folded(wanted));
  if (alike.length === 1) return names.indexOf(alike[0]);
  const remoteness = (name: string): number =>
    folded(name).includes(folded(wanted)) ? 0 : distance(folded(name), folded(wanted));
  const nearest = names.toSorted((a, b) => remoteness(a) - remoteness(b));
  throw new InputError(`There is no ${noun} ${quoted(wanted)}. Choose from ${listed(nearest)}.`);
}

/** As `findName`, but a number from 1 also picks by position. */
export function findNameOrNumber(names: string[], wanted: string, noun = 'column'): number {
  const position = /^\d+$/.test(wanted) && !names.includes(wanted) ? Number(wanted) : 0;
  return position >= 1 && position <= names.length ? position - 1 : findName(names, wanted, noun);
}

/** Numbers the repeats: `Close`, `Close (2)`. */
export function distinctNames(names: string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let distinct = name;
    for (let copy = 2; taken.has(distinct); copy++) distinct = `${name} (${copy})`;
    taken.add(distinct);
    return distinct;
  });
}
