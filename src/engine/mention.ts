// How a message names an option without knowing who will read it. Messages stay plain strings, because they are
// stored and cross workers. Each front end spells the mentions as it writes: as flags here, or as the labels of
// form fields in data/option-labels.ts.

/** A key between two Unicode noncharacters, which are reserved for a program's internal use. */
export const MENTION = /\uFDD0([^\uFDD0\uFDD1]*)\uFDD1/g;

/** Stands for the option with this key, such as `testFrom`, in an error, a warning, a note or a verdict. */
export function mention(key: string): string {
  return `\uFDD0${key}\uFDD1`;
}

/** The keys of the options that a message mentions, each once. */
export function mentionedOptions(message: string): string[] {
  return [...new Set(Array.from(message.matchAll(MENTION), ([, key]) => key))];
}

/** `maxPanicking` is `--max-panicking`. */
export function optionFlag(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** The text for a terminal, or for a file that programs read. */
export function withFlags(text: string): string {
  return text.replace(MENTION, (_, key: string) => optionFlag(key));
}
