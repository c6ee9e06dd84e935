// What the report writers share. The text of sections is plain, and each writer escapes it in its own way.
import type { ChartsBlock } from '../views/section.ts';
import type { Tone } from '../views/table.ts';

export interface Written {
  bytes: Uint8Array<ArrayBuffer>;
  /** What the format could not hold. */
  warnings: string[];
}

export const PAGE_WIDTH = 760;
export const CHART_GAP = 16;

export const chartWidth = ({ across }: ChartsBlock): number =>
  Math.floor((PAGE_WIDTH - CHART_GAP * (across - 1)) / across);

/** Colour never carries the meaning alone. */
export const tones: Record<Tone, { word: string; ink: string; paper: string }> = {
  good: { word: 'Good', ink: '#046b53', paper: '#e5f5f0' },
  caution: { word: 'Caution', ink: '#855400', paper: '#fdf4df' },
  bad: { word: 'Alert', ink: '#b0300f', paper: '#fdece6' },
  info: { word: 'Note', ink: '#1461ad', paper: '#e6f0fa' },
};

/** Control characters and halves of surrogate pairs are not allowed in XML. */
export const printable = (text: string): string =>
  text.toWellFormed().replace(/[^\P{Cc}\n]|[\uFFFE\uFFFF]/gu, ' ');
