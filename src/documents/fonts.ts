import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { create, type Font } from 'fontkit';
import { fontFiles } from './font-files.ts';

const thisFile = fileURLToPath(import.meta.url);

/** Once built, this code runs from out/main/chunks. */
export function fontPath(name: keyof typeof fontFiles): string {
  const [folder, file] = fontFiles[name];
  return thisFile.endsWith('.ts')
    ? resolve(thisFile, '../../../node_modules', folder, file)
    : resolve(thisFile, '../../../fonts', basename(file));
}

type Weight = 'regular' | 'bold';
const opened: Partial<Record<Weight, Font>> = {};
const fontOf = (weight: Weight): Font => (opened[weight] ??= create(readFileSync(fontPath(weight))) as Font);

export const hasGlyph = (character: string): boolean =>
  fontOf('regular').hasGlyphForCodePoint(character.codePointAt(0) ?? 0);

/** Widths are in ems. Tables set their figures at one width, which is about that of the widest. */
const DIGIT_WIDTH = 0.65;
const advances = { regular: new Map<string, number>(), bold: new Map<string, number>() };

function advanceOf(character: string, weight: Weight): number {
  if (/[\d−]/.test(character)) return DIGIT_WIDTH;
  // A browser finds such a character in another font, where it is at most square.
  if (!hasGlyph(character)) return 1;
  const font = fontOf(weight);
  return font.glyphForCodePoint(character.codePointAt(0) ?? 0).advanceWidth / font.unitsPerEm;
}

/** Kerning is ignored, so the width errs on the wide side. */
export function textWidth(text: string, size: number, weight: Weight = 'regular'): number {
  let ems = 0;
  for (const character of text) {
    const advance = advances[weight].get(character) ?? advanceOf(character, weight);
    advances[weight].set(character, advance);
    ems += advance;
  }
  return ems * size;
}

/** The text cut to a width, with an ellipsis where it was too long. */
export function shortened(text: string, size: number, width: number): string {
  if (textWidth(text, size) <= width) return text;
  const characters = [...text].slice(0, Math.ceil((4 * width) / size));
  while (characters.length > 1 && textWidth(`${characters.join('')}…`, size) > width) characters.pop();
  return `${characters.join('')}…`;
}
