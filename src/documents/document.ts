// A report before it has a format. All of its text is plain, and each writer escapes it in its own way.
import type { Chart, ChartData } from '../views/charts/chart.ts';
import type { Verdict } from '../engine/result.ts';
import type { SectionName } from './choices.ts';

export type Tone = Verdict['level'] | 'info';

export interface Cell {
  /** As the screens show it. */
  text: string;
  /** The figure in full, for a spreadsheet. */
  value?: number;
  /** The value is a share, and the text its percentage. */
  isShare?: boolean;
  /** The text is a date or a time, as `formatTime` writes it. */
  isDate?: boolean;
  /** The text is TeX. */
  isTex?: boolean;
  isStrong?: boolean;
  tone?: Tone;
}

export interface TableBlock {
  kind: 'table';
  title: string;
  subtitle?: string;
  columns: { heading: string; isFigure: boolean }[];
  rows: Cell[][];
  /** How many rows a page may show. A workbook has them all. */
  maxRows?: number;
}

export interface ChartsBlock {
  kind: 'charts';
  charts: Chart[];
  /** How many stand side by side. */
  across: number;
  /** In pixels, on a page that is `PAGE_WIDTH` wide. */
  height: number;
}

export type Block =
  | { kind: 'heading'; text: string }
  | { kind: 'remark'; text: string }
  | { kind: 'notice'; tone: Tone; title?: string; text?: string }
  | { kind: 'list'; items: string[] }
  | { kind: 'facts'; facts: [label: string, value: Cell][] }
  | { kind: 'equations'; lines: string[] }
  | { kind: 'code'; title: string; text: string }
  /** Too long for a page, so only a workbook has it. */
  | { kind: 'sheet'; title: string; cells: number; data(): ChartData }
  | TableBlock
  | ChartsBlock;

export interface Section {
  name: SectionName;
  title: string;
  blocks: Block[];
}

export interface Report {
  title: string;
  subtitle: string;
  /** When and by what it was made, and what it leaves out. */
  imprint: string;
  sections: Section[];
}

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
