import { printable } from '../document.ts';
import { hasGlyph } from '../fonts.ts';

const MAX_KEYS = 40;
const MAX_CODES = 12;
const MAX_QUOTED = 5;

const quote = (texts: string[]): string =>
  texts.slice(0, MAX_QUOTED).join(', ') +
  (texts.length > MAX_QUOTED ? ` and ${texts.length - MAX_QUOTED} more` : '');

const codeOf = (character: string): string =>
  `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;

/** Replaces text that the PDF's font cannot draw. Equal text gets the same number, so names stay distinct. */
export class StandIns {
  readonly #labels = new Map<string, string>();

  readonly reword = (text: string): string =>
    printable(text)
      .normalize('NFC')
      .replace(/[^\n -~]+/gu, (stretch) => {
        let [drawn, lacking] = ['', ''];
        for (const character of stretch) {
          if (hasGlyph(character)) [drawn, lacking] = [drawn + this.#label(lacking) + character, ''];
          else lacking += character;
        }
        return drawn + this.#label(lacking);
      });

  #label(lacking: string): string {
    if (lacking === '') return '';
    const label = this.#labels.get(lacking) ?? `[text ${this.#labels.size + 1}]`;
    this.#labels.set(lacking, label);
    return label;
  }

  /** These warn the user who saves the file. */
  warnings(): string[] {
    const texts = [...this.#labels.keys()];
    if (texts.length === 0) return [];
    return [
      `The PDF's font cannot draw ${quote(texts)}. The PDF has numbered stand-ins ` +
        'such as [text 1] there. Save as HTML or XLSX to keep the text as written.',
    ];
  }

  /** A note for the reader of the file. There is none if nothing was replaced. */
  key(): string | undefined {
    if (this.#labels.size === 0) return undefined;
    const keys = [...this.#labels].slice(0, MAX_KEYS).map(([[...characters], label]) => {
      const codes = characters.slice(0, MAX_CODES).map(codeOf).join(' ');
      return `${label} is ${codes}${characters.length > MAX_CODES ? ' …' : ''}`;
    });
    return (
      'Numbered stand-ins take its place, in commands too. The HTML and XLSX reports have it as written. ' +
      `In Unicode, ${keys.join('; ')}${this.#labels.size > MAX_KEYS ? '; and so on' : ''}.`
    );
  }
}
