import { plainWords } from '../vocabulary.ts';

const LANGUAGES = 'de fr es it pt nl sv da nb fi pl cs hu ro tr ru uk el id'.split(' ');

/** A word that a date may hold but that says nothing new, such as a weekday. */
export const FILLER = 0;

const english = new Map<string, number>([['sept', 9]]);
'january february march april may june july august september october november december'
  .split(' ')
  .forEach((name, index) => english.set(name, index + 1).set(name.slice(0, 3), index + 1));
for (const name of 'monday tuesday wednesday thursday friday saturday sunday'.split(' ')) {
  english.set(name, FILLER).set(name.slice(0, 3), FILLER);
}
for (const word of 'st nd rd th of at de del er г року 年 月 日 년 월 일'.split(' '))
  english.set(word, FILLER);

let foreign: Map<string, number> | undefined;

/** From the platform's calendars, by explicit language and so the same on every machine. */
function foreignWords(): Map<string, number> {
  const words = new Map<string, number>();
  const add = (language: string, style: Intl.DateTimeFormatOptions, type: 'month' | 'weekday'): void => {
    const format = new Intl.DateTimeFormat(language, { ...style, timeZone: 'UTC' });
    for (let month = 1; month <= 12; month++) {
      const parts = format.formatToParts(Date.UTC(2001, month - 1, 1));
      const name = plainWords(parts.find((part) => part.type === type)?.value ?? '');
      for (const word of name.split(' ')) words.set(word, type === 'month' ? month : FILLER);
    }
  };
  for (const weekday of ['long', 'short'] as const) {
    for (const language of [...LANGUAGES, 'ja', 'zh', 'ko']) add(language, { weekday }, 'weekday');
  }
  for (const month of ['long', 'short'] as const) {
    for (const language of LANGUAGES) {
      add(language, { month }, 'month');
      // Beside a day, Slavic and Greek months take another case.
      add(language, { month, day: 'numeric' }, 'month');
    }
  }
  return words
    .set('mrz', 3)
    .set('fev', 2)
    .set('aou', 8)
    .set('janner', 1)
    .set('фев', 2)
    .set('сен', 9)
    .set('ноя', 11);
}

/** The month, from 1, that a word names in any major language; `FILLER`; or undefined. */
export function calendarWord(word: string): number | undefined {
  return english.get(word.toLowerCase()) ?? (foreign ??= foreignWords()).get(plainWords(word));
}
