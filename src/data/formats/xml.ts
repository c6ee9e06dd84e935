import { Parser } from 'saxen';
import { InputError } from '../../engine/input-error.ts';

export const damagedWorkbook = (): InputError =>
  new InputError(
    'The workbook is damaged or incomplete. Open it in a spreadsheet and save it again as .xlsx.',
  );

/** Tags come without their namespace prefix. */
interface XmlHandlers {
  open(tag: string, attribute: (name: string) => string | undefined): void;
  text?(text: string): void;
  /** Returns false to stop. */
  close?(tag: string): boolean;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

export function scanXml(xml: string, { open, text, close }: XmlHandlers): void {
  // A workbook without text or styles has no such parts.
  if (xml === '') return;
  const parser = new Parser();
  parser.on('openTag', (tag, attributes, decode) =>
    open(localName(tag), (name) => {
      const all = attributes();
      const value = all[name] ?? Object.entries(all).find(([key]) => key.endsWith(`:${name}`))?.[1];
      return value && decode(value);
    }),
  );
  if (text) {
    parser.on('text', (value, decode) => text(decode(value)));
    parser.on('cdata', text);
  }
  if (close) parser.on('closeTag', (tag) => close(localName(tag)) || parser.stop());
  parser.on('error', () => {
    throw damagedWorkbook();
  });
  parser.parse(xml);
}
