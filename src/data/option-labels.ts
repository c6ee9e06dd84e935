// Spells the options that messages mention as screens and reports do: by the labels of their form fields.
import { MENTION, mention, optionFlag } from '../engine/mention.ts';
import { models } from '../engine/models/catalogue.ts';
import { offeredOptions } from '../engine/models/options.ts';
import { backtestOptionDefinitions } from '../engine/risk/options.ts';
import { portfolioOptionDefinitions, ruleLabels } from '../engine/risk/portfolio/options.ts';
import { fieldLabels } from './field-labels.ts';
import { readOptionDefinitions } from './read-options.ts';

interface Field {
  name: string;
  label: string;
  choices?: { value: string; label: string }[];
}

const methods = models.flatMap((model) => model.methods);
const asChoices = (entries: Field[]): Field['choices'] =>
  entries.map(({ name, label }) => ({ value: name, label }));

const CHOICES: Record<string, Field['choices']> = {
  model: asChoices(models),
  method: asChoices(methods),
  portfolio: Object.entries(ruleLabels).map(([value, label]) => ({ value, label })),
  returns: [{ value: 'simple', label: 'Simple' }],
};

const fields = Map.groupBy<string, Field>(
  [
    ...Object.entries(fieldLabels).map(([name, label]) => ({ name, label })),
    ...readOptionDefinitions,
    ...backtestOptionDefinitions,
    ...portfolioOptionDefinitions,
    ...models.flatMap(offeredOptions),
    ...methods.flatMap((method) => method.settings),
  ],
  ({ name }) => name,
);

/** Models may label one key or value differently, and a message does not say whose it is. Then the word stands. */
function sharedLabel(entries: { label: string }[], word: string): string {
  if (entries.every(({ label }) => label === entries[0].label)) return entries[0].label;
  return word[0].toUpperCase() + word.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

/** A number, or a choice by its label. Undefined for a word that is only the rest of the sentence. */
function valueLabel(key: string, word: string): string | undefined {
  if (/^\d/.test(word)) return word;
  const choices = CHOICES[key] ?? fields.get(key)?.flatMap((field) => field.choices ?? []) ?? [];
  const matching = choices.filter(({ value }) => value === word);
  return matching.length > 0 ? sharedLabel(matching, word).replace(/ \(.*/, '') : undefined;
}

const WORD = String.raw`\w+(?:[.:-]\w+)*`;
/** A mention, and the words after it that may be its values, as in " first, last or keep". */
const MENTION_AND_VALUES = new RegExp(`${MENTION.source}( ${WORD}(?:(?:, | or )${WORD})*)?`, 'g');

/** As in “Test from”, “Factors: 2” and “Method: Grid filter”. An option that no form has keeps its flag. */
function spellLabels(message: string): string {
  return message.replace(MENTION_AND_VALUES, (_, key: string, following: string = '') => {
    const alike = fields.get(key);
    if (!alike) return optionFlag(key) + following;
    let values = '';
    let rest = following;
    for (const [whole, separator, word] of following.matchAll(/( or |, | )([^ ,]+)/g)) {
      const label = valueLabel(key, word);
      if (label === undefined) break;
      values += (values ? separator : ': ') + label;
      rest = rest.slice(whole.length);
      // What follows a number is not another value: "With a largest weight of 0.2, 3 assets cannot".
      if (/^\d/.test(word)) break;
    }
    return `“${sharedLabel(alike, key)}${values}”${rest}`;
  });
}

/** The table and the properties in which release 0.1.0 stored messages. */
const ADVICE_TABLE = 'factor-advice';
const RELEASED_MESSAGES = new Set(['warnings', 'notes', 'detail', 'advice', 'error', 'failure', 'refusal']);
const keysByFlag = new Map([...fields.keys()].map((key) => [optionFlag(key), key]));

/** Release 0.1.0 stored flags where mentions now stand. What is in double quotes is the user's text, and stays. */
function readReleasedFlags(message: string): string {
  return message.replace(/"[^"]*"|(?<=^|[\s(])--[a-z-]+/g, (text) => {
    const key = keysByFlag.get(text);
    return key ? mention(key) : text;
  });
}

/** A copy of plain data in which every message names its options by their labels. Typed arrays are shared. */
export function withLabels<Value>(value: Value): Value {
  function spell(item: unknown, property: string): unknown {
    if (typeof item === 'string')
      return spellLabels(RELEASED_MESSAGES.has(property) ? readReleasedFlags(item) : item);
    if (Array.isArray(item)) return item.map((member) => spell(member, property));
    if (Object.prototype.toString.call(item) !== '[object Object]') return item;
    const isAdvice = (item as { name?: unknown }).name === ADVICE_TABLE;
    return Object.fromEntries(
      Object.entries(item as object).map(([key, member]) => [key, spell(member, isAdvice ? 'advice' : key)]),
    );
  }
  return spell(value, '') as Value;
}
