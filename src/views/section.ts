// What every result is shown as: sections of sentences, tables (table.ts) and charts, with all text plain.
// Four layouts draw them, and compute nothing: documents/terminal.ts, documents/csv.ts,
// renderer/ui/SectionView.tsx and the report writers in documents/.
import type { Verdict } from '../engine/result.ts';
import type { Chart } from './charts/chart.ts';
import { formatFixed } from './format.ts';
import type { Cell, Table, TableValues, Tone } from './table.ts';

export interface ChartsBlock {
  kind: 'charts';
  /** `name` is what `--table` calls a chart's data. */
  charts: (Chart & { name?: string })[];
  /** How many stand side by side. */
  across: number;
  /** In pixels. */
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
  /** Data too long for a page or a screen, so only a workbook has it. */
  | { kind: 'sheet'; title: string; cells: number; data(): TableValues }
  | Table
  | ChartsBlock;

export interface Section {
  name: string;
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

export const heading = (text: string): Block => ({ kind: 'heading', text });
export const remark = (text: string): Block => ({ kind: 'remark', text });
export const list = (items: string[]): Block[] => (items.length > 0 ? [{ kind: 'list', items }] : []);

export const verdictNotice = ({
  level,
  headline,
  detail,
}: Pick<Verdict, 'level' | 'headline'> & { detail?: string }): Block => ({
  kind: 'notice',
  tone: level,
  title: headline,
  text: detail,
});

/** Facts without a value are left out. */
export const facts = (given: [label: string, value: Cell | string | undefined | false][]): Block => ({
  kind: 'facts',
  facts: given.flatMap(([label, value]): [string, Cell][] =>
    value ? [[label, typeof value === 'string' ? { text: value } : value]] : [],
  ),
});

export function charts(
  given: (ChartsBlock['charts'][number] | undefined)[],
  across = 1,
  height = 172,
): Block[] {
  const present = given.filter((chart) => chart !== undefined);
  return present.length > 0 ? [{ kind: 'charts', charts: present, across, height }] : [];
}

/** No layout shows a table without rows. */
export const hasContent = (block: Block): boolean =>
  block.kind !== 'table' || !block.rows()[Symbol.iterator]().next().done;

/** The heading is left out too if there are no blocks. */
export const headed = (text: string, blocks: Block[]): Block[] =>
  blocks.some(hasContent) ? [heading(text), ...blocks] : [];

/** A remark that only some of `total` are drawn, if that is so. */
export const onlySome = (shown: number, total: number, what: string): Block[] =>
  shown < total ? [remark(`Drawn for ${shown} of the ${formatFixed(total)} ${what}.`)] : [];
