// The measures and type of a page, in points.
import type { Content, ContentText, Style } from 'pdfmake/interfaces.js';
import { palettes } from '../../views/charts/palette.ts';
import { typeset } from '../tex-svg.ts';

export const MARGIN = 44;
/** The width of an A4 page within its margins. */
export const TEXT_WIDTH = 595.28 - 2 * MARGIN;
export const BLOCK_GAP = 9;
export const FONT = 'Inter';

export const ink = palettes.light;

export type Reword = (text: string) => string;

/** The font would otherwise turn `->` into an arrow. The library's types know only lists of features to turn on. */
export const features = (tabular: boolean): Style['fontFeatures'] =>
  ({ calt: false, tnum: tabular }) as unknown as Style['fontFeatures'];

export function caption(
  { title, subtitle }: { title: string; subtitle?: string },
  reword: Reword,
): ContentText[] {
  return [
    { text: reword(title), bold: true, fontSize: 8.5 },
    ...(subtitle ? [{ text: reword(subtitle), color: ink.muted, fontSize: 7.5 }] : []),
  ];
}

/** An equation is shrunk if it is wider than `room`. */
export function equation(source: string, size: number, room: number, reword: Reword): Content {
  const set = typeset(source, size);
  return set ? { svg: set.svg, width: Math.min(set.width, room) } : { text: reword(source) };
}
