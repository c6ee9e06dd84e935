import { InputError } from '../../engine/input-error.ts';
import { mention } from '../../engine/mention.ts';
import { quoted } from '../wording.ts';

/** Undefined where the bytes are not valid in the encoding. */
export function decodeAs(bytes: Uint8Array, encoding: string): string | undefined {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new InputError(
      `${mention('encoding')} ${quoted(encoding)} is not known. Try utf-8, utf-16le, windows-1252, shift_jis or gbk.`,
    );
  }
  try {
    return decoder.decode(bytes);
  } catch {
    return undefined;
  }
}
