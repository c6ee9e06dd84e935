import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import type { Context } from '../grid.ts';
import { decodeAs } from './decode.ts';

/** From a byte-order mark, or from the zero bytes that UTF-16 puts beside digits. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, 4096);
  const zeros = (parity: number): number => head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (!head.includes(0)) return undefined;
  if (zeros(1) > head.length / 4 + zeros(0)) return 'utf-16le';
  return zeros(0) > head.length / 4 + zeros(1) ? 'utf-16be' : undefined;
}

export async function decodeText(bytes: Uint8Array, { options, notes, guesses }: Context): Promise<string> {
  const marked = options.encoding ?? wideEncoding(bytes);
  let encoding = marked ?? 'utf-8';
  let text = decodeAs(bytes, encoding);
  if (text === undefined && !marked && !bytes.subarray(0, 4096).includes(0)) {
    encoding = (await import('./code-page.ts')).guessCodePage(bytes);
    text = decodeAs(bytes, encoding);
    notes.push(`Text read as ${encoding}, which is a guess: if names look wrong, set ${mention('encoding')}`);
  } else if (encoding !== 'utf-8') notes.push(`Text read as ${encoding}`);
  guesses.encoding = encoding;

  // Old programs end a file with Ctrl-Z or pad it with zeros.
  let end = text?.length ?? 0;
  while (text && end > 0 && (text[end - 1] === '\0' || text[end - 1] === '\x1a')) end--;
  text = text?.slice(0, end);
  if (text === undefined || text.includes('\0')) {
    throw new InputError(
      `The file is not ${encoding} text, an XLSX workbook or Parquet. ` +
        `If it is text, save it as UTF-8 or name its encoding with ${mention('encoding')}.`,
    );
  }
  return text;
}
